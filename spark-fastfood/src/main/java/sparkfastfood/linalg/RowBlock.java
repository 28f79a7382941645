package sparkfastfood.linalg;

import java.util.Arrays;
import java.util.stream.IntStream;
import sparkfastfood.numeric.Loops;

/**
 * A few rows of features, and their products with several vectors. Both products go a run of
 * columns at a time, so that each vector is read from memory once for all the rows. Not
 * thread-safe.
 */
public final class RowBlock<A> {
  public static final int MAX_ROWS = 4 * Loops.ROWS;

  /** A run of every row and of a dozen vectors stays in the second-level cache. */
  private static final int RUN = 1024;

  /** Even a few rows longer than this would leave that cache. */
  private static final int LONG_ROW = 1 << 15;

  private final Loops<A> loops;
  private final int length;
  private final A[] rows;
  private final A products;
  private final double[] block = new double[Loops.ROWS * Loops.COLUMNS];

  /** The vectors must be padded as the rows are, to whole SIMD vectors. */
  public RowBlock(Loops<A> loops, int width, int vectors) {
    this.loops = loops;
    this.length = Loops.padded(width);
    // With one vector there is little to reread, and fewer rows stay in a nearer cache.
    this.rows = loops.allocate(vectors > 1 ? MAX_ROWS : length > LONG_ROW ? 1 : Loops.ROWS, length);
    this.products = loops.allocate(Loops.MAX_LANES);
  }

  public int size() {
    return rows.length;
  }

  public A[] rows() {
    return rows;
  }

  public A row(int r) {
    return rows[r];
  }

  /** Sets {@code out[k][r]} to the dot product of vector k and row r. */
  public void multiply(A[] vectors, double[][] out) {
    if (vectors.length == 1) {
      for (int r = 0; r < rows.length; r++) {
        out[0][r] = loops.dot(rows[r], 0, vectors[0], length);
      }
      return;
    }
    for (double[] dots : out) {
      Arrays.fill(dots, 0);
    }
    for (int from = 0; from < length; from += RUN) {
      for (int top = 0; top < rows.length; top += Loops.ROWS) {
        for (int first = 0; first < vectors.length; first += Loops.COLUMNS) {
          loops.dots(rows, top, vectors, first, from, Math.min(length, from + RUN), products);
          addProducts(top, first, out);
        }
      }
    }
  }

  private void addProducts(int top, int first, double[][] out) {
    loops.widen(products, 0, block, 0, block.length);
    for (int k = first; k < Math.min(out.length, first + Loops.COLUMNS); k++) {
      for (int r = 0; r < Loops.ROWS; r++) {
        out[k][top + r] += block[r * Loops.COLUMNS + k - first];
      }
    }
  }

  /** Adds {@code factors[k][r]} times row r to sum k, for every row. */
  public void addCombinations(double[][] factors, A[] sums) {
    if (rows.length == 1) {
      IntStream.range(0, sums.length)
          .forEach(k -> loops.addScaled(rows[0], factors[k][0], sums[k], length));
      return;
    }
    int run = sums.length == 1 ? length : RUN;
    for (int from = 0; from < length; from += run) {
      for (int top = 0; top < rows.length; top += Loops.ROWS) {
        for (int k = 0; k < sums.length; k++) {
          loops.addCombination(rows, top, factors[k], sums[k], from, Math.min(length, from + run));
        }
      }
    }
  }
}
