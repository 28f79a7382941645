package sparkfastfood.learn;

import java.util.List;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.learn.holdout.Deadline;
import sparkfastfood.learn.holdout.Holdout;
import sparkfastfood.learn.holdout.Split;
import sparkfastfood.learn.holdout.Splits;
import sparkfastfood.learn.kernel.KernelTrainer;
import sparkfastfood.learn.kernel.VarianceTrainer;
import sparkfastfood.learn.local.LeafWork;
import sparkfastfood.learn.local.LocalModelSettings;
import sparkfastfood.learn.local.LocalModelTrainer;
import sparkfastfood.learn.wide.WideSettings;
import sparkfastfood.learn.wide.WideTrainer;
import sparkfastfood.model.Convergence;
import sparkfastfood.model.KernelMachine;
import sparkfastfood.model.LocalModels;
import sparkfastfood.model.PredictiveVariance;
import sparkfastfood.model.Task;
import sparkfastfood.projection.DenseProjection;
import sparkfastfood.projection.ProjectionType;
import sparkfastfood.projection.Shape;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.solver.problem.TrainingData;

/**
 * Fits a kernel machine on vectors: the global weights, then any variance, then any local models.
 * The driver tunes on a sample. Executors then make passes over the cached rows, computing each
 * row's features and forgetting them, and those passes bound the time. The local models cost one
 * shuffle more.
 *
 * @param varianceWidth the most features for the predictive variance; 0 for none
 */
public record Trainer(KernelTrainer kernel, int varianceWidth, LocalModelSettings localModels) {
  /** With fewer validation rows, local models that were asked for are kept as they are. */
  private static final int LEAST_VALIDATION_ROWS = 30;

  /** Local models are tried once there are this many rows to each of a wide kernel's features. */
  private static final int ROWS_PER_FEATURE = 16;

  /** Refuses a fit that this JVM has no room for. */
  public void requireRoom(long rows, Task task) {
    MapSettings map = kernel.settings();
    if (map.projection() == ProjectionType.DENSE) {
      DenseProjection.requireSize(new Shape(map.inputWidth(), map.width() / 2));
    }
    long width = Math.min(varianceWidth, kernel.settings().width());
    kernel.requireRoom(rows, task, 3 * Double.BYTES * width * width);
  }

  /** For data whose sample is complete, or that gets no local models. */
  public KernelMachine fit(TrainingData data, Task task) {
    return fit(data, task, LeafWork.local(data.sample()));
  }

  public KernelMachine fit(TrainingData data, Task task, LeafWork.Shuffle shuffle) {
    if (task.classes().length == 1) {
      // With no other class to tell it from, there is nothing to fit.
      FeatureMap<?> map = data.draw(kernel.settings());
      return new KernelMachine(
          map,
          task,
          new double[map.width() + 1],
          kernel.ridge().orElse(0),
          new Convergence(0, new double[] {0}, true),
          task.classes()[0] + 1,
          null,
          null);
    }
    boolean triesLocalModels = localModels.areTried(kernel.settings(), data);
    Splits splits = Splits.atRandom(data.sample());
    if (!triesLocalModels || splits.main().validation().length < LEAST_VALIDATION_ROWS) {
      splits = new Splits(Holdout.NONE, Instance.origins(data.sample()));
    }
    Splits used = splits;
    KernelTrainer.Choice choice =
        Deadline.within(0.3, () -> kernel.choose(data, task, used, triesLocalModels));
    KernelTrainer.Solution solution = kernel.solve(data, task, choice);
    PredictiveVariance variance =
        varianceWidth > 0 ? solution.variance(choice, varianceWidth) : null;
    KernelMachine global = solution.machine(solution.point(), variance, null);
    if (!triesLocalModels) {
      return global;
    }
    List<Instance> validationRows = Split.pick(data.sample(), splits.main().validation());
    double[][] withoutValidation =
        validationRows.isEmpty() ? solution.point() : solution.withoutValidation(splits.holdout());
    LocalModelTrainer.LocalFit result =
        Deadline.attempt(
                "the local models",
                () ->
                    new LocalModelTrainer(localModels, data, shuffle, global, used)
                        .fit(withoutValidation))
            .orElse(null);
    if (result == null) {
      return global;
    }
    return solution.machine(
        solution.point(),
        variance == null
            ? null
            : VarianceTrainer.calibrate(variance, task, validationRows, result.scores()),
        result.localModels());
  }

  /** The same for wide vectors, whose kernel sizes itself. */
  public KernelMachine fitWide(
      WideSettings settings, TrainingData data, Task task, LeafWork.Shuffle shuffle) {
    boolean always = localModels.use() == LocalModelSettings.Mode.ALWAYS;
    Splits splits = Splits.atRandom(data.sample());
    if (splits.main().validation().length < 4
        || (kernel.ridge().isPresent() && !localModels.areTried(kernel.settings(), data))) {
      splits = new Splits(Holdout.NONE, Instance.origins(data.sample()));
    }
    WideTrainer.WideFit fit = new WideTrainer(settings, data, task, splits).fit(!always);
    KernelMachine machine = fit.machine();
    List<double[]> scores = fit.scores();
    if (always
        || (localModels.areTried(kernel.settings(), data)
            && machine.linear() == null
            && data.distinctRows() > (double) ROWS_PER_FEATURE * machine.map().width())) {
      LocalModelTrainer trainer =
          new LocalModelTrainer(localModels, data, shuffle, machine, splits);
      LocalModelTrainer.LocalFit local =
          Deadline.attempt("the local models", () -> trainer.fit(fit.withoutValidation()))
              .orElse(new LocalModelTrainer.LocalFit(null, scores));
      machine = machine.with(null, local.localModels());
      scores = local.scores();
    }
    return withVariance(machine, data, splits, scores);
  }

  /** Solves new weights on these rows, with every choice of an earlier machine. */
  public KernelMachine refit(
      KernelMachine earlier, WideSettings settings, TrainingData data, LeafWork.Shuffle shuffle) {
    Task task = earlier.task();
    if (task.classes().length == 1) {
      return earlier;
    }
    // Only the variance needs validation rows, to be calibrated on.
    Splits splits =
        varianceWidth > 0
            ? Splits.atRandom(data.sample())
            : new Splits(Holdout.NONE, Instance.origins(data.sample()));
    List<Instance> validationRows = Split.pick(data.sample(), splits.main().validation());
    WideTrainer.WideFit fit;
    if (earlier.stack() != null) {
      fit = new WideTrainer(settings, data, task, splits).refit(earlier);
    } else {
      KernelTrainer.Choice choice =
          new KernelTrainer.Choice(earlier.map().settings(), earlier.ridge());
      KernelTrainer.Solution solution = kernel.solve(data, task, choice);
      if (earlier.localModels() == null) {
        return solution.machine(
            solution.point(),
            varianceWidth > 0 ? solution.variance(choice, varianceWidth) : null,
            null);
      }
      double[][] weights =
          validationRows.isEmpty()
              ? solution.point()
              : solution.withoutValidation(splits.holdout());
      fit =
          new WideTrainer.WideFit(
              solution.machine(solution.point(), null, null), List.of(), weights);
    }
    LocalModels localModels = earlier.localModels();
    LocalModelTrainer.LocalFit local =
        localModels == null
            ? new LocalModelTrainer.LocalFit(null, fit.scores())
            : new LocalModelTrainer(this.localModels, data, shuffle, fit.machine(), splits)
                .refit(localModels, fit.withoutValidation());
    return withVariance(
        fit.machine().with(null, local.localModels()), data, splits, local.scores());
  }

  /**
   * @param scores the machine's outputs on the validation rows
   */
  private KernelMachine withVariance(
      KernelMachine machine, TrainingData data, Splits splits, List<double[]> scores) {
    if (varianceWidth == 0) {
      return machine;
    }
    Task task = machine.task();
    double[] history = machine.convergence().objectiveHistory();
    MapSettings map =
        kernel.settings().withSigma(machine.map().settings().sigma()).withWidth(varianceWidth);
    PredictiveVariance variance =
        VarianceTrainer.fit(
            data,
            WideSettings.keepingSparse(map, data),
            task,
            machine.ridge(),
            history[history.length - 1]);
    return machine.with(
        VarianceTrainer.calibrate(
            variance, task, Split.pick(data.sample(), splits.main().validation()), scores),
        machine.localModels());
  }
}
