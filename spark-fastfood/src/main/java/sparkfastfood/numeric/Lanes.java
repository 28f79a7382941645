package sparkfastfood.numeric;

/**
 * The hot loops over a batch that holds one row in each SIMD lane: value j of row r is at {@code j
 * * count() + r}. Rows never meet, so no loop needs a shuffle or a gather. Positions and lengths
 * here count values of a row, not array elements.
 *
 * @param <A> the array type of the precision
 */
public interface Lanes<A> {
  /** The rows in a batch. */
  int count();

  /** Angles from this size on cannot be given to {@link #waves}. */
  double largestAngle();

  /**
   * Takes as value j the one at array element {@code sources[at + j]} of {@code in}, times {@code
   * diagonal[at + j]}, and applies the unnormalised Hadamard transform to each run of {@code
   * block}.
   *
   * @param block a power of two, at least 8
   */
  void hadamard(A in, int[] sources, A diagonal, int at, A out, int length, int block);

  /**
   * Multiplies each row by {@code length} rows of a matrix, from {@code first} on. Writes whole
   * eights.
   */
  void multiply(A matrix, int first, int length, int width, A in, A out);

  /** As {@link Loops#cosSin}. */
  void waves(A in, A scale, int at, double amplitude, A out, int cosAt, int sinAt, int length);

  /**
   * Takes from the waves of each angle t, as {@link #waves} left them, the first term of their
   * series: row r's cosine loses {@code factors[r]}, and its sine that times t in radians.
   */
  void subtractLowTerms(A in, A scale, int at, A factors, A out, int cosAt, int sinAt, int length);

  /** Sets {@code out[j][column + r]} to value j of row r. */
  void copyColumns(A rows, A[] out, int column, int length);

  /** Adds to {@code sums[r]} the dot product of row r and the weights, over the given values. */
  void addDots(A rows, A weights, int from, int length, A sums);

  /** Adds {@code factors[r]} times row r to row r of {@code sums}. */
  void addScaled(A rows, A factors, A sums, int length);

  /** Adds all the rows to {@code total}, and zeroes them. */
  void drain(A rows, double[] total);
}
