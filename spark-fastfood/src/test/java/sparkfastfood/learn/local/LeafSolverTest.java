package sparkfastfood.learn.local;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.kernel.KernelType;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Simd;

/** Both solvers against weighted ridge regression, solved in double by Commons Math. */
class LeafSolverTest {
  private static final int WIDTH = 128;
  private static final double RIDGE = 0.3;

  /** Float rounding times a condition number of a few hundred. */
  private static final double TOLERANCE = 2e-4;

  private static final FeatureMap<float[]> MAP =
      new LocalModelTuner.LeafKernel(
              LocalModelTuner.settings(KernelType.RBF, 3, WIDTH, 0.5), RIDGE, 1)
          .draw(1);

  private static List<LeafRow> rows(int count) {
    Random random = new Random(1);
    return Stream.generate(() -> random.doubles(3).toArray())
        .limit(count)
        .map(
            x ->
                new LeafRow(
                    InputRow.dense(x),
                    0.5 + random.nextDouble(),
                    LeafRow.FITTED,
                    new float[] {(float) Math.sin(5 * x[0])}))
        .toList();
  }

  private static float[] exact(List<LeafRow> rows) {
    RealMatrix gram = MatrixUtils.createRealIdentityMatrix(WIDTH).scalarMultiply(RIDGE);
    RealVector moments = new ArrayRealVector(WIDTH);
    for (LeafRow row : rows) {
      RealVector features = new ArrayRealVector(MAP.transform(null, row.row().values()));
      gram = gram.add(features.outerProduct(features.mapMultiply(row.weight())));
      moments = moments.add(features.mapMultiply(row.weight() * row.residuals()[0]));
    }
    return Simd.floats().convert(new LUDecomposition(gram).getSolver().solve(moments).toArray());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 70, 300})
  void primalAndDualGiveTheRidgeSolution(int count) {
    List<LeafRow> rows = rows(count);
    DualLeafSolver dual = new DualLeafSolver(MAP, rows, count);
    PrimalLeafSolver primal = new PrimalLeafSolver(MAP, 1);
    primal.add(rows.subList(0, count / 2));
    primal.add(rows.subList(count / 2, count));
    assertArrayEquals(
        exact(rows), dual.weights(dual.factor(RIDGE, count), 1)[0], (float) TOLERANCE);
    assertArrayEquals(exact(rows), primal.weights(RIDGE, 0, 1)[0], (float) TOLERANCE);
  }
}
