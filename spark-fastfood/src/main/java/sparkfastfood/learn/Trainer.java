package sparkfastfood.learn;

import java.util.List;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.learn.holdout.Holdout;
import sparkfastfood.learn.holdout.Split;
import sparkfastfood.learn.holdout.Splits;
import sparkfastfood.learn.kernel.KernelTrainer;
import sparkfastfood.learn.kernel.VarianceTrainer;
import sparkfastfood.learn.local.LeafWork;
import sparkfastfood.learn.local.LocalModelSettings;
import sparkfastfood.learn.local.LocalModelTrainer;
import sparkfastfood.model.Convergence;
import sparkfastfood.model.KernelMachine;
import sparkfastfood.model.PredictiveVariance;
import sparkfastfood.model.Task;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.solver.problem.TrainingData;

/**
 * Fits a kernel machine on vectors: the global weights, then any variance, then any cells.
 *
 * @param varianceWidth the most features for the predictive variance; 0 for none
 */
public record Trainer(KernelTrainer kernel, int varianceWidth, LocalModelSettings localModels) {
  /** With fewer judges, cells that were asked for are kept as they are. */
  private static final int LEAST_VALIDATION_ROWS = 30;

  /** Refuses a fit that this JVM has no room for. */
  public void requireRoom(long rows, Task task) {
    long width = Math.min(varianceWidth, kernel.settings().width());
    kernel.requireRoom(rows, task, 3 * Double.BYTES * width * width);
  }

  /** For data whose sample is complete, or that gets no cells. */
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
    KernelTrainer.Choice choice = kernel.choose(data, task, splits, triesLocalModels);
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
        new LocalModelTrainer(localModels, data, shuffle, global, splits).fit(withoutValidation);
    return solution.machine(
        solution.point(),
        variance == null
            ? null
            : VarianceTrainer.calibrate(variance, task, validationRows, result.scores()),
        result.localModels());
  }
}
