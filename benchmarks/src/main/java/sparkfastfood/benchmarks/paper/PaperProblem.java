package sparkfastfood.benchmarks.paper;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import sparkfastfood.benchmarks.BenchmarkSpark;
import sparkfastfood.benchmarks.Results;
import sparkfastfood.benchmarks.UciSet;
import sparkfastfood.ml.Fastfood;
import sparkfastfood.ml.FastfoodModel;

/** A regression set, in this JVM for the baselines and in Spark for the stages. */
record PaperProblem(String name, UciSet rows, Dataset<Row> training, Dataset<Row> test) {
  private static final Map<String, String> LABELS =
      Map.of(
          "insurance",
          "CARAVAN",
          "wine",
          "quality",
          "parkinsons",
          "total_UPDRS",
          "cpu",
          "usr",
          "kegg",
          "y",
          "forest",
          "Cover_Type");

  static PaperProblem read(SparkSession spark, Path data, String name, int maxRows)
      throws IOException {
    UciSet rows =
        UciSet.read(data, name, Objects.requireNonNull(LABELS.get(name), name))
            .head(maxRows)
            .centred();
    return new PaperProblem(
        name,
        rows,
        BenchmarkSpark.labelled(spark, rows.training()),
        BenchmarkSpark.labelled(spark, rows.test()));
  }

  /** A map whose σ is the median distance, for the exact values of its kernel. */
  FastfoodModel map(String kernel) {
    return new Fastfood().setKernel(kernel).setNumComponents(2).fit(training);
  }

  /** Prints one test error, with the settings that gave it. */
  void report(String method, int frequencies, int seed, double rmse, Map<String, ?> settings) {
    Results.print(
        "set",
        name,
        "rows",
        rows.training().size(),
        "inputs",
        rows.inputs(),
        "method",
        method,
        "n",
        frequencies,
        "seed",
        seed,
        "rmse",
        rmse,
        "settings",
        settings);
  }
}
