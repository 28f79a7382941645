package sparkfastfood.learn.wide;

import java.util.ArrayList;
import java.util.List;
import sparkfastfood.linalg.Cores;
import sparkfastfood.numeric.Loops;
import sparkfastfood.numeric.Simd;
import sparkfastfood.solver.Differentiable;

/**
 * L-BFGS for millions of weights, under a convex loss. With a cheap pass, the two-loop recursion is
 * the hot loop, so its history is kept in floats and worked on in place. Breeze's takes ten times
 * as long there, and four times the memory.
 */
final class Lbfgs {
  static final int MEMORY = 8;
  private static final Loops<float[]> LOOPS = Simd.floats();
  private static final int MAX_SHORTENINGS = 12;

  /** So many are taken even past a time limit, which is enough to calibrate scores. */
  private static final int FEW_ITERATIONS = 8;

  /** A step, the change in the gradient that it made, and their product. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Update(float[] step, float[] change, double curvature) {}

  private Lbfgs() {}

  /** Stops early once two iterations running each gain less than the tolerated share. */
  static double[] minimise(
      Differentiable function, double[] start, int iterations, double tolerance) {
    int length = start.length;
    List<Update> history = new ArrayList<>();
    double[] point = start.clone();
    double[] gradient = new double[length];
    double value = function.evaluate(point, gradient);
    for (int iteration = 0, idle = 0;
        iteration < iterations
            && idle < 2
            && (iteration < FEW_ITERATIONS || !Cores.isOutOfTime("the linear model's solve"));
        iteration++) {
      Cores.checkCancelled();
      float[] before = LOOPS.convert(gradient);
      float[] uphill = inverseHessianTimes(history, before.clone());
      double descent = LOOPS.dot(uphill, 0, before, length);
      double[] next = new double[length];
      double size = history.isEmpty() ? value / descent / 4 : 1;
      double nextValue = Double.NaN;
      for (int tries = 0; descent > 0 && tries < MAX_SHORTENINGS; tries++) {
        System.arraycopy(point, 0, next, 0, length);
        LOOPS.addTo(uphill, 0, -size, next, 0, length);
        nextValue = function.evaluate(next, gradient);
        if (nextValue <= value - 1e-4 * size * descent) {
          break;
        }
        // To the minimum of the parabola through what is known, within limits.
        double share = size * descent / (2 * (nextValue - value + size * descent));
        size *= share > 0.01 ? Math.min(0.5, share) : 0.01;
      }
      if (!(nextValue < value)) {
        break;
      }
      float[] step = new float[length];
      LOOPS.addScaled(uphill, -size, step, length);
      float[] change = LOOPS.convert(gradient);
      LOOPS.addScaled(before, -1, change, length);
      double curvature = LOOPS.dot(step, 0, change, length);
      if (curvature > 0) {
        history.add(new Update(step, change, curvature));
        history.subList(0, Math.max(0, history.size() - MEMORY)).clear();
      }
      idle = value - nextValue < tolerance * nextValue ? idle + 1 : 0;
      point = next;
      value = nextValue;
    }
    return point;
  }

  private static float[] inverseHessianTimes(List<Update> history, float[] vector) {
    if (history.isEmpty()) {
      return vector;
    }
    int length = vector.length;
    double[] shares = new double[history.size()];
    for (int i = shares.length - 1; i >= 0; i--) {
      shares[i] = LOOPS.dot(history.get(i).step, 0, vector, length) / history.get(i).curvature;
      LOOPS.addScaled(history.get(i).change, -shares[i], vector, length);
    }
    Update last = history.get(shares.length - 1);
    float[] result = new float[length];
    LOOPS.addScaled(
        vector, last.curvature / LOOPS.dot(last.change, 0, last.change, length), result, length);
    for (int i = 0; i < shares.length; i++) {
      double back = LOOPS.dot(history.get(i).change, 0, result, length) / history.get(i).curvature;
      LOOPS.addScaled(history.get(i).step, shares[i] - back, result, length);
    }
    return result;
  }
}
