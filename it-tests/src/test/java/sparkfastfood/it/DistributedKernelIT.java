package sparkfastfood.it;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import sparkfastfood.ml.FitPhase;
import sparkfastfood.ml.TableRegressionModel;
import sparkfastfood.ml.TableRegressor;

/** The kernel stage of tables that are larger than the driver's sample. */
@Tag("slow")
class DistributedKernelIT {
  private static final double NOISE = 0.05;

  private static Dataset<Row> numbers(
      int count, int width, long seed, ToDoubleFunction<double[]> truth) {
    Random random = new Random(seed);
    List<Row> rows =
        Stream.generate(() -> random.doubles(width, -1, 1).toArray())
            .limit(count)
            .map(
                x ->
                    DoubleStream.concat(
                        DoubleStream.of(x),
                        DoubleStream.of(truth.applyAsDouble(x) + NOISE * random.nextGaussian())))
            .map(values -> RowFactory.create(values.boxed().toArray()))
            .toList();
    String columns =
        IntStream.range(0, width)
            .mapToObj(i -> "x" + i + " double, ")
            .collect(Collectors.joining());
    return LocalSpark.spark().createDataFrame(rows, StructType.fromDDL(columns + "label double"));
  }

  private static double rmse(TableRegressionModel model, Dataset<Row> test) {
    return model
        .transform(test)
        .selectExpr("sqrt(avg(pow(prediction - label, 2)))")
        .first()
        .getDouble(0);
  }

  /**
   * Every column counts alike, so scales alone cannot help. The label's standard deviation is 0.7.
   */
  @Test
  void theMetricMixesManyColumns() {
    ToDoubleFunction<double[]> ridge = x -> Math.sin(0.5 * DoubleStream.of(x).sum());
    TableRegressor regressor =
        new TableRegressor().setEffort("quick").setNumComponents(128).setCells("never");
    TableRegressionModel model =
        SmallSample.of(2000, () -> regressor.fit(numbers(2500, 32, 1, ridge)));
    double error = rmse(model, numbers(500, 32, 2, ridge));
    assertTrue(error < 0.3, "error " + error);
  }

  /**
   * The sample is large enough for a search of local metrics, and too small to place the leaves.
   */
  @Test
  void localModelsFollowTheRowsBeyondTheSample() {
    ToDoubleFunction<double[]> board = x -> Math.sin(9 * x[0]) * Math.sin(9 * x[1]);
    TableRegressor regressor =
        new TableRegressor().setEffort("quick").setNumComponents(32).setCellSize(40);
    TableRegressionModel model =
        SmallSample.of(3100, () -> regressor.fit(numbers(12_000, 2, 1, board)));
    assertTrue(model.summary().kernel().orElseThrow().numCells() >= 12_000 / 40);
    double error = rmse(model, numbers(500, 2, 2, board));
    assertTrue(error < 3 * NOISE, "error " + error);
  }

  @Test
  void aFitTooLargeForTheDriverIsRefusedBeforeItsMetricIsLearned() {
    List<FitPhase> phases = new ArrayList<>();
    TableRegressor regressor =
        new TableRegressor()
            .setNumComponents(1 << 22)
            .setProjection("dense")
            .setListener(progress -> phases.add(progress.phase()));
    LocalSpark.assertRefused(
        () -> SmallSample.of(100, () -> regressor.fit(numbers(300, 30, 1, x -> x[0]))),
        "spark.driver.memory",
        "numComponents");
    assertTrue(
        phases.contains(FitPhase.ENCODING) && !phases.contains(FitPhase.METRIC), phases.toString());
  }
}
