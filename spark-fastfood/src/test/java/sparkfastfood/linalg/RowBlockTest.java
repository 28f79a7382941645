package sparkfastfood.linalg;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Random;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sparkfastfood.numeric.Simd;

class RowBlockTest {
  /** Small whole numbers multiply and add exactly, in any order. */
  private static double[][] wholeNumbers(int rows, int length, Random random) {
    return Stream.generate(() -> random.ints(length, -9, 10).asDoubleStream().toArray())
        .limit(rows)
        .toArray(double[][]::new);
  }

  @ParameterizedTest
  @CsvSource({"16, 1", "2064, 1", "48, 2", "2064, 10"})
  void bothProductsMatchPlainMatrixAlgebra(int width, int count) {
    Random random = new Random(1);
    RowBlock<double[]> batch = new RowBlock<>(Simd.doubles(), width, count);
    double[][] rows = wholeNumbers(batch.size(), width, random);
    for (int r = 0; r < rows.length; r++) {
      System.arraycopy(rows[r], 0, batch.row(r), 0, width);
    }
    RealMatrix features = MatrixUtils.createRealMatrix(rows);
    double[][] vectors = wholeNumbers(count, width, random);
    double[][] factors = wholeNumbers(count, batch.size(), random);
    RealMatrix before = MatrixUtils.createRealMatrix(vectors);

    batch.multiply(vectors, factors);
    RealMatrix products = before.multiply(features.transpose());
    assertArrayEquals(products.getData(), factors);

    batch.addCombinations(factors, vectors);
    assertArrayEquals(before.add(products.multiply(features)).getData(), vectors);
  }
}
