package sparkfastfood.numeric;

import org.jspecify.annotations.Nullable;

/**
 * The hot loops, over arrays of one precision. Code written against this interface serves both
 * precisions and both the SIMD and the scalar path. No loop allocates.
 *
 * @param <A> {@code double[]} or {@code float[]}
 */
public interface Loops<A> {
  /** The most lanes that a vector holds; some loops take only multiples of it. */
  int MAX_LANES = 16;

  /** The values that {@link #hadamard} takes at a time. */
  int HADAMARD_STEP = 4 * MAX_LANES;

  /** The rows that {@link #dots} and {@link #addCombination} work on at once. */
  int ROWS = 4;

  /** The columns of the block that {@link #dots} fills; 4 by 3 fits in 16 registers. */
  int COLUMNS = 3;

  /**
   * The rows of the tile that {@link #product} fills; with two vectors across it fits in 16
   * registers.
   */
  int TILE_ROWS = 6;

  /** Rounds a length up to whole vectors. */
  static int padded(int length) {
    return (length + MAX_LANES - 1) & -MAX_LANES;
  }

  /** The loops over batches, or null on the scalar path, where they would gain nothing. */
  @Nullable Lanes<A> lanes();

  int length(A array);

  double get(A array, int index);

  void set(A array, int index, double value);

  /** Sets every value to 0. */
  void clear(A array);

  A allocate(int length);

  A[] allocate(int rows, int length);

  /** The gap between 1 and the next number of this precision. */
  double epsilon();

  /** The values in this precision: the array itself for doubles, so it must not be changed. */
  A convert(double[] values);

  /** Sets {@code out[at + i] = scale * in[from + i]}. */
  void narrow(double[] in, int from, double scale, A out, int at, int length);

  /** Sets {@code out[at + i] = in[from + i]}. */
  void widen(A in, int from, double[] out, int at, int length);

  /** Adds {@code partial} to {@code total} and zeroes it. */
  void drain(A partial, double[] total, int length);

  /** Sets {@code out[j][column + r] = rows[r][j]}. */
  void setColumns(A[] rows, A[] out, int column, int length);

  /**
   * Multiplies {@code in[i]} by {@code diagonal[at + i]}, then applies the unnormalised Hadamard
   * transform to each run of {@code block} values. {@code in} may be {@code out}.
   *
   * @param length a multiple of {@code block} and of {@link #HADAMARD_STEP}
   * @param block a power of two, at least {@link #MAX_LANES}
   */
  void hadamard(A in, A diagonal, int at, A out, int length, int block);

  /** Sets {@code out[i] = in[order[at + i]]}. The length of {@code in} is a power of two. */
  void permute(A in, int[] order, int at, A out, int length);

  /**
   * With {@code u = in[i] * scale[at + i]}, writes {@code amplitude} times cos(2πu) to {@code
   * out[cosAt + i]} and times sin(2πu) to {@code out[sinAt + i]}. Angles kept in turns reduce
   * exactly, so for every finite u the error is under 5e-13 in double and 1e-6 in float.
   */
  void cosSin(A in, A scale, int at, double amplitude, A out, int cosAt, int sinAt, int length);

  /** Sets {@code out[outAt + i] = factor * family.value(degree, in[from + i])}. */
  void polynomial(
      A in, int from, Recurrence family, int degree, double factor, A out, int outAt, int length);

  /** The dot product of {@code left[from..]} and {@code right[0..]}. */
  double dot(A left, int from, A right, int length);

  /**
   * Sets {@code out[r * COLUMNS + c]} to the dot product of {@code left[i + r]} and {@code right[j
   * + c]} over the positions {@code from} to {@code to}, for a block of {@link #ROWS} by {@link
   * #COLUMNS}. Rows past the end of either matrix repeat its last.
   *
   * @param to {@code from} plus a multiple of {@link #MAX_LANES}
   * @param out of length {@link #MAX_LANES}
   */
  void dots(A[] left, int i, A[] right, int j, int from, int to, A out);

  /** Adds {@code factor * in[i]} to {@code out[i]}. */
  void addScaled(A in, double factor, A out, int length);

  /**
   * Adds {@code factors[r] * rows[r]} to {@code out} over the positions {@code from} to {@code to},
   * for {@link #ROWS} rows from {@code first} on.
   *
   * @param to {@code from} plus a multiple of {@link #MAX_LANES}
   */
  void addCombination(A[] rows, int first, double[] factors, A out, int from, int to);

  /** Sets {@code values[i] = (values[i] - centre) * scales[i]}. */
  void centreAndScale(A values, double centre, A scales, int length);

  /** The columns of the tile that {@link #product} fills. */
  int tileColumns();

  /**
   * Sets the tile's entry (r, c), by rows, to the sum over k of {@code left[r][from + k] * right[at
   * + k * tileColumns() + c]}.
   */
  void product(A[] left, int from, A right, int at, int depth, A tile);

  /**
   * Adds {@code factor} times a tile's first rows to as many rows of this precision, from {@code
   * top} and {@code at} on.
   */
  void addTile(A tile, int rows, double factor, A[] out, int top, int at);

  /** Sets {@code out[at + i * stride + r] = rows[top + r][from + i]}, for {@link #ROWS} rows. */
  void interleave(A[] rows, int top, int from, A out, int at, int stride, int length);

  /** Sets {@code out[at + i * stride] = in[from + i]}. */
  void spread(A in, int from, A out, int at, int stride, int length);

  /** The same for runs of values, each of which stays together. */
  void spreadRuns(A in, int from, int run, A out, int at, int stride, int length);

  /**
   * Adds {@code factor * in[from + i]} to {@code out[at + i]}, which has this precision or is of
   * doubles.
   */
  void addTo(A in, int from, double factor, Object out, int at, int length);

  /** Sets {@code out[c][r] = rows[top + r][left + c]}. */
  void getColumns(A[] rows, int top, int left, A[] out, int columns, int length);
}
