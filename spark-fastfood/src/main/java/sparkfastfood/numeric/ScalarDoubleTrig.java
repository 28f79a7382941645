package sparkfastfood.numeric;

/**
 * Cosine and sine of angles in turns, for doubles.
 *
 * <p>With f the angle less its nearest whole number, -p(f)/q(f) is a minimax estimate of tan(πf),
 * and the half-angle formulas give both results from it. That takes half the coefficients of two
 * polynomials, so they all stay in registers, and it needs no quadrant logic.
 */
final class ScalarDoubleTrig {
  // By the power of f. The leading coefficient of p is 1.
  static final double P1 = -134.079543761661;
  static final double P3 = 170.08651624829835;
  static final double P5 = -37.00825896307334;
  static final double Q0 = 42.67884431426861;
  static final double Q2 = -194.54798950906292;
  static final double Q4 = 97.50966790803032;
  static final double Q6 = -8.716875599720465;

  /** Adding this and taking it away again rounds to a whole number. */
  static final double ROUNDER = 0x1.8p52;

  /** Rounding by addition holds for angles below this. */
  static final double LARGEST_ANGLE = 0x1p51;

  private ScalarDoubleTrig() {}

  static void cosSin(
      double[] in,
      double[] scale,
      int at,
      double amplitude,
      double[] out,
      int cosAt,
      int sinAt,
      int from,
      int to) {
    for (int i = from; i < to; i++) {
      double angle = in[i] * scale[at + i];
      double f =
          angle
              - (Math.abs(angle) < LARGEST_ANGLE ? (angle + ROUNDER) - ROUNDER : Math.rint(angle));
      double f2 = f * f;
      double p = (((f2 + P5) * f2 + P3) * f2 + P1) * f;
      double q = ((Q6 * f2 + Q4) * f2 + Q2) * f2 + Q0;
      double p2 = p * p;
      double ratio = -2 * amplitude / (q * q + p2);
      out[cosAt + i] = p2 * ratio + amplitude;
      out[sinAt + i] = p * q * ratio;
    }
  }
}
