package sparkfastfood.learn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import sparkfastfood.kernel.ApproximationCheck;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.kernel.KernelError;
import sparkfastfood.learn.additive.CrossFit;
import sparkfastfood.learn.holdout.Splits;
import sparkfastfood.learn.kernel.KernelTrainer;
import sparkfastfood.learn.local.LocalModelSettings;
import sparkfastfood.learn.metric.MetricTrainer;
import sparkfastfood.learn.wide.Basis;
import sparkfastfood.learn.wide.Standardization;
import sparkfastfood.learn.wide.WideSettings;
import sparkfastfood.learn.wide.WideTrainer;
import sparkfastfood.learn.wide.WideTuner;
import sparkfastfood.linalg.Cores;
import sparkfastfood.model.FitSummary;
import sparkfastfood.model.KernelInputs;
import sparkfastfood.model.KernelMachine;
import sparkfastfood.model.LinearMap;
import sparkfastfood.model.StackedModel;
import sparkfastfood.model.Task;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.table.ColumnStats;
import sparkfastfood.table.FeatureEncoder;

/**
 * Fits the kernel stage of a table that has a column of wide vectors, such as embeddings. No metric
 * is learned, since an embedding's axes mean nothing singly. The vectors and the other columns'
 * features go together to {@link WideTrainer}, and validation only picks how much the other columns
 * count. The additive model has no terms for the vectors: the linear model of that trainer does.
 *
 * <p>It also competes with the metric's kernel on two other kinds of table: many clustered classes,
 * where the exact kernel does best alone, and few rows of very many columns.
 */
final class WideResidualTrainer {
  /** The other columns' spread beside a vector's. */
  private static final double[] OTHER_WEIGHTS = {0.5, 0.1, 2};

  private final FeatureEncoder encoder;
  private final TableSettings settings;
  private final Task task;

  WideResidualTrainer(FeatureEncoder encoder, TableSettings settings, Task task) {
    this.encoder = encoder;
    this.settings = settings;
    this.task = task;
  }

  private static boolean isWide(ColumnStats column) {
    return column.vectors() != null && column.columnType().vectorWidth() > WideSettings.NARROW;
  }

  static boolean isUsed(FeatureEncoder encoder, TableSettings settings) {
    return settings.structure() == TableSettings.Structure.FULL
        && settings.localModels().use() != LocalModelSettings.Mode.ALWAYS
        && encoder.columns().stream().anyMatch(WideResidualTrainer::isWide);
  }

  /** Whether this kernel may replace that of a table without wide vectors. */
  static boolean mayCompete(FeatureEncoder encoder, TableSettings settings) {
    return !isUsed(encoder, settings)
        && settings.localModels().use() != LocalModelSettings.Mode.ALWAYS;
  }

  /**
   * With more features than a metric can mix, a few thousand random ones are mostly noise. With few
   * rows, the exact kernel costs little.
   */
  static boolean suits(FeatureEncoder encoder, TrainingSet table) {
    return encoder.width() > MetricTrainer.MAX_MIXED
        && !table.isLarge()
        && table.sample().size() <= WideSettings.MAX_LANDMARKS;
  }

  /** The columns as the additive model sees them. */
  static List<ColumnStats> additiveColumns(FeatureEncoder encoder, TableSettings settings) {
    boolean used = isUsed(encoder, settings);
    return encoder.columns().stream()
        .map(column -> used && isWide(column) ? column.withoutValues() : column)
        .toList();
  }

  /**
   * @param hidden the time's column, if the kernel must not see the time itself; otherwise -1
   */
  ResidualKernelTrainer.ResidualFit fit(
      TrainingSet rows, Splits splits, CrossFit additive, int hidden) {
    KernelInputs inputs = StackedFeatures.choose(encoder, additive, rows.sample(), hidden);
    List<Instance> sample =
        Cores.each(rows.sample(), new InstanceEncoder(encoder, additive, inputs, null)::encode);
    double[] deviations = Standardization.deviations(Instance.rows(sample));
    List<double[]> candidates = new ArrayList<>();
    for (double weight : isUsed(encoder, settings) ? OTHER_WEIGHTS : new double[] {1}) {
      double[] scales = scales(deviations, weight, false);
      if (candidates.stream().noneMatch(other -> Arrays.equals(other, scales))) {
        candidates.add(scales);
      }
    }
    if (isUsed(encoder, settings)
        && Standardization.AUTO.candidates(Instance.rows(sample)).size() > 1) {
      candidates.add(scales(deviations, OTHER_WEIGHTS[0], true));
    }
    LinearMap metric =
        toMetric(
            WideTuner.bestScales(candidates, settings.kernel().settings(), sample, task, splits));
    return solve(
        rows,
        splits,
        new InstanceEncoder(encoder, additive, inputs, metric),
        trainer -> trainer.fit(true));
  }

  /** A linear model of the vectors, which completes the baseline. */
  ResidualKernelTrainer.ResidualFit fitLinear(TrainingSet rows, Splits splits, CrossFit additive) {
    KernelInputs inputs = new KernelInputs(List.of(), 0, 0);
    double[] deviations =
        Standardization.deviations(Cores.each(rows.sample(), row -> encoder.encode(row.fields())));
    return solve(
        rows,
        splits,
        new InstanceEncoder(encoder, additive, inputs, toMetric(scales(deviations, 0, false))),
        WideTrainer::fitLinear);
  }

  /** Solves new weights on these rows, with every choice of the given model. */
  ResidualKernelTrainer.ResidualFit refit(
      TrainingSet rows, Splits splits, CrossFit additive, StackedModel.ResidualKernelModel saved) {
    return solve(
        rows,
        splits,
        new InstanceEncoder(encoder, additive, saved.inputs(), saved.metric()),
        trainer -> trainer.refit(saved.machine()));
  }

  /** Gives each wide column a spread of 1, and all the other features together the given one. */
  private double[] scales(double[] deviations, double otherWeight, boolean standardizes) {
    double[] scales = new double[deviations.length];
    double[] others = deviations.clone();
    for (int c = 0; c < encoder.columns().size(); c++) {
      if (isWide(encoder.columns().get(c))) {
        Arrays.fill(others, encoder.start(c), encoder.start(c + 1), 0);
      }
    }
    Arrays.fill(
        scales,
        otherWeight
            * inverse(MathArrays.safeNorm(others))
            * (MathArrays.safeNorm(others) > 0 ? 1 : 0));
    for (int c = 0; c < encoder.columns().size(); c++) {
      if (isWide(encoder.columns().get(c))) {
        double[] own = Arrays.copyOfRange(deviations, encoder.start(c), encoder.start(c + 1));
        double shared = inverse(MathArrays.safeNorm(own));
        for (int i = 0; i < own.length; i++) {
          scales[encoder.start(c) + i] =
              standardizes && own[i] > 0 ? 1 / own[i] / Math.sqrt(own.length) : shared;
        }
      }
    }
    return scales;
  }

  private static double inverse(double spread) {
    return spread > 0 ? 1 / spread : 1;
  }

  /** Most inputs of a sparse row share one scale, and need no entry. */
  private static LinearMap toMetric(double[] scales) {
    double usual = scales[scales.length / 2];
    int[] own = IntStream.range(0, scales.length).filter(i -> scales[i] != usual).toArray();
    return LinearMap.ofScales(
        scales.length, own, IntStream.of(own).mapToDouble(i -> scales[i]).toArray(), usual);
  }

  private ResidualKernelTrainer.ResidualFit solve(
      TrainingSet rows,
      Splits splits,
      InstanceEncoder instanceEncoder,
      Function<WideTrainer, WideTrainer.WideFit> solver) {
    LinearMap metric = Objects.requireNonNull(instanceEncoder.metric());
    KernelTrainer kernel = settings.kernelFor(encoder, metric.width());
    boolean mapIsGiven = !settings.choosesWidth() || !settings.choosesProjection();
    WideSettings wide =
        new WideSettings(
            kernel,
            mapIsGiven ? Basis.FASTFOOD : Basis.AUTO,
            mapIsGiven ? kernel.settings().width() : 0,
            kernel.ridge().isPresent(),
            false,
            settings.localModels().maxBytes());
    List<Instance> sample = Cores.each(rows.sample(), instanceEncoder::encode);
    try (TrainingSet.Instances instances =
        rows.instances(instanceEncoder, sample, task.classes().length > 0)) {
      WideTrainer.WideFit fit = solver.apply(new WideTrainer(wide, instances.data(), task, splits));
      KernelMachine machine = fit.machine();
      FeatureMap<?> map = machine.map();
      return new ResidualKernelTrainer.ResidualFit(
          new StackedModel.ResidualKernelModel(
              instanceEncoder.inputs(), metric, machine, 1, instances.data().summary().weight()),
          fit.scores(),
          new FitSummary.StageWeights(1, 0, 1, 0),
          new FitSummary.KernelChoice(
              map.hasLandmarks()
                  ? Basis.LANDMARKS.toString()
                  : map.settings().projection().toString(),
              map.width(),
              map.settings().sigma(),
              machine.ridge(),
              0,
              machine.convergence(),
              // Landmarks add no noise, and measuring what they leave out would take another
              // factor.
              map.hasLandmarks()
                  ? new KernelError(0, 0, 0, 0, 0)
                  : ApproximationCheck.measure(
                      map, Instance.rows(instances.data().sample(ApproximationCheck.ROWS)))));
    }
  }
}
