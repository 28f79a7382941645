package sparkfastfood.numeric;

/** The hot loop of {@link FixedPointRows}, in plain Java. */
class ShortPairs {
  /**
   * Sums the upper half of {@code pairs[at + i]} times {@code upper[i]}, and its lower half times
   * {@code lower[i]}, for i from {@code from} on.
   */
  float dot(int[] pairs, int at, float[] upper, float[] lower, int from) {
    float upperSum = 0;
    float lowerSum = 0;
    for (int i = from; i < upper.length; i++) {
      upperSum += (float) (pairs[at + i] >> Short.SIZE) * upper[i];
      lowerSum += (short) pairs[at + i] * lower[i];
    }
    return upperSum + lowerSum;
  }
}
