package sparkfastfood.projection;

import sparkfastfood.numeric.Loops;

/** The size of a projection: from {@code inputWidth} numbers to {@code count} directions. */
public record Shape(int inputWidth, int count) {
  private static final int MIN_DIMENSION = 16;

  /** Small blocks are worked on together, as many as sit in the first-level cache. */
  private static final int MIN_TILE = 512;

  /** D: the input width padded to a power of two. It never depends on the CPU. */
  public static int dimension(int inputWidth) {
    return Math.max(MIN_DIMENSION, Integer.highestOneBit(inputWidth - 1) << 1);
  }

  public int dimension() {
    return dimension(inputWidth);
  }

  /** The count, rounded up to whole blocks of D and whole steps of the transform. */
  int paddedCount() {
    int step = Math.max(dimension(), Loops.HADAMARD_STEP);
    return (count + step - 1) & -step;
  }

  /** How many directions a tile of whole blocks holds. */
  int tile() {
    return Math.max(MIN_TILE, dimension());
  }
}
