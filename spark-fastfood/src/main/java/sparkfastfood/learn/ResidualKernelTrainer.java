package sparkfastfood.learn;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkfastfood.kernel.ApproximationCheck;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.learn.additive.CrossFit;
import sparkfastfood.learn.holdout.Holdout;
import sparkfastfood.learn.holdout.PairedTest;
import sparkfastfood.learn.holdout.Split;
import sparkfastfood.learn.holdout.Splits;
import sparkfastfood.learn.holdout.ValidationScores;
import sparkfastfood.learn.kernel.KernelTrainer;
import sparkfastfood.learn.local.LocalModelSettings;
import sparkfastfood.learn.local.LocalModelTrainer;
import sparkfastfood.learn.local.LocalModelTuner;
import sparkfastfood.learn.metric.MetricTrainer;
import sparkfastfood.linalg.Cores;
import sparkfastfood.model.FitSummary;
import sparkfastfood.model.KernelInputs;
import sparkfastfood.model.KernelMachine;
import sparkfastfood.model.LearnedMetric;
import sparkfastfood.model.LinearMap;
import sparkfastfood.model.LocalModels;
import sparkfastfood.model.StackedModel;
import sparkfastfood.model.Task;
import sparkfastfood.solver.BatchScorer;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.solver.problem.TrainingData;
import sparkfastfood.table.FeatureEncoder;

/**
 * Fits the metric, the kernel and the cells to what an additive part leaves, and keeps each on its
 * merits.
 */
final class ResidualKernelTrainer {
  private static final Logger LOG = LoggerFactory.getLogger(ResidualKernelTrainer.class);

  private final FeatureEncoder encoder;
  private final TableSettings settings;
  private final Task task;

  /**
   * @param scores the model's outputs on each judge
   * @param stageWeights of which the base's is not yet known
   */
  record ResidualFit(
      StackedModel.@Nullable ResidualKernelModel residualKernel,
      List<double[]> scores,
      FitSummary.StageWeights stageWeights,
      FitSummary.KernelChoice described,
      KernelTrainer.Choice choice,
      LocalModelTuner.@Nullable LeafKernel leafKernel,
      double weight) {}

  ResidualKernelTrainer(FeatureEncoder encoder, TableSettings settings, Task task) {
    this.encoder = encoder;
    this.settings = settings;
    this.task = task;
  }

  /**
   * @param hidden the time's column, if the kernel must not see the time itself; otherwise -1
   */
  ResidualFit fit(TrainingSet trainingSet, Splits splits, CrossFit additive, int hidden) {
    KernelInputs inputs = StackedFeatures.choose(encoder, additive, trainingSet.sample(), hidden);
    List<Instance> sample =
        Cores.each(
            trainingSet.sample(), new InstanceEncoder(encoder, additive, inputs, null)::encode);
    boolean wantsLocalModels =
        settings.localModels().areTried(settings.kernel().settings(), sample.size());
    LearnedMetric learned =
        MetricTrainer.ofResiduals(
            sample,
            task,
            splits,
            encoder.layout().plus(encoder.width(), inputs.stackedFeatures().size()),
            settings.effort().metricSteps(),
            wantsLocalModels ? settings.effort().localSteps() : 0,
            settings.seed());
    LinearMap metric = learned.map();
    sample = Cores.each(sample, instance -> instance.with(metric.apply(instance.row())));
    KernelTrainer kernel = settings.kernelFor(encoder, metric.width());
    kernel.requireRoom(trainingSet.totals().rows(), task, 0);
    try (TrainingSet.Instances instances =
        trainingSet.instances(
            new InstanceEncoder(encoder, additive, inputs, metric),
            sample,
            task.classes().length > 0)) {
      TrainingData data = instances.data();
      boolean triesLocalModels = settings.localModels().areTried(kernel.settings(), data);
      KernelTrainer.Choice choice = kernel.chooseScaled(data, task, splits, triesLocalModels);
      KernelTrainer.Solution solution = kernel.solve(data, task, choice);
      List<Instance> validationRows = Split.pick(sample, splits.main().validation());
      ValidationScores without =
          ValidationScores.of(
              task, validationRows, validationRows.stream().map(Instance::offsets).toList());
      double[][] withoutValidation = solution.withoutValidation(splits.holdout());
      List<double[]> whole = BatchScorer.scores(solution.map(), withoutValidation, validationRows);
      double stageWeight = without.stageWeight(whole);
      LOG.debug(
          "The kernel changes the held-out loss from {} to {}; kept: {}",
          PairedTest.total(without.losses()),
          PairedTest.total(without.with(whole).losses()),
          stageWeight);
      KernelMachine machine = solution.machine(times(solution.point(), stageWeight), null, null);
      LocalModelTrainer.LocalFit localModels =
          triesLocalModels
                  && (stageWeight > 0
                      || metric.firstLocal() > 0
                      || settings.localModels().use() == LocalModelSettings.Mode.ALWAYS)
              ? new LocalModelTrainer(
                      settings.localModels().from(metric.firstLocal()),
                      data,
                      instances.shuffle(),
                      machine,
                      splits)
                  .fit(times(withoutValidation, stageWeight))
              : null;
      machine =
          solution.machine(
              times(solution.point(), stageWeight),
              null,
              localModels == null ? null : localModels.localModels());
      return new ResidualFit(
          stageWeight > 0 || machine.localModels() != null
              ? new StackedModel.ResidualKernelModel(inputs, metric, machine)
              : null,
          localModels != null ? localModels.scores() : without.towards(whole, stageWeight).scores(),
          new FitSummary.StageWeights(
              1, learned.learned() ? 1 : 0, stageWeight, machine.localModels() == null ? 0 : 1),
          describe(machine, sample),
          choice,
          localModels == null ? null : localModels.choice(),
          data.summary().weight());
    }
  }

  /** Fits all the rows with the choices of an earlier fit, which must have been kept. */
  ResidualFit refit(TrainingSet trainingSet, CrossFit additive, ResidualFit earlier) {
    StackedModel.ResidualKernelModel kept = Objects.requireNonNull(earlier.residualKernel);
    InstanceEncoder instanceEncoder =
        new InstanceEncoder(encoder, additive, kept.inputs(), kept.metric());
    List<Instance> sample = Cores.each(trainingSet.sample(), instanceEncoder::encode);
    KernelTrainer kernel = settings.kernelFor(encoder, kept.metric().width());
    try (TrainingSet.Instances instances =
        trainingSet.instances(instanceEncoder, sample, task.classes().length > 0)) {
      TrainingData data = instances.data();
      KernelTrainer.Choice choice =
          new KernelTrainer.Choice(
              earlier.choice.settings(),
              kernel
                  .ridge()
                  .orElse(earlier.choice.ridge() * earlier.weight / data.summary().weight()));
      KernelTrainer.Solution solution = kernel.solve(data, task, choice);
      double[][] point = times(solution.point(), earlier.stageWeights.kernel());
      LocalModels localModels = kept.machine().localModels();
      if (localModels != null) {
        localModels =
            new LocalModelTrainer(
                    settings.localModels().from(kept.metric().firstLocal()),
                    data,
                    instances.shuffle(),
                    solution.machine(point, null, null),
                    new Splits(Holdout.NONE, Instance.origins(sample)))
                .refit(localModels, Objects.requireNonNull(earlier.leafKernel));
      }
      KernelMachine machine = solution.machine(point, null, localModels);
      return new ResidualFit(
          new StackedModel.ResidualKernelModel(kept.inputs(), kept.metric(), machine),
          earlier.scores,
          earlier.stageWeights,
          describe(machine, sample),
          choice,
          earlier.leafKernel,
          data.summary().weight());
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
