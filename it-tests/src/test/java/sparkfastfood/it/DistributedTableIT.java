package sparkfastfood.it;

import static org.apache.spark.sql.functions.expr;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.spark.SparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerStageCompleted;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import sparkfastfood.ml.Evaluation;
import sparkfastfood.ml.TableRegressionModel;
import sparkfastfood.ml.TableRegressor;

/** Tables that are larger than the driver's sample. */
@Tag("slow")
class DistributedTableIT {
  private static final double NOISE = 0.1;

  /** The truth is a product, which needs the kernel, plus an effect for each of ten shops. */
  private static Dataset<Row> products(int count, long seed) {
    Random random = new Random(seed);
    List<Row> rows = new ArrayList<>();
    for (int r = 0; r < count; r++) {
      double a = 2 * random.nextDouble() - 1;
      double b = 2 * random.nextDouble() - 1;
      int shop = random.nextInt(10);
      rows.add(
          RowFactory.create(
              a,
              b,
              "shop " + (char) ('a' + shop),
              3 * a * b + Math.sin(shop) + NOISE * random.nextGaussian()));
    }
    return LocalSpark.spark()
        .createDataFrame(rows, StructType.fromDDL("a double, b double, shop string, label double"));
  }

  private static double rmse(TableRegressionModel model, Dataset<Row> test) {
    return model
        .transform(test)
        .agg(expr("sqrt(avg(pow(prediction - label, 2)))"))
        .first()
        .getDouble(0);
  }

  private static Dataset<Row> table(int count, String schema, IntFunction<Row> row) {
    return LocalSpark.spark()
        .createDataFrame(
            IntStream.range(0, count).mapToObj(row).toList(), StructType.fromDDL(schema));
  }

  private static TableRegressor additive() {
    return new TableRegressor().setEffort("quick").setStructure("additive");
  }

  @Test
  void everyMarkedRowValidatesThoughTheSampleHoldsHardlyAny() {
    Random random = new Random(1);
    Dataset<Row> train =
        table(
            2000,
            "x double, marked boolean, label double",
            r ->
                RowFactory.create(
                    Math.sin(r), r % 200 == 0, Math.sin(r) + NOISE * random.nextGaussian()));
    TableRegressionModel model =
        SmallSample.of(100, () -> additive().setValidationIndicatorCol("marked").fit(train));
    assertEquals(10, model.summary().validations().get(0).rows());
  }

  @Test
  void withATimeTheKernelIsValidatedAfterLearningFromAllTheRows() {
    Random random = new Random(2);
    Dataset<Row> train =
        table(
            4000,
            "a double, b double, day double, label double",
            r -> {
              double a = 2 * random.nextDouble() - 1;
              double b = 2 * random.nextDouble() - 1;
              return RowFactory.create(
                  a,
                  b,
                  Math.floor(r / 10.0),
                  Math.sin(5 * a) * Math.sin(5 * b) + 0.02 * random.nextGaussian());
            });
    TableRegressor regressor =
        new TableRegressor().setEffort("quick").setNumComponents(256).setTimeCol("day");
    double ofAll = SmallSample.of(400, () -> regressor.fit(train)).summary().scores().get("rmse");
    double ofSample = regressor.fit(train.sample(0.1, 1)).summary().scores().get("rmse");
    assertTrue(ofAll < 0.6 * ofSample, ofAll + " against " + ofSample);
  }

  @Test
  void categoriesThatTheSampleLacksGetTheirWeights() {
    Random random = new Random(3);
    // Eight rare shops of three rows each sell 3 more than any other. The sample holds about one
    // such row.
    Dataset<Row> train =
        table(
            3000,
            "shop string, label double",
            r ->
                r < 24
                    ? RowFactory.create(
                        "rare " + (char) ('a' + r % 8), 7 + NOISE * random.nextGaussian())
                    : RowFactory.create(
                        "shop " + (char) ('a' + r % 5), r % 5 + NOISE * random.nextGaussian()));
    TableRegressionModel model =
        SmallSample.of(150, () -> additive().setFamily("gaussian").fit(train));
    Evaluation rare = model.evaluate(train.where("shop like 'rare%'"));
    // With no weight of its own, a rare shop would get about the mean, which is 5 too little.
    assertTrue(rare.scores().get("rmse") < 2, rare.scores().toString());
    assertTrue(rare.linearScores().get("rmse") < 2, rare.linearScores().toString());
  }

  @Test
  void oneInputPartitionIsSpreadBeforeItIsParsed() throws Exception {
    List<Integer> tasks = Collections.synchronizedList(new ArrayList<>());
    SparkListener listener =
        new SparkListener() {
          @Override
          public void onStageCompleted(SparkListenerStageCompleted stage) {
            tasks.add(stage.stageInfo().numTasks());
          }
        };
    SparkContext context = LocalSpark.spark().sparkContext();
    context.listenerBus().waitUntilEmpty();
    context.addSparkListener(listener);
    SmallSample.of(300, () -> additive().fit(products(2000, 4).coalesce(1)));
    context.listenerBus().waitUntilEmpty();
    context.removeSparkListener(listener);
    // The first sample, the shuffle and the last merges have one task. Unspread, nearly all would.
    assertTrue(Collections.frequency(tasks, 1) < tasks.size() / 2, tasks.toString());
  }

  @Test
  void theDistributedPathIsAsAccurateAsTheLocalOne() throws Throwable {
    Dataset<Row> train = products(2000, 1);
    Dataset<Row> test = products(2000, 2);
    TableRegressor regressor = new TableRegressor().setEffort("quick").setNumComponents(256);
    List<TableRegressionModel> models = new ArrayList<>();
    int localJobs = LocalSpark.jobsStartedBy(() -> models.add(regressor.fit(train)));
    int distributedJobs =
        LocalSpark.jobsStartedBy(() -> models.add(SmallSample.of(700, () -> regressor.fit(train))));

    assertTrue(distributedJobs > localJobs + 3, distributedJobs + " jobs against " + localJobs);
    double local = rmse(models.get(0), test);
    double distributed = rmse(models.get(1), test);
    // Without the kernel the error is 1, ten times the noise.
    assertTrue(local < 1.5 * NOISE, "local " + local);
    assertTrue(distributed < 1.15 * local, distributed + " against " + local);
  }
}
