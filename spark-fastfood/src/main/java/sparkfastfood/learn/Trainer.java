package sparkfastfood.learn;

import java.util.List;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.learn.cells.CellSettings;
import sparkfastfood.learn.cells.CellTrainer;
import sparkfastfood.learn.cells.CellWork;
import sparkfastfood.learn.holdout.Holdout;
import sparkfastfood.learn.holdout.Split;
import sparkfastfood.learn.holdout.Splits;
import sparkfastfood.learn.kernel.KernelTrainer;
import sparkfastfood.learn.kernel.VarianceTrainer;
import sparkfastfood.model.Convergence;
import sparkfastfood.model.KernelMachine;
import sparkfastfood.model.PredictiveVariance;
import sparkfastfood.model.Task;
import sparkfastfood.solver.problem.Example;
import sparkfastfood.solver.problem.TrainingData;

/**
 * Fits a kernel machine on vectors: the global weights, then any variance, then any cells.
 *
 * @param varianceWidth the most features for the predictive variance; 0 for none
 */
public record Trainer(KernelTrainer kernel, int varianceWidth, CellSettings cells) {
  /** With fewer judges, cells that were asked for are kept as they are. */
  private static final int LEAST_JUDGES = 30;

  /** Refuses a fit that this JVM has no room for. */
  public void requireRoom(long rows, Task task) {
    long width = Math.min(varianceWidth, kernel.settings().width());
    kernel.requireRoom(rows, task, 3 * Double.BYTES * width * width);
  }

  /** For data whose sample is complete, or that gets no cells. */
  public KernelMachine fit(TrainingData data, Task task) {
    return fit(data, task, CellWork.local(data.sample()));
  }

  public KernelMachine fit(TrainingData data, Task task, CellWork.Shuffle shuffle) {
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
    boolean triesCells = cells.areTried(kernel.settings(), data);
    Splits splits = Splits.atRandom(data.sample());
    if (!triesCells || splits.main().judged().length < LEAST_JUDGES) {
      splits = new Splits(Holdout.NONE, Example.origins(data.sample()));
    }
    KernelTrainer.Choice choice = kernel.choose(data, task, splits, triesCells);
    KernelTrainer.Solution solution = kernel.solve(data, task, choice);
    PredictiveVariance variance =
        varianceWidth > 0 ? solution.variance(choice, varianceWidth) : null;
    KernelMachine global = solution.machine(solution.point(), variance, null);
    if (!triesCells) {
      return global;
    }
    List<Example> judges = Split.pick(data.sample(), splits.main().judged());
    double[][] trial = judges.isEmpty() ? solution.point() : solution.trial(splits.holdout());
    CellTrainer.Result result = new CellTrainer(cells, data, shuffle, global, splits).fit(trial);
    return solution.machine(
        solution.point(),
        variance == null
            ? null
            : VarianceTrainer.calibrate(variance, task, judges, result.scores()),
        result.cells());
  }
}
