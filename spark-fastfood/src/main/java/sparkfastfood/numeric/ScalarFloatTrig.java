package sparkfastfood.numeric;

/** Cosine and sine of angles in half turns, for floats. See {@link Loops#cosSin}. */
final class ScalarFloatTrig {
  // Minimax coefficients of sin(πf) and cos(πf) for |f| ≤ 1/2, by the power of f.
  static final float SIN_1 = 3.141582f;
  static final float SIN_3 = -5.167143f;
  static final float SIN_5 = 2.541899f;
  static final float SIN_7 = -0.5546362f;
  static final float COS_0 = 0.99999994f;
  static final float COS_2 = -4.934793f;
  static final float COS_4 = 4.058412f;
  static final float COS_6 = -1.3318802f;
  static final float COS_8 = 0.2196968f;

  /** Adding this rounds to a whole number, and leaves that number's parity in the lowest bit. */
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
    int amplitudeBits = Float.floatToRawIntBits(amplitude);
    for (int i = from; i < to; i++) {
      float angle = in[i] * scale[at + i];
      if (Math.abs(angle) >= LARGEST_ANGLE) {
        angle -= 2 * (float) Math.rint(angle / 2);
      }
      float rounded = angle + ROUNDER;
      float f = angle - (rounded - ROUNDER);
      float f2 = f * f;
      float f4 = f2 * f2;
      // Each half turn flips both signs, so the parity goes straight into the sign bit.
      float signed = Float.intBitsToFloat(amplitudeBits ^ (Float.floatToRawIntBits(rounded) << 31));
      out[cosAt + i] = signed * (COS_0 + f2 * COS_2 + f4 * (COS_4 + f2 * COS_6 + f4 * COS_8));
      out[sinAt + i] = signed * f * (SIN_1 + f2 * SIN_3 + f4 * (SIN_5 + f2 * SIN_7));
    }
  }
}
