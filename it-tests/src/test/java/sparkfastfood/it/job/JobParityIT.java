package sparkfastfood.it.job;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sparkfastfood.it.EveryType;
import sparkfastfood.it.LocalSpark;
import sparkfastfood.ml.SparkValues;
import sparkfastfood.serve.Predictor;

/**
 * What the job writes of every type means the same to its model when it is read back, in a session
 * whose zone is not the JVM's.
 */
@Tag("slow")
class JobParityIT {
  private static final String ZONE = "spark.sql.session.timeZone";

  @TempDir Path folder;

  private void write(Path input, String output) {
    Job.run(
            "predict",
            "--model",
            folder.resolve("model"),
            "--input",
            input,
            "--output",
            folder.resolve(output))
        .succeeded();
  }

  private double[] predict(Path input, String output) {
    write(input, output);
    Dataset<Row> written = LocalSpark.spark().read().parquet(folder.resolve(output).toString());
    // The newest prediction is the last column.
    String last = written.columns()[written.columns().length - 1];
    return LocalSpark.values(written.orderBy(written.col("id").cast("int")), last);
  }

  @Test
  void theOutputReadBackGivesTheSamePredictions() throws IOException {
    SparkSession spark = LocalSpark.spark();
    String zone = spark.conf().get(ZONE);
    spark.conf().set(ZONE, EveryType.ZONE.getId());
    spark.conf().set("spark.sql.parquet.datetimeRebaseModeInWrite", "CORRECTED");
    spark.conf().set("spark.sql.parquet.int96RebaseModeInWrite", "CORRECTED");
    try {
      Path training = folder.resolve("training.parquet");
      Path given = folder.resolve("given.parquet");
      Dataset<Row> rows = EveryType.rows(spark, 100, 0.25, 2).drop("y");
      EveryType.rows(spark, 250, 0, 1).coalesce(1).write().parquet(training.toString());
      rows.coalesce(1).write().parquet(given.toString());
      Job.run(
              "train",
              "--input",
              training,
              "--label",
              "y",
              "--exclude",
              "id",
              "--categorical",
              String.join(",", EveryType.categorical()),
              "--num-components",
              16,
              "--test-share",
              0,
              "--effort",
              "quick",
              "--model",
              folder.resolve("model"),
              "--export",
              folder.resolve("model.zip"))
          .succeeded();

      Predictor predictor = Predictor.load(folder.resolve("model.zip"));
      assertEquals(rows.columns().length - 1, predictor.columns().size());
      double[] expected =
          rows.collectAsList().stream().mapToDouble(row -> predictor.predict(asMap(row))).toArray();
      assertArrayEquals(expected, predict(given, "out.parquet"), 1e-9);
      for (String format : List.of("csv", "jsonl")) {
        write(given, "out." + format);
        // JSON has no floats: one in an array comes back as its decimal, up to 6e-8 of itself away.
        double tolerance = format.equals("jsonl") ? 1e-5 : 1e-9;
        assertArrayEquals(
            expected,
            predict(folder.resolve("out." + format), format + ".parquet"),
            tolerance,
            format);
      }
    } finally {
      spark.conf().set(ZONE, zone);
      spark.conf().unset("spark.sql.parquet.datetimeRebaseModeInWrite");
      spark.conf().unset("spark.sql.parquet.int96RebaseModeInWrite");
    }
  }

  private static Map<String, Object> asMap(Row row) {
    Map<String, Object> values = new HashMap<>();
    Stream.of(row.schema().fieldNames())
        .forEach(name -> values.put(name, SparkValues.of(row.getAs(name))));
    return values;
  }
}
