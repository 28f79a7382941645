package sparkfastfood.learn.wide;

import java.util.List;
import sparkfastfood.linalg.Cholesky;
import sparkfastfood.model.Task;
import sparkfastfood.numeric.Loops;
import sparkfastfood.solver.problem.Instance;

/**
 * Kernel ridge regression with every row as a landmark, which is the exact kernel: one Cholesky
 * factor of K + penalty/weights serves all the outputs.
 */
final class ExactSolver<A> {
  private final Cholesky<A> factor;
  private final Loops<A> loops;
  private final Task task;

  /** L⁻¹ times each output's residuals, and last times a vector of ones. */
  private final A[] whitened;

  /** The rows are those of the factor, in its order. */
  ExactSolver(Cholesky<A> factor, Loops<A> loops, Task task, List<Instance> rows) {
    this.factor = factor;
    this.loops = loops;
    this.task = task;
    this.whitened = LeastSquaresTargets.residuals(task, rows, loops, 1);
    for (int r = 0; r < rows.size(); r++) {
      loops.set(whitened[task.outputs()], r, 1);
    }
    factor.forward(whitened);
  }

  /**
   * The fit on the first rows alone, which needs no factor of its own.
   *
   * @param intercepts filled in, one for each output
   * @return each output's weight for each of those rows
   */
  A[] weights(int rows, double[] intercepts) {
    A ones = whitened[task.outputs()];
    A[] weights = loops.allocate(task.outputs(), rows);
    for (int k = 0; k < weights.length; k++) {
      intercepts[k] =
          task.fitIntercept()
              ? loops.dot(whitened[k], 0, ones, rows) / loops.dot(ones, 0, ones, rows)
              : 0;
      System.arraycopy(whitened[k], 0, weights[k], 0, rows);
      loops.addScaled(ones, -intercepts[k], weights[k], rows);
    }
    factor.leading(rows).backward(weights);
    return weights;
  }

  /** The same as a point over all the landmarks: each output's weights, and then its intercept. */
  double[][] point(int rows) {
    int width = factor.lower().length;
    double[] intercepts = new double[task.outputs()];
    A[] weights = weights(rows, intercepts);
    double[][] point = new double[weights.length][width + 1];
    for (int k = 0; k < point.length; k++) {
      loops.widen(weights[k], 0, point[k], 0, rows);
      point[k][width] = intercepts[k];
    }
    return point;
  }

  /** The objective at its minimum, over the penalty per unit of weight. */
  double leastObjective() {
    int rows = factor.lower().length;
    A ones = whitened[task.outputs()];
    double sum = 0;
    for (int k = 0; k < task.outputs(); k++) {
      double along = task.fitIntercept() ? loops.dot(whitened[k], 0, ones, rows) : 0;
      sum +=
          loops.dot(whitened[k], 0, whitened[k], rows)
              - along * along / loops.dot(ones, 0, ones, rows);
    }
    return Math.max(0, sum) / 2;
  }
}
