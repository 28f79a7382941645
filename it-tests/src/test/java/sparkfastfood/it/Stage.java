package sparkfastfood.it;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.linalg.Vector;
import sparkfastfood.ml.Fastfood;
import sparkfastfood.ml.FastfoodClassificationModel;
import sparkfastfood.ml.FastfoodClassifier;
import sparkfastfood.ml.FastfoodModel;
import sparkfastfood.ml.FastfoodRegressionModel;
import sparkfastfood.ml.FastfoodRegressor;

/** The three estimators, set up small, for the tests that all must pass. */
enum Stage {
  TRANSFORMER("phi"),
  REGRESSOR("prediction"),
  CLASSIFIER("probability");

  final String output;

  Stage(String output) {
    this.output = output;
  }

  Estimator<?> estimator() {
    return switch (this) {
      case TRANSFORMER -> new Fastfood().setOutputCol(output).setNumComponents(64);
      case REGRESSOR ->
          new FastfoodRegressor().setNumComponents(64).setRegParam(1e-4).setVarianceCol("variance");
      case CLASSIFIER -> new FastfoodClassifier().setNumComponents(64).setRegParam(1e-4);
    };
  }

  /** An estimator with further Params, as names and values. */
  Estimator<?> with(Object... namesAndValues) {
    Estimator<?> estimator = estimator();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      estimator.set(estimator.getParam((String) namesAndValues[i]), namesAndValues[i + 1]);
    }
    return estimator;
  }

  /** One that needs no tuning. */
  Estimator<?> quick(Object... namesAndValues) {
    return with(Stream.concat(Stream.of("sigma", 0.7), Stream.of(namesAndValues)).toArray());
  }

  Estimator<?> loadEstimator(Path folder) {
    return switch (this) {
      case TRANSFORMER -> Fastfood.load(folder.toString());
      case REGRESSOR -> FastfoodRegressor.load(folder.toString());
      case CLASSIFIER -> FastfoodClassifier.load(folder.toString());
    };
  }

  Model<?> loadModel(Path folder) {
    return switch (this) {
      case TRANSFORMER -> FastfoodModel.load(folder.toString());
      case REGRESSOR -> FastfoodRegressionModel.load(folder.toString());
      case CLASSIFIER -> FastfoodClassificationModel.load(folder.toString());
    };
  }

  /** The output for one row, computed on the driver. */
  double[] local(Transformer model, Vector row) {
    return switch (this) {
      case TRANSFORMER -> ((FastfoodModel) model).transform(row).toArray();
      case REGRESSOR -> new double[] {((FastfoodRegressionModel) model).predict(row)};
      case CLASSIFIER -> ((FastfoodClassificationModel) model).predictProbability(row).toArray();
    };
  }
}
