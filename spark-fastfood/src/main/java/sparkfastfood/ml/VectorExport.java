package sparkfastfood.ml;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.classification.LinearSVCModel;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.classification.OneVsRestModel;
import org.apache.spark.ml.feature.MaxAbsScalerModel;
import org.apache.spark.ml.feature.StandardScalerModel;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.regression.LinearRegressionModel;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.ml.store.Folders;
import sparkfastfood.model.LinearMap;
import sparkfastfood.model.VectorModel;
import sparkfastfood.model.VectorModel.LinearScorer;
import sparkfastfood.model.VectorModel.Scaler;
import sparkfastfood.model.saved.Export;

/** Exports Spark's stages that take a vector, as a {@link VectorModel}. */
final class VectorExport {
  private static final double[] NONE = {};

  private VectorExport() {}

  /** The stage is a learner's model, or a pipeline that ends with a model. */
  static void write(Transformer stage, String path) throws IOException {
    Folders.writeFile(path, new Export(of(flattened(stage).toList()))::writeTo);
  }

  private static Stream<Transformer> flattened(Transformer stage) {
    return stage instanceof PipelineModel pipeline
        ? Stream.of(pipeline.stages()).flatMap(VectorExport::flattened)
        : Stream.of(stage);
  }

  private static VectorModel of(List<Transformer> stages) {
    if (stages.isEmpty()) {
      throw new IllegalArgumentException("The pipeline has no stages. Give one with a model.");
    }
    Transformer last = stages.get(stages.size() - 1);
    int leading = stages.size() - 1;
    VectorModel.VectorScorer scorer;
    if (last instanceof FittedLearner learner) {
      scorer = new VectorModel.MachineScorer(learner.state().machine());
    } else if (leading > 0 && stages.get(--leading) instanceof FastfoodModel map) {
      scorer = linear(map.featureMap(), last);
    } else {
      throw unsupported(last);
    }
    List<Scaler> scalers = new ArrayList<>();
    stages.subList(0, leading).forEach(stage -> scalers.add(scaler(stage)));
    for (int i = 1; i < stages.size(); i++) {
      if (!input(stages.get(i)).equalsIgnoreCase(column(stages.get(i - 1), "outputCol"))) {
        throw new IllegalArgumentException(
            "The stage %s reads column '%s', which the stage before it does not write. Export a pipeline in which each stage feeds the next."
                .formatted(stages.get(i).uid(), input(stages.get(i))));
      }
    }
    return new VectorModel(input(stages.get(0)), scalers, scorer, thresholds(last));
  }

  private static String input(Params stage) {
    return column(stage, stage.hasParam("inputCol") ? "inputCol" : "featuresCol");
  }

  private static String column(Params stage, String param) {
    return (String) stage.getOrDefault(stage.getParam(param));
  }

  private static double[] thresholds(Transformer model) {
    if (model instanceof FastfoodClassificationModel own && own.isDefined(own.thresholds())) {
      FastfoodClassifier.checkThresholds(own, own.numClasses());
      return own.getThresholds();
    }
    return model instanceof LogisticRegressionModel logistic
            && logistic.coefficientMatrix().numRows() > 1
            && logistic.isDefined(logistic.thresholds())
        ? logistic.getThresholds()
        : NONE;
  }

  private static Scaler scaler(Transformer stage) {
    if (stage instanceof MetricModel metric) {
      return new Scaler(metric.linearMap(), NONE);
    }
    if (stage instanceof MaxAbsScalerModel scaler) {
      double[] largest = scaler.maxAbs().toArray();
      return scaler(Arrays.stream(largest).map(size -> size == 0 ? 1 : 1 / size).toArray(), NONE);
    }
    if (stage instanceof StandardScalerModel scaler) {
      double[] scales =
          Arrays.stream(scaler.std().toArray())
              .map(deviation -> !scaler.getWithStd() ? 1 : deviation == 0 ? 0 : 1 / deviation)
              .toArray();
      double[] means = scaler.getWithMean() ? scaler.mean().toArray() : NONE;
      return scaler(
          scales,
          IntStream.range(0, means.length).mapToDouble(i -> -means[i] * scales[i]).toArray());
    }
    throw unsupported(stage);
  }

  private static Scaler scaler(double[] scales, double[] shift) {
    return new Scaler(
        LinearMap.ofScales(scales.length, IntStream.range(0, scales.length).toArray(), scales, 0),
        shift);
  }

  private static LinearScorer linear(FeatureMap<?> map, Transformer model) {
    if (model instanceof LinearRegressionModel regression) {
      double[][] coefficients = {regression.coefficients().toArray()};
      return new LinearScorer(
          map, coefficients, new double[] {regression.intercept()}, 0, false, 0);
    }
    if (model instanceof LinearSVCModel svc) {
      double[][] coefficients = {svc.coefficients().toArray()};
      return new LinearScorer(
          map, coefficients, new double[] {svc.intercept()}, 2, false, svc.getThreshold());
    }
    if (model instanceof LogisticRegressionModel logistic) {
      Matrix matrix = logistic.coefficientMatrix();
      double[][] coefficients = new double[matrix.numRows()][matrix.numCols()];
      for (int k = 0; k < coefficients.length; k++) {
        int row = k;
        Arrays.setAll(coefficients[k], j -> matrix.apply(row, j));
      }
      double threshold = coefficients.length == 1 ? logistic.getThreshold() : 0.5;
      return new LinearScorer(
          map,
          coefficients,
          logistic.interceptVector().toArray(),
          logistic.numClasses(),
          true,
          Math.log(threshold / (1 - threshold)));
    }
    if (model instanceof OneVsRestModel each) {
      List<LinearScorer> parts = Stream.of(each.models()).map(one -> linear(map, one)).toList();
      if (parts.stream().allMatch(part -> part.coefficients().length == 1)) {
        return new LinearScorer(
            map,
            parts.stream().map(part -> part.coefficients()[0]).toArray(double[][]::new),
            parts.stream().mapToDouble(part -> part.intercepts()[0]).toArray(),
            parts.size(),
            false,
            0);
      }
    }
    throw unsupported(model);
  }

  private static IllegalArgumentException unsupported(Transformer stage) {
    return new IllegalArgumentException(
        "The stage %s, a %s, cannot be exported at its place in the pipeline. Give any of MetricModel, StandardScalerModel and MaxAbsScalerModel, and then a learner's model, or a FastfoodModel and the model of %s."
            .formatted(stage.uid(), stage.getClass().getSimpleName(), LinearLearner.SUPPORTED));
  }
}
