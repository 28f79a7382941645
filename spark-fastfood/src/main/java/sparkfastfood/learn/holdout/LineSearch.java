package sparkfastfood.learn.holdout;

import java.util.HashMap;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import sparkfastfood.linalg.Cores;

/** Finds the minimum of a costly function by walking downhill over the integers. */
public final class LineSearch {
  private static final int MAX_STEPS = 12;

  /** A smaller relative gain is a plateau, not worth another step. */
  private static final double LEAST_GAIN = 1e-4;

  /**
   * Where the walk ended.
   *
   * @param position between the integers, from a parabola through the best and its neighbours
   */
  public record Minimum(double position, double value) {}

  private LineSearch() {}

  public static Minimum from(int start, IntToDoubleFunction function) {
    return from(start, LEAST_GAIN, function);
  }

  public static Minimum from(int start, double leastGain, IntToDoubleFunction function) {
    Map<Integer, Double> known = new HashMap<>();
    IntToDoubleFunction value = at -> known.computeIfAbsent(at, function::applyAsDouble);
    int best = start;
    for (int direction : new int[] {-1, 1}) {
      while (Math.abs(best - start) < MAX_STEPS
          && !(known.size() > 3 && Cores.isOutOfTime("the tuning"))
          && value.applyAsDouble(best) * (1 - leastGain) > value.applyAsDouble(best + direction)) {
        best += direction;
      }
    }
    double below = value.applyAsDouble(best - 1);
    double least = value.applyAsDouble(best);
    double above = value.applyAsDouble(best + 1);
    double curvature = below - 2 * least + above;
    boolean bracketed =
        Double.isFinite(curvature) && curvature > 0 && least <= Math.min(below, above);
    return new Minimum(bracketed ? best + (below - above) / (2 * curvature) : best, least);
  }
}
