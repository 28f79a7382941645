package sparkfastfood.it;

import static org.apache.spark.sql.functions.expr;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static sparkfastfood.it.LocalSpark.assertRefused;
import static sparkfastfood.it.LocalSpark.disc;
import static sparkfastfood.it.LocalSpark.spark;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sparkfastfood.ml.FastfoodClassificationModel;
import sparkfastfood.ml.FastfoodClassifier;
import sparkfastfood.ml.FastfoodRegressionModel;
import sparkfastfood.ml.FastfoodRegressor;
import sparkfastfood.ml.FitPhase;
import sparkfastfood.ml.FittedTable;
import sparkfastfood.ml.TableClassificationModel;
import sparkfastfood.ml.TableClassifier;
import sparkfastfood.ml.TableRegressionModel;
import sparkfastfood.ml.TableRegressor;

/** Models whose weights are solved again, on rows whose law has changed. */
@Tag("slow")
class RefitIT {
  @TempDir Path folder;

  private static double mean(Transformer model, Dataset<Row> rows, String value) {
    return model.transform(rows).agg(expr("avg(double(" + value + "))")).first().getDouble(0);
  }

  private static Dataset<Row> flipped(Dataset<Row> rows) {
    return rows.withColumn("label", expr("1 - label"));
  }

  /** Rows about one of three centres, each of which is a class. */
  private static Dataset<Row> wide(int count, long seed, int classes, int shift) {
    Random random = new Random(seed);
    return LocalSpark.table(
        IntStream.range(0, count)
            .mapToObj(
                r -> {
                  double[] x = random.doubles(200).toArray();
                  x[r % classes] += 3;
                  return RowFactory.create(Vectors.dense(x), (double) ((r % classes + shift) % 3));
                })
            .toList());
  }

  private static Dataset<Row> sales(int from, int to, int shops, double trend) {
    return spark()
        .range(from, to, 1, 2)
        .selectExpr(
            "date_add(date'2020-01-01', int(id / 5)) day",
            "int(rand(1) * " + shops + ") n",
            "rand(2) noise",
            "id")
        .selectExpr(
            "day",
            "concat('shop ', char(97 + n)) shop",
            "concat('row', id) serial",
            "3 * n + " + trend + " * id + noise label");
  }

  @ParameterizedTest
  @ValueSource(strings = {"never", "always"})
  void aLoadedRegressorKeepsItsKernelAndMakesItsVarianceAnew(String cells) throws IOException {
    FastfoodRegressionModel first =
        new FastfoodRegressor()
            .setNumComponents(128)
            .setCells(cells)
            .setCellSize(200)
            .setVarianceCol("variance")
            .fit(disc(800, 1));
    first.save(folder + "/model");
    Dataset<Row> larger = flipped(disc(900, 2)).withColumn("label", expr("10 * label"));
    FastfoodRegressionModel second = FastfoodRegressionModel.load(folder + "/model").refit(larger);

    assertEquals(first.fittedSigma(), second.fittedSigma());
    assertEquals(first.fittedRegParam(), second.fittedRegParam());
    assertEquals(first.numCells(), second.numCells());
    Dataset<Row> test = disc(500, 3);
    assertTrue(mean(second, test, "abs(prediction - 10 * (1 - label)) < 5") > 0.93);
    // The old variance, a hundredth of this, would cover few.
    assertEquals(
        0.95, mean(second, test, "pow(prediction - 10 * (1 - label), 2) < 3.84 * variance"), 0.06);
  }

  @Test
  void aWideClassifierLearnsNewLabelsDoesWithoutAClassAndRefusesANewOne() {
    FastfoodClassificationModel first = new FastfoodClassifier().fit(wide(300, 1, 3, 0));
    List<FitPhase> phases = new ArrayList<>();
    FastfoodClassificationModel second =
        first.refit(wide(400, 2, 3, 1), event -> phases.add(event.phase()));
    assertEquals(1, mean(second, wide(200, 3, 3, 1), "prediction = label"), 0.02);
    assertTrue(phases.contains(FitPhase.READING));

    FastfoodClassificationModel two = first.refit(wide(200, 4, 2, 1));
    assertEquals(3, two.numClasses());
    assertEquals(1, mean(two, wide(200, 5, 2, 1), "prediction = label"), 0.02);

    assertRefused(
        () -> first.refit(wide(50, 6, 3, 0).withColumn("label", expr("label + 1"))),
        "class 3",
        "Fit a new model");
    assertRefused(() -> first.refit(disc(50, 7)), "2 values", "200");
  }

  @Test
  void aTableOfWideVectorsIsRefitted() {
    TableClassificationModel first =
        new TableClassifier().setEffort("quick").fit(wide(300, 1, 3, 0));
    assertEquals(1, mean(first, wide(200, 3, 3, 0), "prediction = label"), 0.02);
    TableClassificationModel second = first.refit(wide(400, 2, 3, 1));
    assertEquals(1, mean(second, wide(200, 3, 3, 1), "prediction = label"), 0.02);
    assertEquals(1, second.summary().validations().get(0).linearScores().get("accuracy"), 0.05);
    assertRefused(
        () -> first.refit(wide(50, 6, 3, 0).withColumn("label", expr("label + 1"))),
        "class '3",
        "Fit a new model");
  }

  @ParameterizedTest
  @ValueSource(ints = {300, 5000})
  void aLoadedModelOfADatedTableReachesTheNewPeriodAndItsNewShops(int sampleRows)
      throws IOException {
    Dataset<Row> early = sales(0, 1000, 3, 0.001);
    new TableRegressor()
        .setEffort("quick")
        .setNumComponents(64)
        .setFamily("gaussian")
        .fit(early)
        .save(folder + "/model");
    TableRegressionModel first = TableRegressionModel.load(folder + "/model");
    // Two shops open, and the trend turns out steeper. The identifier was left out, so it need not
    // be given.
    Dataset<Row> all = sales(0, 1000, 3, 0.005).union(sales(1000, 2000, 5, 0.005)).drop("serial");
    TableRegressionModel second = SmallSample.of(sampleRows, () -> first.refit(all));

    assertEquals(2, second.summary().validations().size());
    Dataset<Row> next = sales(2000, 2100, 5, 0.005);
    assertTrue(mean(first, next, "abs(prediction - label)") > 8);
    // The noise alone gives 0.25.
    assertEquals(0.25, mean(second, next, "abs(prediction - label)"), 0.1);
    assertEquals(0.25, mean(second, sales(1500, 1600, 5, 0.005), "abs(prediction - label)"), 0.1);
    assertEquals(0, second.drift(next).where("column = 'shop'").first().<Long>getAs("unseen"));
  }

  @Test
  void aTableOfAnEarlierReleaseIsRefused() {
    FittedTable<?> model =
        (FittedTable<?>) PipelineModel.load("src/test/resources/1cb3379-stages/dated").stages()[0];
    assertRefused(() -> model.refit(sales(0, 10, 2, 0)), "earlier release", "Fit a new one");
  }
}
