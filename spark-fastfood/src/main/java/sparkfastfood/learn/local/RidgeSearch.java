package sparkfastfood.learn.local;

import java.util.function.DoubleUnaryOperator;
import sparkfastfood.learn.holdout.LineSearch;

/**
 * Finds the ridge penalty of least validation loss. The penalty is on the sum of the squared
 * errors, for features of unit norm and weights of about 1, so one range suits every problem.
 */
public record RidgeSearch(double ridge, double loss) {
  private static final double STEP = 4;
  private static final double LEAST = 5e-4;
  private static final double MOST = 300;

  /** A smaller relative gain ends a search, for a penalty or for a length scale. */
  public static final double LEAST_GAIN = 1e-3;

  /** Walks downhill over powers of four, from the one nearest to the start. */
  public static RidgeSearch from(double start, DoubleUnaryOperator lossAt) {
    LineSearch.Minimum best =
        LineSearch.from(
            (int) Math.round(Math.log(start) / Math.log(STEP)),
            LEAST_GAIN,
            step -> {
              double ridge = Math.pow(STEP, step);
              return ridge < LEAST || ridge > MOST
                  ? Double.POSITIVE_INFINITY
                  : lossAt.applyAsDouble(ridge);
            });
    return new RidgeSearch(Math.pow(STEP, best.position()), best.value());
  }
}
