package sparkfastfood.job.learn;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.feature.IndexToString;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import sparkfastfood.job.prepare.Inputs;
import sparkfastfood.job.prepare.Labelled;
import sparkfastfood.job.prepare.Notes;
import sparkfastfood.job.prepare.OwnColumns;
import sparkfastfood.job.prepare.Preparation;
import sparkfastfood.job.prepare.TableSpec;
import sparkfastfood.job.read.Table;
import sparkfastfood.kernel.KernelError;
import sparkfastfood.ml.ColumnEffect;
import sparkfastfood.ml.ColumnReading;
import sparkfastfood.ml.Evaluation;
import sparkfastfood.ml.FastfoodClassifier;
import sparkfastfood.ml.FastfoodRegressor;
import sparkfastfood.ml.FitPhase;
import sparkfastfood.ml.FittedTable;
import sparkfastfood.ml.KernelModel;
import sparkfastfood.ml.LearnerModel;
import sparkfastfood.ml.MetricLearner;
import sparkfastfood.ml.MetricModel;
import sparkfastfood.ml.TableEncoderModel;
import sparkfastfood.ml.TableInspector;
import sparkfastfood.ml.TableSummary;

/** The encoder, perhaps a metric, and then a fused learner or MLlib's. */
public final class SeparateStages implements Trained {
  /**
   * Enough for the intervals that predict can add, at a small share of the fit's time and the
   * model's size.
   */
  private static final int VARIANCE_COMPONENTS = 512;

  /** A learner's stages, from the prepared inputs to the prediction. */
  record Learned(List<Transformer> stages, KernelModel kernel, Fit fit) {}

  private final Inputs inputs;
  private final Labelled training;
  private final Settings settings;
  private final Dataset<Row> frame;
  private final TableEncoderModel encoder;
  private final TableSpec spec;
  private final @Nullable MetricModel metric;
  private final Dataset<Row> prepared;
  private final Learned learned;

  SeparateStages(Inputs inputs, Labelled training, Settings settings, Notes notes) {
    this.inputs = inputs;
    this.training = training;
    this.settings = settings;
    this.frame = training.indexedFrame();
    settings.announce(FitPhase.ENCODING);
    this.encoder = inputs.encoder(true).fit(frame);
    this.spec = inputs.spec(encoder.columnReadings(), training.label(), notes);
    encoder.notes().forEach(notes::add);
    Dataset<Row> encoded =
        encoder
            .transform(frame)
            .select(encoder.getOutputCol(), OwnColumns.LABEL, OwnColumns.WEIGHT);
    settings.announce(FitPhase.METRIC);
    this.metric =
        settings.preparation() == Preparation.LEARNED
            ? learnMetric(encoded, !classes().isEmpty(), settings.kernel())
            : null;
    this.prepared = metric == null ? encoded : metric.transform(encoded);
    Problem problem = new Problem(prepared, spec, encoder);
    this.learned =
        settings.learner().learner == LearnerOptions.Learner.FUSED
            ? fitFused(problem, settings)
            : MllibLearner.fit(problem, settings);
  }

  public static MetricModel learnMetric(
      Dataset<Row> encoded, boolean classes, KernelOptions kernel) {
    return kernel
        .configure(new MetricLearner())
        .setFeaturesCol(OwnColumns.ENCODED)
        .setLabelCol(OwnColumns.LABEL)
        .setWeightCol(OwnColumns.WEIGHT)
        .setOutputCol(OwnColumns.INPUTS)
        .setLabelType(classes ? "categorical" : "continuous")
        .fit(encoded);
  }

  private static Learned fitFused(Problem problem, Settings settings) {
    if (problem.classes() == 0) {
      FastfoodRegressor regressor =
          new FastfoodRegressor()
              .setFeaturesCol(OwnColumns.INPUTS)
              .setLabelCol(OwnColumns.LABEL)
              .setWeightCol(OwnColumns.WEIGHT)
              .setPredictionCol(problem.spec().predictionColumn())
              .setVarianceCol(OwnColumns.VARIANCE)
              .setVarianceComponents(VARIANCE_COMPONENTS);
      return fused(
          settings
              .configure(settings.kernel().configure(regressor, problem.encoder()))
              .fit(problem.rows()),
          settings,
          null);
    }
    FastfoodClassifier classifier =
        new FastfoodClassifier()
            .setFeaturesCol(OwnColumns.INPUTS)
            .setLabelCol(OwnColumns.LABEL)
            .setWeightCol(OwnColumns.WEIGHT)
            .setPredictionCol(OwnColumns.CLASS)
            .setRawPredictionCol(OwnColumns.SCORES)
            .setProbabilityCol(OwnColumns.PROBABILITIES);
    return fused(
        settings
            .configure(settings.kernel().configure(classifier, problem.encoder()))
            .fit(problem.rows()),
        settings,
        classifier.getLoss());
  }

  private static <M extends Transformer & LearnerModel> Learned fused(
      M model, Settings settings, @Nullable String loss) {
    return new Learned(
        List.of(model),
        model,
        Fit.ofFused(
            Fit.describe("fused", model, settings.preparation(), model.fittedRegParam()),
            model.summary(),
            model.numCells(),
            loss));
  }

  private List<String> classes() {
    return Objects.requireNonNull(training.label()).classes();
  }

  @Override
  public TableSpec spec() {
    return spec;
  }

  @Override
  public List<Transformer> stages() {
    return stages(encoder);
  }

  private List<Transformer> stages(TableEncoderModel reader) {
    List<Transformer> stages = new ArrayList<>(List.of(reader));
    Optional.ofNullable(metric).ifPresent(stages::add);
    stages.addAll(learned.stages);
    if (!classes().isEmpty()) {
      stages.add(
          new IndexToString()
              .setInputCol(OwnColumns.CLASS)
              .setOutputCol(spec.predictionColumn())
              .setLabels(classes().toArray(String[]::new)));
    }
    return stages;
  }

  private TableInspector inspector(Table table) {
    return TableInspector.of(
        spec.pipeline(
            stages(Inputs.respell(encoder.copy(ParamMap.empty()), table)), training.table()),
        training.label(),
        OwnColumns.WEIGHT);
  }

  @Override
  public List<ColumnReading> columns() {
    return encoder.columnReadings();
  }

  @Override
  public Fit fit() {
    return learned.fit;
  }

  @Override
  public Optional<TableSummary> summary() {
    return Optional.empty();
  }

  @Override
  public Evaluation evaluate(Labelled rows) {
    FittedTable<?> linear =
        OneEstimator.fit(
            inputs,
            training,
            training.frame(),
            settings,
            stage ->
                stage
                    .setStructure("linear")
                    .setInputCols(spec.inputNames().toArray(String[]::new)));
    return inspector(rows.table())
        .evaluate(rows.frame())
        .beside(OneEstimator.evaluate(linear, rows));
  }

  @Override
  public Map<String, Double> importances() {
    return spec.inputs().size() == 1
        ? Map.of(spec.inputs().get(0).name(), 1.0)
        : metric != null
            ? metric.columnImportances()
            : inspector(training.table()).importances(frame);
  }

  @Override
  public List<ColumnEffect> effects(List<String> columns) {
    return inspector(training.table()).effects(frame, columns);
  }

  @Override
  public KernelError kernelError() {
    return learned.kernel.kernelError(prepared);
  }
}
