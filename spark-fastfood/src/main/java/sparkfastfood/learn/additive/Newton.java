package sparkfastfood.learn.additive;

import java.util.function.UnaryOperator;
import sparkfastfood.linalg.Cores;
import sparkfastfood.model.Loss;
import sparkfastfood.numeric.Loops;
import sparkfastfood.numeric.Simd;

/**
 * Newton's method for an additive fit. Each step is solved by preconditioned conjugate gradients,
 * for all the folds at once, and each iteration is one pass over the rows.
 */
final class Newton {
  private static final Loops<float[]> LOOPS = Simd.floats();

  /** No coefficient moves further in one step, where the loss is not quadratic. */
  private static final float LONGEST_STEP = 8;

  /** A step takes this many passes even past a time limit. */
  private static final int LEAST_PASSES = 4;

  private final Coefficients fit;
  private final DesignRows rows;
  private final float[] ridges;
  private final float[] downhill;
  private final UnaryOperator<float[]> preconditioner;
  private final double loss;

  /** Takes one pass, for the gradient at the current coefficients. */
  Newton(Coefficients fit, DesignRows rows) {
    this.fit = fit;
    this.rows = rows;
    this.ridges = fit.ridges();
    float[] sums = rows.gradient(fit.toWeights(fit.values));
    this.loss = sums[sums.length - 1] / 2;
    this.downhill = new float[ridges.length];
    LOOPS.addScaled(penalised(fit.fromWeights(sums), fit.values), -1, downhill, downhill.length);
    this.preconditioner = fit.preconditioner(sums, ridges);
  }

  /** Steps until one gains less than a share of the loss. */
  static void minimise(Coefficients fit, DesignRows rows, int maxPasses, double tolerance) {
    minimise(
        fit, rows, maxPasses, maxPasses / (fit.task.loss() == Loss.SQUARED ? 2 : 5), tolerance);
  }

  /** The same, with at most {@code length} iterations of conjugate gradients in a step. */
  static void minimise(
      Coefficients fit, DesignRows rows, int maxPasses, int length, double tolerance) {
    for (int passes = 0; passes < maxPasses; passes += length) {
      if (new Newton(fit, rows).step(length, tolerance) < 10 * tolerance) {
        return;
      }
    }
  }

  /** Half the sum of the rows' squared gradients, which for the squared loss is that loss. */
  double loss() {
    return loss;
  }

  float[] ridges() {
    return ridges;
  }

  private float[] penalised(float[] gradient, float[] point) {
    for (int i = 0; i < gradient.length; i++) {
      gradient[i] += ridges[i] * point[i];
    }
    return gradient;
  }

  private float[] hessianTimes(float[] direction) {
    return penalised(fit.fromWeights(rows.hessianTimes(fit.toWeights(direction))), direction);
  }

  /** Moves the fit, and returns the share of the loss that this should gain. */
  double step(int maxPasses, double tolerance) {
    float[] step = new float[downhill.length];
    double gain = solve(downhill.clone(), step, maxPasses, tolerance * loss);
    for (int i = 0; fit.task.loss() != Loss.SQUARED && i < step.length; i++) {
      step[i] =
          step[i] > LONGEST_STEP ? LONGEST_STEP : step[i] < -LONGEST_STEP ? -LONGEST_STEP : step[i];
    }
    LOOPS.addScaled(step, 1, fit.values, step.length);
    return loss > 0 ? gain / loss : 0;
  }

  /** Improves x as a solution of Hessian times x = target. Overwrites the target. */
  void approach(float[] target, float[] x, int maxPasses) {
    LOOPS.addScaled(hessianTimes(x), -1, target, target.length);
    solve(target, x, maxPasses, 0);
  }

  private double solve(float[] residual, float[] x, int maxPasses, double leastGain) {
    int length = x.length;
    float[] direction = preconditioner.apply(residual);
    double square = LOOPS.dot(residual, 0, direction, length);
    double total = 0;
    double last = Double.POSITIVE_INFINITY;
    for (int pass = 0; pass < maxPasses && square > 0; pass++) {
      float[] change = hessianTimes(direction);
      double size = square / LOOPS.dot(direction, 0, change, length);
      if (!(size > 0 && size < Float.MAX_VALUE)) {
        break;
      }
      LOOPS.addScaled(direction, size, x, length);
      double gain = size * square / 2;
      total += gain;
      if (gain + last < Math.max(leastGain, 1e-5 * total)
          || (pass >= LEAST_PASSES && Cores.isOutOfTime("the additive model's solve"))) {
        break;
      }
      last = gain;
      LOOPS.addScaled(change, -size, residual, length);
      float[] next = preconditioner.apply(residual);
      double nextSquare = LOOPS.dot(residual, 0, next, length);
      LOOPS.addScaled(direction, nextSquare / square, next, length);
      direction = next;
      square = nextSquare;
    }
    return total;
  }
}
