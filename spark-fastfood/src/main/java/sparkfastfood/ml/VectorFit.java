package sparkfastfood.ml;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.apache.spark.sql.Dataset;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkfastfood.kernel.KernelType;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.learn.Trainer;
import sparkfastfood.learn.holdout.Deadline;
import sparkfastfood.learn.holdout.Splits;
import sparkfastfood.learn.wide.Basis;
import sparkfastfood.learn.wide.Standardization;
import sparkfastfood.learn.wide.WideSettings;
import sparkfastfood.learn.wide.WideTuner;
import sparkfastfood.linalg.Cores;
import sparkfastfood.ml.param.CheckedParams;
import sparkfastfood.ml.rows.CachedRows;
import sparkfastfood.ml.rows.Columns;
import sparkfastfood.ml.rows.InstanceBlocks;
import sparkfastfood.ml.rows.InstanceReader;
import sparkfastfood.ml.rows.TreeAggregator;
import sparkfastfood.ml.rows.VectorMetadata;
import sparkfastfood.model.KernelMachine;
import sparkfastfood.model.Task;
import sparkfastfood.numeric.ParamException;
import sparkfastfood.solver.problem.DataSummary;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.solver.problem.TrainingData;
import sparkfastfood.solver.problem.TrainingRows;
import sparkfastfood.table.Label;

/** The fit of a learner on vectors: from its Params and a DataFrame to a {@link KernelMachine}. */
final class VectorFit {
  private static final Logger LOG = LoggerFactory.getLogger(VectorFit.class);

  private final LearnerSetters<?> stage;
  private final boolean labelsAreClasses;
  private final InstanceReader.InstanceSource source;
  private final MapSettings map;
  private final Trainer trainer;
  private final Basis basis;

  /** Whether the rows come from a {@link MetricModel}, whose scales are meant as they are. */
  private final boolean hasMetric;

  VectorFit(LearnerSetters<?> stage, Dataset<?> data, boolean labelsAreClasses, int varianceWidth) {
    int firstLocal =
        VectorMetadata.firstLocal(
            Columns.field(data.schema(), "featuresCol", stage.getFeaturesCol()));
    this.stage = stage;
    this.labelsAreClasses = labelsAreClasses;
    this.source =
        InstanceReader.open(
            data,
            KernelSettings.input(stage),
            stage.getLabelCol(),
            CheckedParams.column(stage, stage.weightCol()),
            labelsAreClasses);
    this.map = KernelSettings.of(stage, source.reader().width());
    this.trainer =
        new Trainer(
            Learners.kernel(stage, map),
            varianceWidth,
            Learners.localModels(stage, stage.getCellSize(), stage.getNumPartitionings())
                .from(firstLocal));
    this.basis = Basis.named(stage.getBasis());
    this.hasMetric = firstLocal > 0;
  }

  /** Refuses Params that landmarks would ignore or cannot meet. */
  static void check(LearnerSetters<?> stage) {
    if (Basis.named(stage.getBasis()) != Basis.LANDMARKS) {
      return;
    }
    if (!WideSettings.takes(KernelType.named(stage.getKernel()))) {
      throw new IllegalArgumentException(
          "Basis landmarks does not work with kernel %s. Set kernel to rbf, matern, rationalQuadratic or bessel, or basis to fastfood."
              .formatted(stage.getKernel()));
    }
    if (stage.isSet(stage.projection())) {
      throw new IllegalArgumentException(
          "Param projection is set, but basis landmarks would ignore it. Clear one of them.");
    }
    if (stage.getNumComponents() > WideSettings.MAX_LANDMARKS) {
      throw new ParamException(
          "Param numComponents is %d, over the limit of %d landmarks. Lower it, or set basis to fastfood."
              .formatted(stage.getNumComponents(), WideSettings.MAX_LANDMARKS),
          "numComponents");
    }
  }

  KernelMachine run(Function<DataSummary, Task> taskOf) {
    KernelMachine machine = fitRows(taskOf);
    List<String> skipped = Deadline.skipped();
    if (!skipped.isEmpty()) {
      LOG.warn("To end within maxSeconds, the fit skipped {}.", String.join(", and ", skipped));
    }
    return machine.withSkipped(skipped);
  }

  private KernelMachine fitRows(Function<DataSummary, Task> taskOf) {
    try (CachedRows rows = cache()) {
      DataSummary summary = summarise(rows);
      Task task = taskOf.apply(summary);
      if (!sizesItself(task)) {
        trainer.requireRoom(summary.rows(), task);
      }
      TrainingData data = rows.withSample(summary, stage.getNumComponents());
      double[] scales = Deadline.within(0.1, () -> scales(data, task));
      return scaling(
          scales,
          data,
          rows,
          (scaled, shuffle) ->
              sizesItself(task)
                  ? trainer.fitWide(wideSettings(), scaled, task, shuffle)
                  : trainer.fit(scaled, task, shuffle));
    }
  }

  /** Solves new weights, with the scales, the kernel and the penalty of an earlier machine. */
  KernelMachine refit(KernelMachine earlier) {
    if (map.inputWidth() != earlier.inputWidth()) {
      throw new IllegalArgumentException(
          "Column '%s' holds vectors of %d values, but the model was fitted on %d. Give it the same features, or fit a new model."
              .formatted(stage.getFeaturesCol(), map.inputWidth(), earlier.inputWidth()));
    }
    try (CachedRows rows = cache()) {
      DataSummary summary = summarise(rows);
      for (int found : labelsAreClasses ? summary.classes() : new int[0]) {
        if (Arrays.binarySearch(earlier.task().classes(), found) < 0) {
          throw Label.newClass(Integer.toString(found));
        }
      }
      return scaling(
              earlier.inputScales(),
              rows.withSample(summary, stage.getNumComponents()),
              rows,
              (scaled, shuffle) -> trainer.refit(earlier, wideSettings(), scaled, shuffle))
          .withClasses(earlier.numClasses());
    }
  }

  private CachedRows cache() {
    return new CachedRows(
        source.instances(stage.getSeed()),
        new InstanceBlocks(map.inputWidth(), 0, false),
        new TreeAggregator(stage.getAggregationDepth()));
  }

  private DataSummary summarise(CachedRows rows) {
    DataSummary summary = rows.summarise(labelsAreClasses);
    if (summary.rows() == 0) {
      throw source.reader().noRows();
    }
    return summary;
  }

  /** Fits the rows times the scales, if there are any. */
  private KernelMachine scaling(
      double[] scales,
      TrainingData data,
      CachedRows rows,
      BiFunction<TrainingData, CachedRows, KernelMachine> fit) {
    if (scales.length == 0) {
      return fit.apply(data, rows);
    }
    try (CachedRows scaled = rows.scaled(scales)) {
      DataSummary scaledSummary = scaled.summarise(labelsAreClasses);
      List<Instance> sample = Cores.each(data.sample(), row -> row.with(row.row().scaled(scales)));
      TrainingRows passes = data.rows() instanceof CachedRows ? scaled : TrainingRows.of(sample);
      return fit.apply(
              new TrainingData(
                  passes, scaledSummary, sample, data.sampleIsComplete(), data.distinctRows()),
              scaled)
          .withInputScales(scales);
    }
  }

  private boolean sizesItself(Task task) {
    boolean mapIsGiven = stage.isSet(stage.numComponents()) || stage.isSet(stage.projection());
    return task.classes().length != 1
        && (basis == Basis.LANDMARKS
            || (!mapIsGiven
                && !hasMetric
                && WideSettings.takes(map.kernel())
                && map.inputWidth() > WideSettings.NARROW));
  }

  private double[] scales(TrainingData data, Task task) {
    Standardization wanted = Standardization.named(stage.getStandardization());
    if (wanted == Standardization.AUTO
        && (hasMetric
            || !map.lacksSigma()
            || !WideSettings.takes(map.kernel())
            || task.classes().length == 1)) {
      return new double[0];
    }
    return WideTuner.bestScales(
        wanted.candidates(Instance.rows(data.sample())),
        map,
        data.sample(),
        task,
        Splits.atRandom(data.sample()));
  }

  private WideSettings wideSettings() {
    boolean keepsLoss =
        stage.isSet(stage.regParam())
            || (stage instanceof ClassifierParams own && stage.isSet(own.loss()));
    return new WideSettings(
        trainer.kernel(),
        basis,
        stage.isSet(stage.numComponents()) ? stage.getNumComponents() : 0,
        keepsLoss,
        stage.isSet(stage.tol()),
        stage.getMaxModelBytes());
  }
}
