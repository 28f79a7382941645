package sparkfastfood.learn;

import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkfastfood.kernel.ApproximationCheck;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.learn.additive.CrossFit;
import sparkfastfood.learn.holdout.Deadline;
import sparkfastfood.learn.holdout.PairedTest;
import sparkfastfood.learn.holdout.Split;
import sparkfastfood.learn.holdout.Splits;
import sparkfastfood.learn.holdout.ValidationScores;
import sparkfastfood.learn.kernel.KernelTrainer;
import sparkfastfood.learn.local.LocalModelSettings;
import sparkfastfood.learn.local.LocalModelTrainer;
import sparkfastfood.learn.metric.MetricTrainer;
import sparkfastfood.learn.metric.Workers;
import sparkfastfood.linalg.Cores;
import sparkfastfood.model.FitSummary;
import sparkfastfood.model.KernelInputs;
import sparkfastfood.model.KernelMachine;
import sparkfastfood.model.LinearMap;
import sparkfastfood.model.LocalModels;
import sparkfastfood.model.StackedModel;
import sparkfastfood.model.Task;
import sparkfastfood.solver.BatchScorer;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.solver.problem.TrainingData;
import sparkfastfood.table.FeatureEncoder;

/**
 * Fits the kernel stage of a table's model to the residuals of its additive model.
 *
 * <ol>
 *   <li>{@link MetricTrainer} learns a global metric and some local ones, on the driver's sample.
 *   <li>One pass encodes every row through those metrics, and caches it.
 *   <li>{@link KernelTrainer} tunes the global kernel on the sample, and solves it in passes over
 *       the cache. The validation rows set how far it is shrunk.
 *   <li>{@link LocalModelTrainer} fits local models to its residuals, in one shuffle.
 * </ol>
 *
 * <p>The first step takes the same time at any size, and bounds a small fit. The last grows with
 * the rows, and bounds a large one.
 */
final class ResidualKernelTrainer {
  private static final Logger LOG = LoggerFactory.getLogger(ResidualKernelTrainer.class);

  /**
   * The lists of scores that the driver holds at once for the validation rows, as the blend is
   * fitted.
   */
  private static final int COPIES_OF_SCORES = 8;

  private final FeatureEncoder encoder;
  private final TableSettings settings;
  private final Task task;

  /**
   * @param residualKernel null if no part of it was kept
   * @param scores the model's outputs on each validation row
   * @param stageWeights with 1 for the additive model, whose own is not known here
   */
  record ResidualFit(
      StackedModel.@Nullable ResidualKernelModel residualKernel,
      List<double[]> scores,
      FitSummary.StageWeights stageWeights,
      FitSummary.KernelChoice described) {
    /** With the weights of a later solve, which had no validation rows. */
    ResidualFit solvedAgain(ResidualFit again) {
      return new ResidualFit(again.residualKernel, scores, stageWeights, again.described);
    }
  }

  ResidualKernelTrainer(FeatureEncoder encoder, TableSettings settings, Task task) {
    this.encoder = encoder;
    this.settings = settings;
    this.task = task;
  }

  /** Refuses a fit that the driver has no room for. It does no work, so it can come before any. */
  void requireRoom(TrainingSet trainingSet, Splits splits) {
    if (WideResidualTrainer.isUsed(encoder, settings)) {
      return; // That kernel takes the width that there is room for.
    }
    long scores =
        trainingSet.sample().size() + (long) COPIES_OF_SCORES * splits.main().validation().length;
    settings
        .kernelFor(encoder, Math.max(1, encoder.width()))
        .requireRoom(trainingSet.totals().rows(), task, Double.BYTES * scores * task.outputs());
  }

  /**
   * @param hidden the time's column, if the kernel must not see the time itself; otherwise -1
   */
  ResidualFit fit(TrainingSet trainingSet, Splits splits, CrossFit additive, int hidden) {
    if (WideResidualTrainer.isUsed(encoder, settings)) {
      return new WideResidualTrainer(encoder, settings, task)
          .fit(trainingSet, splits, additive, hidden);
    }
    requireRoom(trainingSet, splits);
    KernelInputs inputs = StackedFeatures.choose(encoder, additive, trainingSet.sample(), hidden);
    List<Instance> sample =
        Cores.each(
            trainingSet.sample(), new InstanceEncoder(encoder, additive, inputs, null)::encode);
    boolean large = trainingSet.isLarge();
    List<Instance> encoded = sample;
    MetricTrainer.MetricFit learned =
        Deadline.within(
            0.3,
            () ->
                MetricTrainer.ofResiduals(
                    encoded,
                    task,
                    splits,
                    encoder.layout().plus(encoder.width(), inputs.stackedFeatures().size()),
                    new MetricTrainer.Budget(
                        settings.effort().metricSteps() / 3,
                        large ? 2 : 1,
                        settings
                                .localModels()
                                .areTried(settings.kernel().settings(), encoded.size())
                            ? settings.effort().localSteps() / (large ? 1 : 2)
                            : 0,
                        settings.localModels().partitionings(),
                        large),
                    Deadline.exists() ? Workers.LOCAL : trainingSet.workers(),
                    settings.seed()));
    LinearMap metric = learned.metric().map();
    sample = Cores.each(sample, instance -> instance.with(metric.apply(instance.row())));
    KernelTrainer kernel = settings.kernelFor(encoder, metric.width());
    try (TrainingSet.Instances instances =
        trainingSet.instances(
            new InstanceEncoder(encoder, additive, inputs, metric),
            sample,
            task.classes().length > 0)) {
      TrainingData data = instances.data();
      boolean mayHaveLocalModels = settings.localModels().areTried(kernel.settings(), data);
      KernelTrainer.Choice choice =
          Deadline.within(0.2, () -> kernel.chooseScaled(data, task, splits, mayHaveLocalModels));
      KernelTrainer.Solution solution =
          kernel.solve(ThinnedRows.of(data, task, choice.settings().width()), task, choice);
      List<Instance> validationRows = Split.pick(sample, splits.main().validation());
      ValidationScores without =
          ValidationScores.of(
              task, validationRows, validationRows.stream().map(Instance::offsets).toList());
      double[][] withoutValidation = solution.withoutValidation(splits.holdout());
      List<double[]> whole = BatchScorer.scores(solution.map(), withoutValidation, validationRows);
      double stageWeight = without.stageWeight(whole);
      LOG.debug(
          "The kernel changes the validation loss from {} to {}; kept: {}",
          PairedTest.total(without.losses()),
          PairedTest.total(without.with(whole).losses()),
          stageWeight);
      double[][] point = times(solution.point(), stageWeight);
      // What local models cannot find in a sample, they may still find in all the rows.
      boolean triesLocalModels =
          settings.localModels().use() == LocalModelSettings.Mode.ALWAYS
              || (mayHaveLocalModels && (large || !learned.localModelsFailed()));
      LocalModelTrainer.LocalFit none =
          new LocalModelTrainer.LocalFit(null, without.towards(whole, stageWeight).scores());
      LocalModelTrainer.LocalFit local =
          triesLocalModels
              ? Deadline.attempt(
                      "the local models",
                      () ->
                          new LocalModelTrainer(
                                  settings.localModels(),
                                  data,
                                  instances.shuffle(),
                                  solution.machine(point, null, null),
                                  splits)
                              .fit(times(withoutValidation, stageWeight), learned.members()))
                  .orElse(none)
              : none;
      KernelMachine machine = solution.machine(point, null, local.localModels());
      return new ResidualFit(
          stageWeight > 0 || local.localModels() != null
              ? new StackedModel.ResidualKernelModel(
                  inputs, metric, machine, stageWeight, data.summary().weight())
              : null,
          local.scores(),
          new FitSummary.StageWeights(
              1,
              learned.metric().learned() ? 1 : 0,
              stageWeight,
              local.localModels() == null ? 0 : 1),
          describe(machine, sample));
    }
  }

  /**
   * Solves new weights on these rows. Every choice is the given model's, which may be a loaded one.
   */
  ResidualFit refit(
      TrainingSet trainingSet,
      Splits splits,
      CrossFit additive,
      StackedModel.ResidualKernelModel saved) {
    if (saved.machine().stack() != null) {
      return new WideResidualTrainer(encoder, settings, task)
          .refit(trainingSet, splits, additive, saved);
    }
    requireRoom(trainingSet, splits);
    InstanceEncoder instanceEncoder =
        new InstanceEncoder(encoder, additive, saved.inputs(), saved.metric());
    List<Instance> sample = Cores.each(trainingSet.sample(), instanceEncoder::encode);
    KernelTrainer kernel = settings.kernelFor(encoder, saved.metric().width());
    try (TrainingSet.Instances instances =
        trainingSet.instances(instanceEncoder, sample, task.classes().length > 0)) {
      TrainingData data = instances.data();
      // Like a prior, the penalty on the total loss stays the same as the rows grow.
      double ridge = saved.machine().ridge() * saved.totalWeight() / data.summary().weight();
      MapSettings map = saved.machine().map().settings();
      KernelTrainer.Solution solution =
          kernel.solve(
              ThinnedRows.of(data, task, map.width()),
              task,
              new KernelTrainer.Choice(map, kernel.ridge().orElse(ridge)));
      double[][] point = times(solution.point(), saved.stageWeight());
      List<Instance> validationRows = Split.pick(sample, splits.main().validation());
      double[][] withoutValidation =
          validationRows.isEmpty()
              ? point
              : times(solution.withoutValidation(splits.holdout()), saved.stageWeight());
      LocalModels earlier = saved.machine().localModels();
      LocalModelTrainer.LocalFit local =
          earlier == null
              ? new LocalModelTrainer.LocalFit(
                  null, BatchScorer.scores(solution.map(), withoutValidation, validationRows))
              : new LocalModelTrainer(
                      settings.localModels(),
                      data,
                      instances.shuffle(),
                      solution.machine(point, null, null),
                      splits)
                  .refit(earlier, withoutValidation);
      KernelMachine machine = solution.machine(point, null, local.localModels());
      return new ResidualFit(
          new StackedModel.ResidualKernelModel(
              saved.inputs(),
              saved.metric(),
              machine,
              saved.stageWeight(),
              data.summary().weight()),
          local.scores(),
          new FitSummary.StageWeights(
              1, 0, saved.stageWeight(), local.localModels() == null ? 0 : 1),
          describe(machine, sample));
    }
  }

  private static double[][] times(double[][] point, double share) {
    return Stream.of(point).map(row -> MathArrays.scale(share, row)).toArray(double[][]::new);
  }

  private static FitSummary.KernelChoice describe(KernelMachine machine, List<Instance> sample) {
    MapSettings map = machine.map().settings();
    return new FitSummary.KernelChoice(
        map.projection().toString(),
        map.width(),
        map.sigma(),
        machine.ridge(),
        machine.numLeaves(),
        machine.convergence(),
        ApproximationCheck.measure(
            machine.map(),
            Instance.rows(sample.subList(0, Math.min(sample.size(), ApproximationCheck.ROWS)))));
  }
}
