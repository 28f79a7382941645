package sparkfastfood.numeric;

/** The SplitMix64 generator as a hash. Saved hashed models depend on its exact values. */
public final class SplitMix64 {
  private SplitMix64() {}

  /** The generator's output number {@code position}, counting from 1, for the given seed. */
  public static long hash(long seed, long position) {
    long z = seed + position * 0x9e3779b97f4a7c15L;
    z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }
}
