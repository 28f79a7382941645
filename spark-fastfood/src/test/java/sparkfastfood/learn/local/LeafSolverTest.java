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
  private static final float TOLERANCE = 2e-4f;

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
                LeafRow.of(
                    InputRow.dense(x),
                    0.5 + random.nextDouble(),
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
    List<LeafRow> fitted = rows.subList(0, (3 * count + 3) / 4);
    List<LeafRow> heldOut = rows.subList(fitted.size(), count);
    float[] without = exact(fitted);
    float[] predictions = new float[heldOut.size()];
    for (int r = 0; r < predictions.length; r++) {
      predictions[r] =
          (float)
              Simd.floats()
                  .dot(without, 0, MAP.features(null, heldOut.get(r).row().values()), WIDTH);
    }
    for (LeafSolver solver :
        List.of(
            new DualLeafSolver(MAP, fitted, heldOut),
            new PrimalLeafSolver(MAP, 1).add(fitted).holdingOut(heldOut))) {
      int[] outputs = {0};
      assertArrayEquals(predictions, solver.predict(RIDGE, outputs)[0], TOLERANCE);
      LeafSolver.LeafSolution solution = solver.solve(RIDGE, outputs, outputs);
      assertArrayEquals(predictions, solution.predictions()[0], TOLERANCE);
      assertArrayEquals(exact(rows), solution.weights()[0], TOLERANCE);
    }
  }
}
