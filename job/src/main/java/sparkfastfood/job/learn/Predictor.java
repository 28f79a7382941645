package sparkfastfood.job.learn;

import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.classification.LinearSVCModel;
import org.apache.spark.ml.classification.OneVsRestModel;
import org.apache.spark.ml.linalg.DenseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.regression.LinearRegressionModel;
import org.jspecify.annotations.Nullable;
import sparkfastfood.ml.FastfoodClassificationModel;
import sparkfastfood.ml.FastfoodModel;
import sparkfastfood.ml.FastfoodRegressionModel;
import sparkfastfood.ml.MetricModel;
import sparkfastfood.ml.TableEncoderModel;
import sparkfastfood.ml.rows.InputVectors;

/**
 * The fitted stages at work on single rows, which scores them with no query to plan.
 *
 * @param stages those after the encoder
 */
record Predictor(TableEncoderModel encoder, List<Transformer> stages) implements Serializable {
  /** Whether a classifier's outputs are probabilities, and not just scores. */
  boolean givesProbabilities() {
    return stages.get(stages.size() - 1) instanceof FastfoodClassificationModel;
  }

  /** From a row's cells to the prediction, or to a number for each class. */
  Function<@Nullable Object[], double[]> open() {
    RowEncoder cells = new RowEncoder(encoder);
    return row -> {
      Vector values = InputVectors.toVector(cells.apply(row));
      for (Transformer stage : stages) {
        values = apply(stage, values);
      }
      return values.toArray();
    };
  }

  private static Vector apply(Transformer stage, Vector row) {
    if (stage instanceof MetricModel metric) {
      return metric.transform(row);
    }
    if (stage instanceof FastfoodModel map) {
      return map.transform(row);
    }
    if (stage instanceof FastfoodClassificationModel classifier) {
      return classifier.predictProbability(row);
    }
    if (stage instanceof LinearSVCModel svc) {
      return svc.predictRaw(row);
    }
    if (stage instanceof OneVsRestModel each) {
      return new DenseVector(
          Stream.of(each.models()).mapToDouble(model -> apply(model, row).apply(1)).toArray());
    }
    return new DenseVector(
        new double[] {
          stage instanceof LinearRegressionModel linear
              ? linear.predict(row)
              : ((FastfoodRegressionModel) stage).predict(row)
        });
  }
}
