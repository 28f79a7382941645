package sparkfastfood.learn.additive;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import sparkfastfood.model.additive.Curve;
import sparkfastfood.model.additive.Source;

/**
 * A basis for a curve's weights in which a ridge penalty favours smooth curves: a straight line,
 * cosines whose amplitude falls with their frequency, and the height for a missing number.
 *
 * @param shapes a row for each slot, and a column for each coefficient
 * @param kinds the kind of penalty of each coefficient
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record CurveBasis(double[][] shapes, Penalty[] kinds) {
  /**
   * A line of coefficient 1 rises this much from the first knot to the last: about four deviations.
   */
  private static final double RISE = 4;

  /** The prior on the shape of a curve. */
  enum Smoothness {
    STRAIGHT,
    SMOOTH,
    /** A trend, which is extrapolated, plus a random walk, which stays at its last level. */
    TIME
  }

  static CurveBasis of(Curve curve, Smoothness shape) {
    int knots = curve.knots().length;
    double[][] shapes = new double[curve.slots()][curve.slots()];
    Penalty[] kinds = new Penalty[curve.slots()];
    Arrays.fill(kinds, shape == Smoothness.TIME ? Penalty.DRIFT : Penalty.WIGGLE);
    boolean cyclic = curve.source().aspect() == Source.Aspect.TIME_OF_YEAR;
    kinds[0] = shape == Smoothness.TIME ? Penalty.TREND : Penalty.LINE;
    kinds[curve.missing()] = Penalty.CODE;
    shapes[curve.missing()][curve.missing()] = 1;
    for (int j = 0; j < (shape == Smoothness.STRAIGHT || knots == 2 ? 1 : knots); j++) {
      double level = height(curve, shape, cyclic, j, curve.level());
      for (int k = 0; k < knots; k++) {
        shapes[k][j] = height(curve, shape, cyclic, j, k) - level;
      }
    }
    shapes[curve.below()][0] = shape == Smoothness.TIME ? -RISE : 0;
    shapes[curve.above()][0] = shape == Smoothness.TIME ? RISE : 0;
    return new CurveBasis(shapes, kinds);
  }

  private static double height(Curve curve, Smoothness shape, boolean cyclic, int wave, int knot) {
    int knots = curve.knots().length;
    double share = curve.share(curve.knots()[knot]);
    if (cyclic) {
      int turns = (wave + 1) / 2;
      return wave == 0
          ? 0
          : StrictMath.sin(2 * Math.PI * turns * share + wave % 2 * Math.PI / 2) / turns;
    }
    double amplitude =
        shape == Smoothness.TIME
            ? Math.PI / (2 * knots * StrictMath.sin(Math.PI * wave / (2 * knots)))
            : StrictMath.pow(wave, -1.25);
    return wave == 0
        ? RISE * share
        : amplitude * StrictMath.cos(Math.PI * wave * (knot + 0.5) / knots);
  }

  /**
   * Beyond its knots a curve goes on as the gentler of two slopes, its overall one and that of its
   * last third, and stays level if they disagree.
   */
  static void extend(Curve curve, float[] weights, int first, int outputs) {
    int last = curve.knots().length - 1;
    int inner = Math.max(1, last / 3);
    for (int k = 0; k < outputs; k++) {
      int output = k;
      IntToDoubleFunction height = knot -> weights[(first + knot) * outputs + output];
      double overall = height.applyAsDouble(last) - height.applyAsDouble(0);
      double low =
          (height.applyAsDouble(inner) - height.applyAsDouble(0))
              / curve.share(curve.knots()[inner]);
      double high =
          (height.applyAsDouble(last) - height.applyAsDouble(last - inner))
              / (1 - curve.share(curve.knots()[last - inner]));
      weights[(first + curve.below()) * outputs + k] = (float) -gentler(overall, low);
      weights[(first + curve.above()) * outputs + k] = (float) gentler(overall, high);
    }
  }

  private static double gentler(double one, double other) {
    return !(one * other > 0) ? 0 : Math.abs(one) < Math.abs(other) ? one : other;
  }
}
