package sparkfastfood.learn.wide;

import java.util.List;
import sparkfastfood.model.Loss;
import sparkfastfood.model.Task;
import sparkfastfood.numeric.Loops;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.solver.problem.InstanceMap;

/**
 * Recasts an instance so that the squared loss can stand in for its task's. Classes are fitted as
 * targets of -1 and 1, without any offsets. A number is fitted as what its offsets leave of it.
 */
record LeastSquaresTargets(Task task) implements InstanceMap {
  @Override
  public Instance apply(Instance row) {
    if (row.offsets().length == 0 || task.loss() == Loss.SQUARED) {
      return row;
    }
    if (task.classes().length > 0) {
      return new Instance(row.row(), row.label(), row.weight(), row.origin(), new double[0]);
    }
    double[] target = new double[1];
    task.targets(row.label(), target);
    double[] left = row.offsets().clone();
    double factor = task.loss().leave(left, target);
    return new Instance(
        row.row(),
        row.label(),
        factor * row.weight(),
        row.origin(),
        new double[] {target[0] - left[0]});
  }

  /** A row for each output, of what the recast instances' offsets leave of their targets. */
  static <A> A[] residuals(Task task, List<Instance> recast, Loops<A> loops, int spareRows) {
    A[] residuals = loops.allocate(task.outputs() + spareRows, recast.size());
    double[] targets = new double[task.outputs()];
    for (int r = 0; r < recast.size(); r++) {
      double[] offsets = recast.get(r).offsets();
      task.targets(recast.get(r).label(), targets);
      for (int k = 0; k < targets.length; k++) {
        loops.set(residuals[k], r, targets[k] - (offsets.length == 0 ? 0 : offsets[k]));
      }
    }
    return residuals;
  }
}
