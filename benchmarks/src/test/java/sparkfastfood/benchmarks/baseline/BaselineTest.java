package sparkfastfood.benchmarks.baseline;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.util.MathArrays;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Test;

class BaselineTest {
  private static final double SIGMA = 0.6;
  private static final double PENALTY = 0.05;
  private static final List<Row> TRAINING = rows(40, 1);
  private static final List<Row> TEST = rows(10, 2);

  private static List<Row> rows(int count, long seed) {
    Random random = new Random(seed);
    return Stream.generate(() -> random.doubles(3, -1, 1).toArray())
        .limit(count)
        .map(x -> RowFactory.create(Vectors.dense(x), 3 + Math.sin(3 * x[0]) * x[1]))
        .toList();
  }

  private static double expectedRmse(ToDoubleBiFunction<Vector, Vector> kernel) {
    Function<List<Row>, RealMatrix> gram =
        rows ->
            MatrixUtils.createRealMatrix(
                rows.stream()
                    .map(
                        x ->
                            TRAINING.stream()
                                .mapToDouble(y -> kernel.applyAsDouble(x.getAs(0), y.getAs(0)))
                                .toArray())
                    .toArray(double[][]::new));
    double mean = TRAINING.stream().mapToDouble(row -> row.getDouble(1)).sum() / TRAINING.size();
    Function<List<Row>, double[]> labels =
        rows -> rows.stream().mapToDouble(row -> row.getDouble(1) - mean).toArray();
    RealMatrix penalty =
        MatrixUtils.createRealIdentityMatrix(TRAINING.size()).scalarMultiply(PENALTY);
    double[] dual =
        MatrixUtils.inverse(gram.apply(TRAINING).add(penalty)).operate(labels.apply(TRAINING));
    return MathArrays.distance(gram.apply(TEST).operate(dual), labels.apply(TEST))
        / Math.sqrt(TEST.size());
  }

  private static double rmse(Baseline baseline) {
    return baseline.prepare(TRAINING, TEST, SIGMA).rmse(PENALTY);
  }

  @Test
  void everyFormOfTheRbfKernelMatchesADenseSolve() {
    double expected = expectedRmse((x, y) -> Math.exp(-Vectors.sqdist(x, y) / (2 * SIGMA * SIGMA)));
    assertEquals(expected, rmse(new ExactRidge(ExactKernel.rbf())), 1e-10);
    assertEquals(
        expected, rmse(new ExactRidge(ExactKernel.tabulated(r -> Math.exp(-r * r / 2)))), 1e-10);
    // With every row a landmark, Nyström is exact but for its jitter.
    assertEquals(expected, rmse(new Nystroem(ExactKernel.rbf(), TRAINING.size(), 1)), 1e-7);
  }

  @Test
  void thePolynomialKernelMatchesADenseSolve() {
    assertEquals(
        expectedRmse((x, y) -> Math.pow(x.dot(y) / (10 * SIGMA * SIGMA) + 1, 10)),
        rmse(new ExactRidge(ExactKernel.polynomial(10))),
        1e-9);
  }
}
