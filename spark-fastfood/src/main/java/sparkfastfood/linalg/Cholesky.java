package sparkfastfood.linalg;

import java.util.stream.IntStream;
import sparkfastfood.linalg.Matrices.Panel;
import sparkfastfood.numeric.Simd;

/**
 * L with L Lᵀ = A + shift I. Breeze's decomposition needs a system BLAS to be quick at these sizes;
 * this one runs on the library's own loops.
 */
public final class Cholesky {
  private static final int TILE = Matrices.TILE;

  private final double[][] lower;
  private final double shift;

  public Cholesky(double[][] lower, double shift) {
    this.lower = lower;
    this.shift = shift;
  }

  /** Raises the shift where rounding has left the matrix short of positive definite. */
  public static Cholesky of(double[][] matrix, double leastShift) {
    for (double shift = leastShift; shift > 0 && Double.isFinite(shift); shift *= 10) {
      double[][] lower = Matrices.copy(matrix);
      for (int i = 0; i < lower.length; i++) {
        lower[i][i] += shift;
      }
      if (factorInPlace(lower)) {
        return new Cholesky(lower, shift);
      }
    }
    throw new IllegalArgumentException(
        "The features' covariance overflowed. Scale the inputs, or use precision double.");
  }

  /** One tile of columns at a time: subtract the earlier columns' products, then solve. */
  private static boolean factorInPlace(double[][] a) {
    Panel<double[]> all = new Panel<>(a, 0);
    for (int first = 0; first < a.length; first += TILE) {
      int start = first;
      double[][] corner = new double[TILE][TILE];
      Matrices.addTile(Simd.doubles(), all, start, all, start, start, -1, a);
      for (int i = start; i < Math.min(a.length, start + TILE); i++) {
        if (!factorCornerRow(a[i], start, i - start, corner)) {
          return false;
        }
      }
      IntStream.range(start / TILE + 1, (a.length + TILE - 1) / TILE)
          .parallel()
          .forEach(
              tile -> {
                Matrices.addTile(Simd.doubles(), all, tile * TILE, all, start, start, -1, a);
                for (int i = tile * TILE; i < Math.min(a.length, (tile + 1) * TILE); i++) {
                  eliminate(a[i], start, TILE, corner);
                }
              });
    }
    return true;
  }

  /** Finishes a row of the diagonal tile, and adds it to that tile's transpose. */
  private static boolean factorCornerRow(double[] row, int start, int index, double[][] corner) {
    eliminate(row, start, index, corner);
    double pivot = row[start + index];
    for (int j = 0; j < index; j++) {
      corner[j][index] = row[start + j];
      pivot -= row[start + j] * row[start + j];
    }
    row[start + index] = Math.sqrt(pivot);
    corner[index][index] = row[start + index];
    return pivot > 0;
  }

  private static void eliminate(double[] row, int start, int columns, double[][] corner) {
    for (int j = 0; j < columns; j++) {
      double[] column = corner[j];
      double solved = row[start + j] / column[j];
      row[start + j] = solved;
      for (int k = j + 1; k < columns; k++) {
        row[start + k] -= solved * column[k];
      }
    }
  }

  public double shift() {
    return shift;
  }

  public double[][] lower() {
    return lower;
  }

  /** Replaces the start of each vector x with (L + extra I)⁻¹ x. */
  public void solve(double extra, double[]... vectors) {
    for (int i = 0; i < lower.length; i++) {
      for (double[] x : vectors) {
        x[i] = (x[i] - Simd.doubles().dot(lower[i], 0, x, i)) / (lower[i][i] + extra);
      }
    }
  }

  /** Replaces the start of each vector x with (L + extra I)⁻ᵀ x. */
  public void solveTransposed(double extra, double[]... vectors) {
    for (int i = lower.length - 1; i >= 0; i--) {
      for (double[] x : vectors) {
        x[i] /= lower[i][i] + extra;
        Simd.doubles().addScaled(lower[i], -x[i], x, i);
      }
    }
  }
}
