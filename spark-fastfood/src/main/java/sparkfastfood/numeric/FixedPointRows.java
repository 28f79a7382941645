package sparkfastfood.numeric;

/**
 * A matrix in 16 bits a value. Its product with one vector takes as long as the matrix takes to
 * read, so half the bytes are twice as quick, and more where they then fit in the cache.
 * Thread-safe.
 *
 * @param pairs row after row; an int holds a value of the row's first half in its upper bits, and
 *     the matching value of its second half in its lower bits
 * @param steps for each row, what a value of 1 stands for
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record FixedPointRows(int[] pairs, double[] steps, int width) {
  /** Reading so many parts of the matrix side by side keeps more loads from memory in flight. */
  private static final int STREAMS = 4;

  /** Every value is 0. */
  public FixedPointRows(int rows, int width) {
    this(new int[Math.multiplyExact(rows, half(width))], new double[rows], width);
  }

  private static int half(int width) {
    return (width + 1) / 2;
  }

  /** Rounds each value by at most 1/65,534 of the row's largest. */
  public void set(int row, double[] values) {
    double largest = Double.MIN_NORMAL;
    for (double value : values) {
      largest = Math.max(largest, Math.abs(value));
    }
    double step = largest / Short.MAX_VALUE;
    int half = half(width);
    for (int i = 0; i < half; i++) {
      int second = half + i < width ? (int) Math.rint(values[half + i] / step) : 0;
      pairs[row * half + i] = (int) Math.rint(values[i] / step) << Short.SIZE | (second & 0xffff);
    }
    steps[row] = step;
  }

  public double[] get(int row) {
    double[] values = new double[width];
    int half = half(width);
    for (int i = 0; i < half; i++) {
      values[i] = steps[row] * (pairs[row * half + i] >> Short.SIZE);
    }
    for (int i = half; i < width; i++) {
      values[i] = steps[row] * (short) pairs[row * half + i - half];
    }
    return values;
  }

  /** Sets {@code out[r]} to row r's dot product with the vector, for the first rows. */
  public void times(double[] vector, double[] out, int rows) {
    int half = half(width);
    float[] first = new float[half];
    float[] second = new float[half];
    Simd.floats().narrow(vector, 0, 1, first, 0, half);
    Simd.floats().narrow(vector, half, 1, second, 0, width - half);
    ShortPairs loop = Simd.shortPairs();
    int stride = (rows + STREAMS - 1) / STREAMS;
    for (int start = 0; start < stride; start++) {
      for (int r = start; r < rows; r += stride) {
        out[r] = steps[r] * loop.dot(pairs, r * half, first, second, 0);
      }
    }
  }
}
