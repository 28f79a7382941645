package sparkfastfood.numeric;

/** Cosine and sine of angles in half turns, for doubles. See {@link Loops#cosSin}. */
final class ScalarDoubleTrig {
  // Minimax coefficients of sin(πf) and cos(πf) for |f| ≤ 1/2, by the power of f.
  static final double SIN_1 = 3.141592653588614;
  static final double SIN_3 = -5.1677127798736935;
  static final double SIN_5 = 2.550164032251749;
  static final double SIN_7 = -0.5992643838262205;
  static final double SIN_9 = 0.08214446069332251;
  static final double SIN_11 = -0.007362936969906612;
  static final double SIN_13 = 0.00044617723620385673;
  static final double COS_0 = 0.9999999999999981;
  static final double COS_2 = -4.934802200543689;
  static final double COS_4 = 4.058712126333492;
  static final double COS_6 = -1.335262766186496;
  static final double COS_8 = 0.2353305883672453;
  static final double COS_10 = -0.025806532293019206;
  static final double COS_12 = 0.0019278709749411403;
  static final double COS_14 = -0.00010041751800476976;

  /** Adding this rounds to a whole number, and leaves that number's parity in the lowest bit. */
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
    long amplitudeBits = Double.doubleToRawLongBits(amplitude);
    for (int i = from; i < to; i++) {
      double angle = in[i] * scale[at + i];
      if (Math.abs(angle) >= LARGEST_ANGLE) {
        angle -= 2 * Math.rint(angle / 2);
      }
      double rounded = angle + ROUNDER;
      double f = angle - (rounded - ROUNDER);
      double f2 = f * f;
      double f4 = f2 * f2;
      // Each half turn flips both signs, so the parity goes straight into the sign bit.
      double signed =
          Double.longBitsToDouble(amplitudeBits ^ (Double.doubleToRawLongBits(rounded) << 63));
      out[cosAt + i] =
          signed
              * (COS_0
                  + f2 * COS_2
                  + f4
                      * (COS_4
                          + f2 * COS_6
                          + f4 * (COS_8 + f2 * COS_10 + f4 * (COS_12 + f2 * COS_14))));
      out[sinAt + i] =
          signed
              * f
              * (SIN_1
                  + f2 * SIN_3
                  + f4 * (SIN_5 + f2 * SIN_7 + f4 * (SIN_9 + f2 * SIN_11 + f4 * SIN_13)));
    }
  }
}
