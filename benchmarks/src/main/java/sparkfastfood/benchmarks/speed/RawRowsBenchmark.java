package sparkfastfood.benchmarks.speed;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import sparkfastfood.benchmarks.BenchmarkSpark;
import sparkfastfood.benchmarks.Results;

/**
 * Times a job's model on raw text through Spark, in bulk and on one row. It names none of the
 * library's classes, so it runs on any release. Arguments: the rows to time, then pairs of a model
 * and a CSV file.
 */
public final class RawRowsBenchmark {
  private RawRowsBenchmark() {}

  public static void main(String[] args) throws IOException {
    long wanted = Long.parseLong(args[0]);
    try (SparkSession spark = BenchmarkSpark.start(2)) {
      for (int i = 1; i < args.length; i += 2) {
        PipelineModel model = PipelineModel.load(args[i]);
        Dataset<Row> file = spark.read().option("header", true).csv(args[i + 1]);
        Dataset<Row> rows =
            file.crossJoin(spark.range(1 + wanted / file.count()))
                .drop("id")
                .repartition(2)
                .localCheckpoint();
        double[] bulk =
            sortedSeconds(
                5, () -> model.transform(rows).write().format("noop").mode("overwrite").save());
        List<Row> one = rows.takeAsList(1);
        double[] single =
            sortedSeconds(
                31,
                () -> model.transform(spark.createDataFrame(one, rows.schema())).collectAsList());
        Results.print(
            "model",
            args[i],
            "bulk",
            1e6 * bulk[0] / (double) rows.count(),
            "oneRow",
            1e6 * single[single.length / 2]);
      }
    }
  }

  private static double[] sortedSeconds(int times, Runnable work) {
    double[] seconds = new double[times];
    for (int i = 0; i < times; i++) {
      long start = System.nanoTime();
      work.run();
      seconds[i] = (System.nanoTime() - start) / 1e9;
    }
    Arrays.sort(seconds);
    return seconds;
  }
}
