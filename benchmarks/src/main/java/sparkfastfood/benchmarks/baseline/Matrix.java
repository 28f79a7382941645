package sparkfastfood.benchmarks.baseline;

import breeze.linalg.DenseMatrix;
import breeze.linalg.DenseMatrix$mcD$sp;
import breeze.linalg.operators.HasOps$;
import dev.ludovic.netlib.blas.BLAS;
import dev.ludovic.netlib.lapack.LAPACK;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.netlib.util.intW;

/** A Breeze matrix of doubles, with names for the operations that Scala finds implicitly. */
public record Matrix(DenseMatrix$mcD$sp breeze) implements Serializable {
  public static Matrix zeros(int rows, int columns) {
    return of(rows, new double[Math.multiplyExact(rows, columns)]);
  }

  /** Shares the values, which run down each column in turn. */
  public static Matrix of(int rows, double[] values) {
    return new Matrix(new DenseMatrix$mcD$sp(rows, values.length / rows, values));
  }

  public static Matrix ofColumns(List<double[]> columns) {
    int rows = columns.get(0).length;
    Matrix matrix = zeros(rows, columns.size());
    for (int j = 0; j < columns.size(); j++) {
      System.arraycopy(columns.get(j), 0, matrix.values(), j * rows, rows);
    }
    return matrix;
  }

  public int rows() {
    return breeze.rows();
  }

  public int columns() {
    return breeze.cols();
  }

  public double[] values() {
    return breeze.data();
  }

  public double[] column(int j) {
    return Arrays.copyOfRange(values(), j * rows(), (j + 1) * rows());
  }

  public Matrix times(Matrix right) {
    return multiply(breeze, right.breeze);
  }

  public Matrix transposeTimes(Matrix right) {
    return multiply(transposed(), right.breeze);
  }

  public Matrix timesTranspose(Matrix right) {
    return multiply(breeze, right.transposed());
  }

  private DenseMatrix<Object> transposed() {
    return new DenseMatrix$mcD$sp(columns(), rows(), values(), 0, rows(), true);
  }

  private static Matrix multiply(DenseMatrix<Object> left, DenseMatrix<Object> right) {
    return new Matrix(
        (DenseMatrix$mcD$sp) HasOps$.MODULE$.impl_OpMulMatrix_DMD_DMD_eq_DMD().apply(left, right));
  }

  // Breeze has no symmetric product, triangular solve or partial eigendecomposition, and its
  // Cholesky first walks the matrix across its stride. So these call the BLAS beneath it.

  /** Adds X Xᵀ to this matrix's lower triangle. */
  public void addOuterProducts(Matrix x) {
    BLAS.getInstance()
        .dsyrk("L", "N", rows(), x.columns(), 1, x.values(), rows(), 1, values(), rows());
  }

  /** L with L Lᵀ = this + shift I, from the lower triangle; empty if rounding leaves none. */
  Optional<Matrix> cholesky(double shift) {
    double[] factor = values().clone();
    for (int i = 0; i < rows(); i++) {
      factor[i * (rows() + 1)] += shift;
    }
    intW status = new intW(0);
    LAPACK.getInstance().dpotrf("L", rows(), factor, rows(), status);
    return status.val == 0 ? Optional.of(of(rows(), factor)) : Optional.empty();
  }

  /** Replaces B with L⁻¹ B, for this lower triangle L, and returns it. */
  Matrix solve(Matrix b) {
    return solve("N", b);
  }

  /** The same with L⁻ᵀ. */
  Matrix solveTransposed(Matrix b) {
    return solve("T", b);
  }

  private Matrix solve(String transpose, Matrix b) {
    BLAS.getInstance()
        .dtrsm(
            "L", "L", transpose, "N", rows(), b.columns(), 1, values(), rows(), b.values(), rows());
    return b;
  }

  /** Replaces this lower triangle with its eigenvectors, and returns the eigenvalues, ascending. */
  public double[] diagonalise() {
    int order = rows();
    double[] eigenvalues = new double[order];
    double[] work = new double[1 + 6 * order + 2 * order * order];
    int[] indices = new int[3 + 5 * order];
    intW status = new intW(0);
    LAPACK
        .getInstance()
        .dsyevd(
            "V",
            "L",
            order,
            values(),
            order,
            eigenvalues,
            work,
            work.length,
            indices,
            indices.length,
            status);
    if (status.val != 0) {
      throw new IllegalStateException(
          "The eigendecomposition failed with status " + status.val + ".");
    }
    return eigenvalues;
  }
}
