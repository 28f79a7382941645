package sparkfastfood.benchmarks.paper;

import java.util.HashMap;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;

/** Minimises a costly function of a positive number. */
final class Search {
  private static final int MAX_STEPS = 16;

  /** A smaller relative gain is a plateau. */
  private static final double LEAST_GAIN = 1e-5;

  record SearchResult(double position, double value) {}

  private Search() {}

  /** Walks downhill by the given factor, and then by its square root. */
  static SearchResult from(double start, double factor, DoubleUnaryOperator function) {
    Map<Integer, Double> known = new HashMap<>();
    IntFunction<SearchResult> at =
        halves -> {
          double position = start * Math.pow(factor, halves / 2.0);
          return new SearchResult(
              position, known.computeIfAbsent(halves, unknown -> function.applyAsDouble(position)));
        };
    int best = 0;
    for (int step : new int[] {-2, 2, -1, 1}) {
      while (Math.abs(best) < 2 * MAX_STEPS
          && at.apply(best + step).value() < at.apply(best).value() * (1 - LEAST_GAIN)) {
        best += step;
      }
    }
    return at.apply(best);
  }
}
