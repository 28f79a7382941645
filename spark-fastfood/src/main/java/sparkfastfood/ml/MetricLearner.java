package sparkfastfood.ml;

import java.util.List;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import sparkfastfood.learn.metric.MetricTrainer;
import sparkfastfood.ml.param.CheckedParams;
import sparkfastfood.ml.rows.Columns;
import sparkfastfood.ml.rows.InputColumn;
import sparkfastfood.ml.rows.InstanceReader;
import sparkfastfood.ml.rows.VectorMetadata;
import sparkfastfood.ml.store.FittedState;
import sparkfastfood.ml.store.StageReader;
import sparkfastfood.ml.store.StageWriter;
import sparkfastfood.model.LearnedMetric;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.table.InputLayout;
import sparkfastfood.table.InvalidRowException;
import sparkfastfood.table.Label;

/**
 * Learns which inputs matter: a linear map A for the kernel k(Ax, Ay), made of a scale for each
 * input and a mixing of them. It descends on the held-out loss of a small kernel model, on a
 * sample, so its cost does not grow with the data. Where validation shows no gain, A is one shared
 * scale.
 */
public final class MetricLearner extends Estimator<MetricModel>
    implements MetricParams, MLWritable {
  private static final long serialVersionUID = 1L;

  private final String uid;

  public MetricLearner() {
    this(Identifiable.randomUID("metricLearner"));
  }

  public MetricLearner(String uid) {
    this.uid = uid;
    CheckedParams.setDefaults(this);
  }

  public MetricLearner setFeaturesCol(String value) {
    return CheckedParams.set(this, featuresCol(), value);
  }

  public MetricLearner setLabelCol(String value) {
    return CheckedParams.set(this, labelCol(), value);
  }

  public MetricLearner setWeightCol(String value) {
    return CheckedParams.set(this, weightCol(), value);
  }

  public MetricLearner setOutputCol(String value) {
    return CheckedParams.set(this, outputCol(), value);
  }

  public MetricLearner setLabelType(String value) {
    return CheckedParams.set(this, labelType(), value);
  }

  public MetricLearner setMaxIter(int value) {
    return CheckedParams.set(this, maxIter(), value);
  }

  public MetricLearner setSeed(long value) {
    return CheckedParams.set(this, seed(), value);
  }

  public MetricLearner setHandleInvalid(String value) {
    return CheckedParams.set(this, handleInvalid(), value);
  }

  public MetricLearner setAggregationDepth(int value) {
    return CheckedParams.set(this, aggregationDepth(), value);
  }

  static InputColumn input(MetricParams stage) {
    return new InputColumn(
        "featuresCol",
        stage.getFeaturesCol(),
        stage.getHandleInvalid(),
        stage.getAggregationDepth());
  }

  @Override
  public MetricModel fit(Dataset<?> data) {
    return FitWatch.run(this, data, () -> train(data));
  }

  private MetricModel train(Dataset<?> data) {
    transformSchema(data.schema());
    List<Instance> sample =
        InvalidRowException.unwrapping(
            () ->
                InstanceReader.open(
                        data,
                        input(this),
                        getLabelCol(),
                        CheckedParams.column(this, weightCol()),
                        false)
                    .sample(getSeed()));
    InputLayout layout =
        VectorMetadata.layout(Columns.field(data.schema(), "featuresCol", getFeaturesCol()));
    MetricTrainer.Budget budget =
        isSet(maxIter())
            ? MetricTrainer.Budget.atMost(getMaxIter(), sample.size())
            : MetricTrainer.Budget.of(getMaxIter());
    LearnedMetric metric =
        MetricTrainer.ofLabels(
                sample, isCategorical(data.schema(), sample), layout, budget, getSeed())
            .metric();
    return copyValues(
            new MetricModel(
                uid,
                new FittedState(metric)
                    .withElementNames(VectorMetadata.inputNames(this, data.schema()))),
            ParamMap.empty())
        .setParent(this);
  }

  private boolean isCategorical(StructType schema, List<Instance> sample) {
    if (!getLabelType().equals("auto")) {
      return getLabelType().equals("categorical");
    }
    StructField label = Columns.field(schema, "labelCol", getLabelCol());

    return !(label.dataType() instanceof NumericType)
        || Columns.declaredClasses(label) > 0
        || Label.areFewAndWhole(sample.stream().mapToDouble(Instance::label).toArray());
  }

  @Override
  public StructType transformSchema(StructType schema) {
    input(this).checkType(schema);
    Columns.requireScalars(schema, "labelCol", getLabelCol());
    if (getLabelType().equals("continuous")) {
      Columns.requireNumbers(schema, "labelCol", getLabelCol());
    }
    if (!CheckedParams.column(this, weightCol()).isEmpty()) {
      Columns.requireNumbers(schema, "weightCol", getWeightCol());
    }
    return Columns.append(schema, "outputCol", Columns.vectors(getOutputCol(), 0));
  }

  @Override
  public String uid() {
    return uid;
  }

  @Override
  public MetricLearner copy(ParamMap extra) {
    return defaultCopy(extra);
  }

  @Override
  public MLWriter write() {
    return new StageWriter(this, null);
  }

  public static MLReader<MetricLearner> read() {
    return StageReader.ofEstimator(MetricLearner.class, MetricLearner::new);
  }

  public static MetricLearner load(String path) {
    return read().load(path);
  }
}
