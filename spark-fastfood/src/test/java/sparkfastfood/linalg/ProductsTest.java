package sparkfastfood.linalg;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sparkfastfood.numeric.Loops;
import sparkfastfood.numeric.Simd;

/** Against Commons Math, at sizes that leave part of a tile, a strip and a run over. */
class ProductsTest {
  private static double[][] matrix(int rows, int columns) {
    Random random = new Random(rows * 1000L + columns);
    return Stream.generate(() -> random.doubles(columns, -1, 1).toArray())
        .limit(rows)
        .toArray(double[][]::new);
  }

  private static <A> A[] convert(Loops<A> loops, RealMatrix matrix) {
    A[] rows = loops.allocate(matrix.getRowDimension(), 0);
    Arrays.setAll(rows, i -> loops.convert(matrix.getRow(i)));
    return rows;
  }

  private static <A> void assertClose(
      Loops<A> loops, RealMatrix expected, A[] found, double tolerance) {
    for (int i = 0; i < found.length; i++) {
      double[] row = new double[expected.getColumnDimension()];
      loops.widen(found[i], 0, row, 0, row.length);
      assertArrayEquals(expected.getRow(i), row, tolerance);
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 1, 1", "7, 33, 5", "50, 290, 401"})
  void productsMatchInEveryOrientation(int rows, int columns, int depth) {
    RealMatrix left = MatrixUtils.createRealMatrix(matrix(rows, depth));
    RealMatrix right = MatrixUtils.createRealMatrix(matrix(columns, depth));
    checkProducts(Simd.floats(), left, right);
    checkProducts(Simd.doubles(), left, right);
  }

  private static <A> void checkProducts(Loops<A> loops, RealMatrix left, RealMatrix right) {
    RealMatrix expected = left.multiply(right.transpose());
    int depth = left.getColumnDimension();
    for (View<A> first :
        List.of(
            View.of(convert(loops, left)), View.transposeOf(convert(loops, left.transpose())))) {
      for (View<A> second :
          List.of(
              View.of(convert(loops, right)),
              View.transposeOf(convert(loops, right.transpose())))) {
        A[] found =
            new Products<>(loops, true)
                .times(first, second, left.getRowDimension(), right.getRowDimension(), depth);
        assertClose(loops, expected, found, 4 * depth * loops.epsilon());
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 19, 270})
  void choleskySolvesAShiftedGramSystem(int order) {
    RealMatrix rows = MatrixUtils.createRealMatrix(matrix(order, 40));
    checkSolution(Simd.floats(), rows);
    checkSolution(Simd.doubles(), rows);
  }

  private static <A> void checkSolution(Loops<A> loops, RealMatrix rows) {
    int order = rows.getRowDimension();
    RealMatrix right = MatrixUtils.createRealMatrix(matrix(3, order));
    RealMatrix system =
        rows.multiply(rows.transpose()).add(MatrixUtils.createRealIdentityMatrix(order));
    Products<A> products = new Products<>(loops, true);
    A[] gram = Matrices.lowerTriangle(loops, order);
    products.addGram(View.of(convert(loops, rows)), rows.getColumnDimension(), gram);
    // The condition number is about the order.
    assertClose(
        loops,
        new LUDecomposition(system).getSolver().solve(right.transpose()).transpose(),
        Cholesky.of(products, gram, 1).solveSystem(convert(loops, right)),
        20 * order * loops.epsilon());
  }
}
