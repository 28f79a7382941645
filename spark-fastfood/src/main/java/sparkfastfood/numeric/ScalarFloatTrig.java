package sparkfastfood.numeric;

/**
 * Cosine and sine of angles in turns, for floats.
 *
 * <p>With f the angle less its nearest whole number, -p(f)/q(f) is a minimax estimate of tan(πf),
 * and the half-angle formulas give both results from it. That takes half the coefficients of two
 * polynomials, so they all stay in registers, and it needs no quadrant logic.
 */
final class ScalarFloatTrig {
  /** Whether this is the 64-bit twin, whose polynomials take one more term each. */
  static final boolean WIDE = Float.BYTES == Long.BYTES;

  // From the highest power of f down. The leading coefficient of p is 1.
  static final float PA = (float) (WIDE ? -37.00825896307334 : -10.033952);
  static final float PB = (float) (WIDE ? 170.08651624829835 : 9.064909);
  static final float PC = (float) -134.079543761661;
  static final float QA = (float) (WIDE ? -8.716875599720465 : -4.5793343);
  static final float QB = (float) (WIDE ? 97.50966790803032 : 12.686632);
  static final float QC = (float) (WIDE ? -194.54798950906292 : -2.88545);
  static final float QD = (float) 42.67884431426861;

  /** Adding this and taking it away again rounds to a whole number. */
  static final float ROUNDER = (float) (WIDE ? 0x1.8p52 : 0x1.8p23);

  /** Rounding by addition holds for angles below this. */
  static final float LARGEST_ANGLE = ROUNDER / 3;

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
      float p = (f2 + PA) * f2 + PB;
      float q = (QA * f2 + QB) * f2 + QC;
      if (WIDE) {
        p = p * f2 + PC;
        q = q * f2 + QD;
      }
      p *= f;
      float p2 = p * p;
      float ratio = -2 * amplitude / (q * q + p2);
      out[cosAt + i] = p2 * ratio + amplitude;
      out[sinAt + i] = p * q * ratio;
    }
  }
}
