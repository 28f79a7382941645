package sparkfastfood.ml;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.Predictor;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkfastfood.kernel.ApproximationCheck;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.learn.PipelineTuner;
import sparkfastfood.learn.holdout.Phase;
import sparkfastfood.learn.wide.WideSettings;
import sparkfastfood.ml.param.CheckedParams;
import sparkfastfood.ml.rows.Columns;
import sparkfastfood.ml.rows.InputColumn;
import sparkfastfood.ml.rows.InstanceReader;
import sparkfastfood.ml.rows.TreeAggregator;
import sparkfastfood.ml.rows.VectorMetadata;
import sparkfastfood.ml.store.FittedState;
import sparkfastfood.ml.store.SimdNotice;
import sparkfastfood.ml.store.StageReader;
import sparkfastfood.ml.store.StageWriter;
import sparkfastfood.model.LearnedMetric;
import sparkfastfood.model.LinearMap;
import sparkfastfood.model.Task;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.ParamException;
import sparkfastfood.numeric.SampleStatistics;
import sparkfastfood.solver.problem.DataSummary;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.solver.problem.TrainingData;
import sparkfastfood.table.InputLayout;
import sparkfastfood.table.InvalidRowException;

/**
 * Turns one of MLlib's linear learners into a kernel machine, by putting a tuned {@link Fastfood}
 * ahead of it.
 *
 * <pre>{@code
 * PipelineModel model = new FastfoodPipeline().setLearner(new LinearSVC()).fit(data);
 * }</pre>
 *
 * <p>It chooses the scaling of the inputs, σ, and the learner's penalty and solver settings, except
 * those that are set. Two passes gather totals and a sample, the driver tunes on the sample, and
 * then MLlib fits all the rows. Its iterative solvers cache the features, at 8 bytes each; {@link
 * FastfoodRegressor} and {@link FastfoodClassifier} do not, and are faster.
 *
 * <p>The model's stages are a {@link MetricModel} that scales each input, if scaling was chosen; a
 * {@link FastfoodModel}; and MLlib's model. With more than two classes, LinearSVC gives a
 * OneVsRestModel.
 */
public final class FastfoodPipeline extends Estimator<PipelineModel>
    implements FastfoodPipelineParams,
        KernelSetters<FastfoodPipeline>,
        HasListener<FastfoodPipeline>,
        MLWritable {
  private static final long serialVersionUID = 1L;
  private static final Logger LOG = LoggerFactory.getLogger(FastfoodPipeline.class);

  private final String uid;

  public FastfoodPipeline() {
    this(Identifiable.randomUID("fastfoodPipeline"));
  }

  public FastfoodPipeline(String uid) {
    this.uid = uid;
    CheckedParams.setDefaults(this);
  }

  /** Takes MLlib's LinearRegression, LinearSVC or LogisticRegression. A fit does not change it. */
  public FastfoodPipeline setLearner(Predictor<?, ?, ?> value) {
    return CheckedParams.set(this, learner(), LinearLearner.of(value).learner());
  }

  public FastfoodPipeline setInputCol(String value) {
    return CheckedParams.set(this, inputCol(), value);
  }

  public FastfoodPipeline setOutputCol(String value) {
    return CheckedParams.set(this, outputCol(), value);
  }

  public FastfoodPipeline setExactLowTerms(boolean value) {
    return CheckedParams.set(this, exactLowTerms(), value);
  }

  public FastfoodPipeline setStandardization(String value) {
    return CheckedParams.set(this, standardization(), value);
  }

  /**
   * Writes a fitted pipeline as the one file that {@code sparkfastfood.serve.Predictor} loads, in
   * place of any that is there.
   *
   * <p>It takes what {@link #fit} returns, and a pipeline of the same shape that was built by hand.
   * That may also scale with MLlib's StandardScaler or MaxAbsScaler, and end with the model of
   * {@link FastfoodRegressor} or {@link FastfoodClassifier}.
   */
  public static void export(PipelineModel model, String path) throws IOException {
    VectorExport.write(model, path);
  }

  private InputColumn input() {
    boolean own = isSet(inputCol());
    return new InputColumn(
        own ? "inputCol" : "featuresCol",
        own ? getInputCol() : getLearner().getFeaturesCol(),
        getHandleInvalid(),
        getAggregationDepth());
  }

  @Override
  public PipelineModel fit(Dataset<?> data) {
    transformSchema(data.schema());
    SimdNotice.give();
    return FitWatch.run(this, data, () -> InvalidRowException.unwrapping(() -> train(data)))
        .setParent(this);
  }

  private PipelineModel train(Dataset<?> data) {
    LinearLearner learner = LinearLearner.of(getLearner());
    InstanceReader.InstanceSource source =
        InstanceReader.open(
            data, input(), getLearner().getLabelCol(), learner.weightCol(), learner.classifies());
    List<Instance> sample = source.sample(getSeed());
    DataSummary summary =
        new TreeAggregator(getAggregationDepth())
            .aggregate(
                source.instances(getSeed()),
                new DataSummary(learner.classifies()),
                DataSummary::add,
                DataSummary::merge);
    Task task = learner.task(summary);
    if (task.classes().length == 1) {
      throw new IllegalArgumentException(
          "Column '%s' holds only the class %d, so there is nothing to tell apart. Give rows of at least two classes."
              .formatted(getLearner().getLabelCol(), task.classes()[0]));
    }

    List<InputRow> rows = SampleStatistics.head(Instance.rows(sample));
    MapSettings settings = settings(sample);
    PipelineTuner tuner =
        new PipelineTuner(sample, summary.weight(), task, learner.iterations(settings.width()));
    LinearMap scaler = scaler(tuner, settings);
    double unit = learner.penaltyUnit(sample);
    PipelineTuner.PipelineChoice tuned =
        tuner.tune(
            settings,
            scaler,
            learner.givenRegParam().stream().map(given -> given / unit).findAny());

    List<String> elementNames =
        VectorMetadata.elementNames(Columns.field(data.schema(), input().param(), input().name()));
    List<Transformer> stages = new ArrayList<>();
    if (scaler != null) {
      stages.add(scalerStage(scaler, elementNames));
      rows = rows.stream().map(scaler::apply).toList();
    }
    FeatureMap<?> map =
        FeatureMap.draw(
            Double.isNaN(tuned.sigma()) ? settings : settings.withSigma(tuned.sigma()), rows);
    ApproximationCheck.warning(map, rows).ifPresent(LOG::warn);
    stages.add(
        mapStage(
            map,
            scaler == null ? input().name() : scaledCol(),
            scaler == null ? elementNames : List.of()));
    Dataset<Row> features = data.toDF();
    for (Transformer stage : stages) {
      features = stage.transform(features);
    }
    Phase.FITTING.start();
    LOG.info("Fitting {} on {} features", learner.className(), map.width());
    stages.add(learner.fit(features, getOutputCol(), tuned.ridge() * unit, task));
    return new PipelineModel(uid, stages);
  }

  private MapSettings settings(List<Instance> sample) {
    int width = sample.get(0).row().width();
    // The width limits the projection, so that is chosen first, unless exact terms need the width.
    MapSettings settings = KernelSettings.of(this, getExactLowTerms() ? width : 1);
    if (!isSet(projection())) {
      settings = WideSettings.keepingSparse(settings, TrainingData.whole(sample, false));
    }
    return settings.withInputs(width, settings.projection());
  }

  private @Nullable LinearMap scaler(PipelineTuner tuner, MapSettings settings) {
    if (getStandardization().equals("always")) {
      return tuner.standardizer();
    }
    boolean scaleIsGiven =
        Stream.of(sigma(), gamma(), coefficients(), spread()).anyMatch(this::isSet);
    return getStandardization().equals("never") || scaleIsGiven ? null : tuner.bestScaler(settings);
  }

  private String scaledCol() {
    return uid + "__scaled";
  }

  /** MLlib's own scalers take no arrays, and cannot skip a bad row or say what is wrong with it. */
  private MetricModel scalerStage(LinearMap scaler, List<String> elementNames) {
    double[] equalShares = new double[scaler.scaled().length];
    Arrays.fill(equalShares, 1.0 / equalShares.length);
    LearnedMetric metric =
        new LearnedMetric(
            scaler,
            false,
            new InputRow(scaler.inputWidth(), scaler.scaled(), equalShares),
            InputLayout.UNKNOWN);
    return new MetricModel(uid + "_scaler", new FittedState(metric).withElementNames(elementNames))
        .setFeaturesCol(input().name())
        .setOutputCol(scaledCol())
        .setHandleInvalid(getHandleInvalid());
  }

  private FastfoodModel mapStage(FeatureMap<?> map, String inputCol, List<String> elementNames) {
    FastfoodModel stage =
        new FastfoodModel(uid + "_map", new FittedState(map).withElementNames(elementNames));
    copyValues(stage, ParamMap.empty());
    stage.set(stage.projection(), map.settings().projection().toString());
    return stage.setInputCol(inputCol).setOutputCol(getOutputCol());
  }

  /** The schema leaves out the column of scaled inputs, which only some fits add. */
  @Override
  public StructType transformSchema(StructType schema) {
    KernelSettings.check(this);
    if (getHandleInvalid().equals("keep")) {
      throw new ParamException(
          "Param handleInvalid is keep, but MLlib's learners take no null features. Set it to skip or error.",
          "handleInvalid");
    }
    input().checkType(schema);
    return LinearLearner.of(getLearner())
        .reading(getOutputCol())
        .transformSchema(
            Columns.append(
                schema, "outputCol", Columns.vectors(getOutputCol(), getNumComponents())));
  }

  @Override
  public String uid() {
    return uid;
  }

  /** The extra Params may be the learner's, as in a grid for CrossValidator. */
  @Override
  public FastfoodPipeline copy(ParamMap extra) {
    FastfoodPipeline copy = defaultCopy(extra);
    return copy.isSet(learner()) ? copy.setLearner(copy.getLearner().copy(extra)) : copy;
  }

  @Override
  public MLWriter write() {
    return new StageWriter(this, null);
  }

  public static MLReader<FastfoodPipeline> read() {
    return StageReader.ofEstimator(FastfoodPipeline.class, FastfoodPipeline::new);
  }

  public static FastfoodPipeline load(String path) {
    return read().load(path);
  }
}
