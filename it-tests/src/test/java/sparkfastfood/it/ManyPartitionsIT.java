package sparkfastfood.it;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static sparkfastfood.it.LocalSpark.spark;
import static sparkfastfood.it.LocalSpark.values;

import java.util.SplittableRandom;
import java.util.stream.Stream;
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

  @ParameterizedTest
  @MethodSource("stages")
  void fiveThousandPartitionsGiveTheModelThatFourGive(Estimator<?> stage) {
    double[] expected = values(stage.fit(rows(70_000, 4)).transform(rows(10, 1)), "out");
    assertArrayEquals(
        expected, values(stage.fit(rows(70_000, 5000)).transform(rows(10, 1)), "out"), 2e-3);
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
