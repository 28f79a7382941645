package sparkfastfood.it;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static sparkfastfood.it.LocalSpark.spark;
import static sparkfastfood.it.LocalSpark.values;

import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import sparkfastfood.ml.FastfoodClassifier;
import sparkfastfood.ml.FastfoodRegressor;
import sparkfastfood.ml.MetricLearner;

/** What reaches the driver does not grow with the partitions: the session allows a job 128 MB. */
@Tag("simd")
class ManyPartitionsIT {
  private static final String LIMIT = "spark.driver.maxResultSize";

  static Stream<Estimator<?>> stages() {
    return Stream.of(
        new FastfoodRegressor()
            .setNumComponents(256)
            .setSigma(2)
            .setRegParam(1e-4)
            .setVarianceCol("variance")
            .setCells("always")
            .setCellSize(100)
            .setNumPartitionings(1)
            .setPredictionCol("out"),
        new FastfoodClassifier()
            .setNumComponents(512)
            .setSigma(2)
            .setRegParam(1e-3)
            .setMaxIter(3)
            .setProbabilityCol("out"),
        new MetricLearner().setMaxIter(0).setOutputCol("out"));
  }

  private static Dataset<Row> rows(int count, int partitions) {
    return spark()
        .range(0, count, 1, partitions)
        .selectExpr(
            "transform(sequence(1, 16), j -> sin(id * j * j)) AS features",
            "double(int(6 + 6 * sin(id))) AS label");
  }

  private static void withLimit(String size, Runnable work) {
    SparkConf settings = spark().sparkContext().conf();
    String usual = settings.get(LIMIT);
    settings.set(LIMIT, size);
    try {
      work.run();
    } finally {
      settings.set(LIMIT, usual);
    }
  }

  @Test
  void sparkHoldsAJobToALimitThatIsCutWhileItRuns() {
    withLimit("1m", () -> LocalSpark.assertRefused(wideRows(1000, 10).javaRDD()::collect, LIMIT));
  }

  /** The limit is cut to 26 KB a partition, a little less than 128 MB allow each of 5,000. */
  @ParameterizedTest
  @MethodSource("stages")
  void aThousandPartitionsGiveTheModelThatFourGive(Estimator<?> stage) {
    double[] expected = output(stage, 4);
    withLimit("25m", () -> assertArrayEquals(expected, output(stage, 1000), 2e-3));
  }

  private static double[] output(Estimator<?> stage, int partitions) {
    return values(stage.fit(rows(70_000, partitions)).transform(rows(10, 1)), "out");
  }

  private static Dataset<Row> wideRows(int count, int partitions) {
    JavaRDD<Row> rows =
        spark()
            .range(0, count, 1, partitions)
            .javaRDD()
            .map(id -> new SplittableRandom(id).doubles(400).toArray())
            .map(x -> RowFactory.create(Vectors.dense(x), x[0] + x[1]));
    return spark().createDataFrame(rows, LocalSpark.LABELLED);
  }

  /** The rows take 160 MB, and each partition is so small that all of it could be in the sample. */
  @Test
  void theSampleOfWideRowsStaysWithinTheLimit() {
    Estimator<?> stage = new FastfoodRegressor().setNumComponents(16).setSigma(8).setMaxIter(1);
    assertArrayEquals(
        values(stage.fit(wideRows(50_000, 4)).transform(wideRows(10, 1)), "prediction"),
        values(stage.fit(wideRows(50_000, 400)).transform(wideRows(10, 1)), "prediction"),
        2e-3);
  }
}
