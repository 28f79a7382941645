package sparkfastfood.linalg;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sparkfastfood.numeric.Loops;

/** Matrices held as arrays of rows. */
public final class Matrices {
  /** The side of a tile of products, whose rows stay in the second-level cache. */
  public static final int TILE = 48;

  /** Rows are taken in runs this long, so that four of them stay in the first-level cache. */
  private static final int RUN = 768;

  private Matrices() {}

  public static double[] flatten(double[][] rows) {
    double[] flat = new double[Stream.of(rows).mapToInt(row -> row.length).sum()];
    int at = 0;
    for (double[] row : rows) {
      System.arraycopy(row, 0, flat, at, row.length);
      at += row.length;
    }
    return flat;
  }

  public static double[][] rows(double[] flat, int count, int length) {
    double[][] rows = new double[count][];
    Arrays.setAll(rows, i -> Arrays.copyOfRange(flat, i * length, (i + 1) * length));
    return rows;
  }

  public static double[][] copy(double[][] rows) {
    return Stream.of(rows).map(double[]::clone).toArray(double[][]::new);
  }

  /** A symmetric or triangular matrix of zeros: row i has i + 1 entries. */
  public static double[][] lowerTriangle(int order) {
    double[][] rows = new double[order][];
    Arrays.setAll(rows, i -> new double[i + 1]);
    return rows;
  }

  /** The inverse of {@link #flatten} for a lower triangle. */
  public static double[][] lowerTriangle(double[] flat, int order) {
    double[][] rows = new double[order][];
    Arrays.setAll(rows, i -> Arrays.copyOfRange(flat, i * (i + 1) / 2, (i + 1) * (i + 2) / 2));
    return rows;
  }

  public static double trace(double[][] lower) {
    return IntStream.range(0, lower.length).mapToDouble(i -> lower[i][i]).sum();
  }

  /** Consecutive rows of a matrix: row {@code first + i} of the whole is {@code rows[i]}. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Panel<A>(A[] rows, int first) {}

  /** Adds to a lower triangle the dot products of one panel's rows with another's. */
  public static <A> void addProducts(
      Loops<A> loops,
      Panel<A> left,
      Panel<A> right,
      int length,
      double[][] lower,
      boolean parallel) {
    int tiles = (left.rows.length + TILE - 1) / TILE;
    // Long and short rows of tiles alternate, so that each thread gets the same work.
    IntStream order = IntStream.range(0, tiles).map(t -> t % 2 == 0 ? t / 2 : tiles - 1 - t / 2);
    (parallel ? order.parallel() : order)
        .forEach(
            tile -> {
              int i = tile * TILE;
              for (int j = 0;
                  j < right.rows.length && right.first + j < left.first + i + TILE;
                  j += TILE) {
                addTile(loops, left, i, right, j, length, 1, lower);
              }
            });
  }

  /** The same for one tile, whose corner is at the panels' rows {@code top} and {@code start}. */
  public static <A> void addTile(
      Loops<A> loops,
      Panel<A> left,
      int top,
      Panel<A> right,
      int start,
      int length,
      double factor,
      double[][] lower) {
    A products = loops.allocate(Loops.MAX_LANES);
    double[] block = new double[Loops.ROWS * Loops.COLUMNS];
    int bottom = Math.min(top + TILE, left.rows.length);
    int end = Math.min(start + TILE, right.rows.length);
    for (int from = 0; from < length; from += RUN) {
      for (int i = top; i < bottom; i += Loops.ROWS) {
        for (int j = start; j < end; j += Loops.COLUMNS) {
          loops.dots(left.rows, i, right.rows, j, from, Math.min(length, from + RUN), products);
          loops.widen(products, 0, block, 0, block.length);
          for (int r = 0; r < Math.min(Loops.ROWS, bottom - i); r++) {
            double[] row = lower[left.first + i + r];
            int column = right.first + j;
            int columns = Math.min(Math.min(Loops.COLUMNS, end - j), row.length - column);
            for (int c = 0; c < columns; c++) {
              row[column + c] += factor * block[r * Loops.COLUMNS + c];
            }
          }
        }
      }
    }
  }
}
