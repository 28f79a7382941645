package sparkfastfood.ml;

import java.util.stream.IntStream;
import org.apache.spark.ml.attribute.NominalAttribute;
import org.apache.spark.ml.classification.ProbabilisticClassifier;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.shared.HasThresholds;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.StructType;
import sparkfastfood.ml.param.CheckedParams;
import sparkfastfood.ml.param.UidHandover;
import sparkfastfood.ml.rows.Columns;
import sparkfastfood.ml.rows.VectorMetadata;
import sparkfastfood.ml.store.StageReader;
import sparkfastfood.ml.store.StageWriter;
import sparkfastfood.model.Loss;
import sparkfastfood.model.Task;
import sparkfastfood.solver.problem.DataSummary;
import sparkfastfood.table.Label;

/**
 * A kernel classifier on random features that are never stored. It minimises Σ wᵢ loss(yᵢ, β·φ(xᵢ)
 * + b) / Σ wᵢ + λ‖β‖²/2 for labels 0, 1, 2, …, caching only the raw rows; all the classes share
 * each pass. Unset, σ and λ are chosen by validation on a sample.
 */
public final class FastfoodClassifier
    extends ProbabilisticClassifier<Vector, FastfoodClassifier, FastfoodClassificationModel>
    implements ClassifierParams, LearnerSetters<FastfoodClassifier>, MLWritable {
  private static final long serialVersionUID = 1L;

  private final String uid;

  public FastfoodClassifier() {
    this(Identifiable.randomUID("fastfoodClassifier"));
  }

  public FastfoodClassifier(String uid) {
    this(new UidHandover(uid));
  }

  private FastfoodClassifier(UidHandover handover) {
    this.uid = handover.finish();
    CheckedParams.setDefaults(this);
  }

  /**
   * @param numClasses 0 while it is unknown
   */
  static StructType outputSchema(ClassifierParams stage, StructType schema, int numClasses) {
    Metadata classes =
        numClasses > 0
            ? NominalAttribute.defaultAttr().withNumValues(numClasses).toMetadata()
            : Metadata.empty();
    StructType raw =
        Columns.append(
            schema, "rawPredictionCol", Columns.vectors(stage.getRawPredictionCol(), numClasses));
    StructType probable =
        Columns.append(
            raw,
            "probabilityCol",
            VectorMetadata.named(
                stage.getProbabilityCol(),
                IntStream.range(0, numClasses).mapToObj(Integer::toString).toList()));
    return TopClasses.append(
        stage,
        Columns.append(
            probable, "predictionCol", Columns.numbers(stage.getPredictionCol(), classes)),
        DataTypes.DoubleType);
  }

  public FastfoodClassifier setLoss(String value) {
    return CheckedParams.set(this, loss(), value);
  }

  public FastfoodClassifier setTopK(int value) {
    return CheckedParams.set(this, topK(), value);
  }

  public FastfoodClassifier setTopKCol(String value) {
    return CheckedParams.set(this, topKCol(), value);
  }

  @Override
  public FastfoodClassificationModel train(Dataset<?> data) {
    // As in MLlib, the label's metadata may declare classes that these rows lack.
    int declared = Columns.declaredClasses(Columns.field(data.schema(), "labelCol", getLabelCol()));
    return new FastfoodClassificationModel(
        uid,
        FitWatch.state(
            this,
            data,
            () ->
                Learners.fit(this, data, true, 0, summary -> task(summary, declared))
                    .withClasses(declared)));
  }

  static void checkThresholds(HasThresholds stage, int numClasses) {
    if (stage.isDefined(stage.thresholds()) && stage.getThresholds().length != numClasses) {
      throw new IllegalArgumentException(
          "Param thresholds has %d values. Give it one for each of the %d classes."
              .formatted(stage.getThresholds().length, numClasses));
    }
  }

  private Task task(DataSummary summary, int declared) {
    if (summary.classes().length < 2 && declared < 2) {
      throw new IllegalArgumentException(
          "Column '%s' holds the single class %d. Give rows of at least two classes a positive weight."
              .formatted(getLabelCol(), summary.classes()[0]));
    }
    checkThresholds(this, Math.max(declared, summary.classes()[summary.classes().length - 1] + 1));
    return summary.classification(Loss.named(getLoss()), getFitIntercept());
  }

  @Override
  public StructType transformSchema(StructType schema) {
    Learners.checkTraining(this, schema);
    int declared = Columns.declaredClasses(Columns.field(schema, "labelCol", getLabelCol()));
    if (declared > Label.MAX_CLASSES) {
      throw new IllegalArgumentException(
          "Column '%s' declares %d classes, over the limit of %d. Merge the rare ones."
              .formatted(getLabelCol(), declared, Label.MAX_CLASSES));
    }
    return outputSchema(this, schema, 0);
  }

  @Override
  public String uid() {
    return UidHandover.uid(uid);
  }

  @Override
  public FastfoodClassifier copy(ParamMap extra) {
    return defaultCopy(extra);
  }

  @Override
  public MLWriter write() {
    return new StageWriter(this, null);
  }

  public static MLReader<FastfoodClassifier> read() {
    return StageReader.ofEstimator(FastfoodClassifier.class, FastfoodClassifier::new);
  }

  public static FastfoodClassifier load(String path) {
    return read().load(path);
  }
}
