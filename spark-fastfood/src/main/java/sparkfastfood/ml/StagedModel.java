package sparkfastfood.ml;

import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.classification.OneVsRestModel;
import org.apache.spark.ml.classification.ProbabilisticClassificationModel;
import org.apache.spark.ml.feature.IndexToString;
import org.apache.spark.ml.linalg.DenseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.regression.RegressionModel;
import sparkfastfood.ml.rows.InputVectors;
import sparkfastfood.model.RowModel;
import sparkfastfood.table.ColumnType;
import sparkfastfood.table.FeatureEncoder;
import sparkfastfood.table.ParsedRow;

/**
 * Runs a pipeline that starts with a TableEncoderModel on single rows, without a Spark query.
 *
 * @param stages those after the encoder
 */
record StagedModel(FeatureEncoder encoder, List<Transformer> stages) implements RowModel {
  static StagedModel of(PipelineModel pipeline) {
    if (!(pipeline.stages()[0] instanceof TableEncoderModel encoder)) {
      throw new IllegalArgumentException(
          "The pipeline does not start with a TableEncoderModel. Give one that does.");
    }
    return new StagedModel(
        encoder.featureEncoder(),
        Stream.of(pipeline.stages())
            .skip(1)
            .filter(stage -> !(stage instanceof IndexToString))
            .toList());
  }

  /** Whether a classifier's outputs are probabilities, and not just scores. */
  boolean givesProbabilities() {
    return stages.stream().anyMatch(ProbabilisticClassificationModel.class::isInstance);
  }

  @Override
  public List<ColumnType> columnTypes() {
    return encoder.columnTypes();
  }

  @Override
  public double[] predict(ParsedRow row) {
    Vector values = InputVectors.toVector(encoder.encode(row).compact());
    for (Transformer stage : stages) {
      values = apply(stage, values);
    }
    return values.toArray();
  }

  @SuppressWarnings("unchecked") // MLlib's learners all take vectors.
  private static Vector apply(Transformer stage, Vector row) {
    if (stage instanceof MetricModel metric) {
      return metric.transform(row);
    }
    if (stage instanceof FastfoodModel map) {
      return map.transform(row);
    }
    if (stage instanceof ProbabilisticClassificationModel<?, ?> classifier) {
      return ((ProbabilisticClassificationModel<Vector, ?>) classifier).predictProbability(row);
    }
    if (stage instanceof org.apache.spark.ml.classification.ClassificationModel<?, ?> classifier) {
      return ((org.apache.spark.ml.classification.ClassificationModel<Vector, ?>) classifier)
          .predictRaw(row);
    }
    if (stage instanceof OneVsRestModel each) {
      return new DenseVector(
          Stream.of(each.models()).mapToDouble(model -> apply(model, row).apply(1)).toArray());
    }
    if (stage instanceof RegressionModel<?, ?> regression) {
      return new DenseVector(new double[] {((RegressionModel<Vector, ?>) regression).predict(row)});
    }
    throw new IllegalArgumentException(
        "The stage "
            + stage.uid()
            + " cannot take single rows. Give a pipeline of this library's stages and a learner of MLlib's.");
  }
}
