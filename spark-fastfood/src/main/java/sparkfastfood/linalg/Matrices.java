package sparkfastfood.linalg;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sparkfastfood.numeric.Loops;
import sparkfastfood.numeric.Simd;

/** Matrices held as arrays of rows. */
public final class Matrices {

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

  public static <A> A[] lowerTriangle(Loops<A> loops, int order) {
    A[] rows = loops.allocate(order, 0);
    Arrays.setAll(rows, i -> loops.allocate(i + 1));
    return rows;
  }

  public static double trace(double[][] lower) {
    return IntStream.range(0, lower.length).mapToDouble(i -> lower[i][i]).sum();
  }

  /** The transpose of a matrix's first rows and columns. */
  public static float[][] transpose(float[][] matrix, int rows, int columns) {
    float[][] transposed = new float[columns][rows];
    for (int top = 0; top < rows; top += Loops.MAX_LANES) {
      Simd.floats()
          .setColumns(
              Arrays.copyOfRange(matrix, top, Math.min(rows, top + Loops.MAX_LANES)),
              transposed,
              top,
              columns);
    }
    return transposed;
  }

  /** Takes a run of rows, from the first up to the second. */
  public interface RowRange {
    void accept(int from, int to);
  }

  /** Shares a matrix's rows among the cores, in runs long enough for matrix products. */
  public static void inRuns(int rows, RowRange task) {
    int run = 384;
    Cores.forEach(
        (rows + run - 1) / run, true, i -> task.accept(i * run, Math.min(rows, (i + 1) * run)));
  }
}
