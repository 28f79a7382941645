package sparkfastfood.numeric;

/**
 * Cosine and sine of angles in turns, for floats.
 *
 * <p>With f the angle less its nearest whole number, -p(f)/q(f) is a minimax estimate of tan(πf),
 * and the half-angle formulas give both results from it. That takes half the coefficients of two
 * polynomials, so they all stay in registers, and it needs no quadrant logic.
 */
final class ScalarFloatTrig {
  // By the power of f. The leading coefficient of p is 1.
  static final float P1 = 9.064909f;
  static final float P3 = -10.033952f;
  static final float Q0 = -2.88545f;
  static final float Q2 = 12.686632f;
  static final float Q4 = -4.5793343f;

  /** Adding this and taking it away again rounds to a whole number. */
  static final float ROUNDER = 0x1.8p23f;

  /** Rounding by addition holds for angles below this. */
  static final float LARGEST_ANGLE = 0x1p22f;

  private ScalarFloatTrig() {}

  static void cosSin(
      float[] in,
      float[] scale,
      int at,
      float amplitude,
      float[] out,
      int cosAt,
      int sinAt,
      int from,
      int to) {
    for (int i = from; i < to; i++) {
      float angle = in[i] * scale[at + i];
      float f =
          angle
              - (Math.abs(angle) < LARGEST_ANGLE
                  ? (angle + ROUNDER) - ROUNDER
                  : (float) Math.rint(angle));
      float f2 = f * f;
      float p = ((f2 + P3) * f2 + P1) * f;
      float q = (Q4 * f2 + Q2) * f2 + Q0;
      float p2 = p * p;
      float ratio = -2 * amplitude / (q * q + p2);
      out[cosAt + i] = p2 * ratio + amplitude;
      out[sinAt + i] = p * q * ratio;
    }
  }
}
