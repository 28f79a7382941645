package sparkfastfood.consumer;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskStart;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import sparkfastfood.ml.FastfoodRegressionModel;
import sparkfastfood.ml.TableRegressor;
import sparkfastfood.numeric.Simd;

/**
 * Fits and saves a pipeline on a cluster, and checks those that other runs saved in the same
 * folder. Arguments: that folder, and "kill" to lose an executor in a transform, a pass, the search
 * for metrics and the local models' fit.
 */
public final class ClusterApp {
  private static final ObjectMapper JSON = new ObjectMapper();

  private ClusterApp() {}

  public static void main(String[] args) throws IOException {
    SparkSession spark = SparkSession.builder().getOrCreate();
    long driver = ProcessHandle.current().pid();
    List<Boolean> simd =
        new JavaSparkContext(spark.sparkContext())
            .parallelize(List.of(1, 2, 3, 4), 4)
            .map(task -> Simd.isActive() && ProcessHandle.current().pid() != driver)
            .collect();
    check(!simd.contains(false), "An executor is not on the SIMD path.");

    // More rows than a learner's sample holds, so that its passes run on the executors.
    Dataset<Row> data = PipelineApp.disc(spark, 70_000);
    Dataset<Row> probes = PipelineApp.disc(spark, 20);
    PipelineModel model = PipelineApp.fit(data);
    String versions = spark.version() + " on JDK " + Runtime.version().feature();
    Path own = Path.of(args[0], versions);
    model.save(own.resolve("pipeline").toString());
    JSON.writeValue(own.resolve("output.json").toFile(), output(model, probes));

    File[] saved = new File(args[0]).listFiles();
    for (File folder : saved) {
      checkClose(
          JSON.readValue(new File(folder, "output.json"), double[].class),
          output(PipelineModel.load(folder + "/pipeline"), probes),
          1e-5);
    }
    if (args[1].equals("kill")) {
      Transformer features = model.stages()[0];
      Supplier<double[]> total =
          () ->
              new double[] {
                features
                    .transform(data)
                    .select("phi")
                    .javaRDD()
                    .mapToDouble(row -> ((Vector) row.get(0)).apply(3))
                    .sum()
              };
      checkClose(total.get(), killingAtTask(spark, "sum", total), 1e-7);
      FastfoodRegressionModel regression = (FastfoodRegressionModel) model.stages()[1];
      FastfoodRegressionModel again =
          killingAtTask(spark, "CachedRows", () -> regression.parent().fit(data));
      Vector probe = Vectors.dense(0.3, 0.6);
      checkClose(
          new double[] {regression.predict(probe)}, new double[] {again.predict(probe)}, 1e-9);
      // From a shuffle, in fewer partitions than cores, whose files are lost with the executor.
      Dataset<Row> shuffled =
          data.selectExpr(
                  "features[0] AS a",
                  "features[1] AS b",
                  "concat('k', pmod(hash(features), 3000)) AS code",
                  "label")
              .distinct()
              .repartition(1);
      TableRegressor table =
          new TableRegressor()
              .setEffort("quick")
              .setNumComponents(16)
              .setCells("always")
              .setCellSize(100)
              .setNumPartitionings(1);
      List<Row> rows = shuffled.takeAsList(20);
      Supplier<double[]> predictions =
          () ->
              table
                  .fit(shuffled)
                  .transform(spark.createDataFrame(rows, shuffled.schema()))
                  .select("prediction")
                  .collectAsList()
                  .stream()
                  .mapToDouble(row -> row.getDouble(0))
                  .toArray();
      checkClose(
          predictions.get(),
          killingAtTask(
              spark, "SparkWorkers", () -> killingAtTask(spark, "collectPartitions", predictions)),
          1e-4);
    }
    System.out.println("Spark " + versions + ": checked " + saved.length + " saved pipeline(s)");
    spark.stop();
  }

  private static double[] output(PipelineModel model, Dataset<Row> probes) {
    return model
        .transform(probes)
        .select("phi", "mean", "variance", "probability", "local", "whole")
        .collectAsList()
        .stream()
        .flatMapToDouble(
            row ->
                DoubleStream.of(
                    ((Vector) row.get(0)).apply(3),
                    row.getDouble(1),
                    row.getDouble(2),
                    row.getDouble(4),
                    row.getDouble(5),
                    ((Vector) row.get(3)).apply(0)))
        .toArray();
  }

  /**
   * Kills the executor, a child of this JVM, that first starts a task of a stage with such a name.
   */
  private static <T> T killingAtTask(SparkSession spark, String stageName, Supplier<T> work) {
    Set<Integer> stages = ConcurrentHashMap.newKeySet();
    AtomicBoolean killed = new AtomicBoolean();
    spark
        .sparkContext()
        .addSparkListener(
            new SparkListener() {
              @Override
              public void onStageSubmitted(
                  org.apache.spark.scheduler.SparkListenerStageSubmitted stage) {
                if (stage.stageInfo().name().contains(stageName)) {
                  stages.add(stage.stageInfo().stageId());
                }
              }

              @Override
              public void onTaskStart(SparkListenerTaskStart task) {
                if (stages.contains(task.stageId()) && !killed.getAndSet(true)) {
                  kill(task.taskInfo().executorId());
                }
              }
            });
    return work.get();
  }

  private static void kill(String executor) {
    ProcessHandle.current()
        .children()
        .filter(
            child ->
                child.info().commandLine().orElse("").contains("--executor-id " + executor + " "))
        .filter(ProcessHandle::destroyForcibly)
        .forEach(child -> System.out.println("Killed executor " + executor));
  }

  private static void checkClose(double[] expected, double[] found, double tolerance) {
    check(
        expected.length == found.length
            && IntStream.range(0, found.length)
                .allMatch(i -> Math.abs(expected[i] - found[i]) <= tolerance),
        Arrays.toString(found) + " is not " + Arrays.toString(expected));
  }

  private static void check(boolean condition, String message) {
    if (!condition) {
      throw new AssertionError(message);
    }
  }
}
