package sparkfastfood.benchmarks.speed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.functions;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.ArrayType;
import sparkfastfood.benchmarks.BenchmarkSpark;
import sparkfastfood.benchmarks.Results;
import sparkfastfood.ml.FastfoodClassificationModel;
import sparkfastfood.ml.FastfoodClassifier;
import sparkfastfood.ml.FastfoodRegressor;
import sparkfastfood.ml.TableClassifier;
import sparkfastfood.ml.TableRegressor;
import sparkfastfood.serve.Predictor;

/**
 * Fits sets of wide vectors with no settings. Arguments: how many served rows to time, or 0; the
 * kinds of estimator, from learner, table and mllib, joined by commas; and then for each set its
 * name, task, width, training file and test file.
 */
public final class WideBenchmark {
  private WideBenchmark() {}

  public static void main(String[] args) throws IOException {
    try (SparkSession spark = BenchmarkSpark.start(Runtime.getRuntime().availableProcessors())) {
      for (int at = 2; at < args.length; at += 5) {
        boolean classes = args[at + 1].equals("classification");
        Dataset<Row> training = read(spark, args[at + 3], args[at + 2]);
        Dataset<Row> test = read(spark, args[at + 4], args[at + 2]);
        for (String kind : args[1].split(",", -1)) {
          Results.Timed<Model<?>> fit = Results.time(() -> estimator(kind, classes).fit(training));
          String error =
              classes
                  ? "avg(double(prediction != label))"
                  : "sqrt(avg(pow(prediction - label, 2)))";
          Results.print(
              "set", args[at],
              "learner", kind,
              "error", fit.value().transform(test).selectExpr(error).first().getDouble(0),
              "seconds", fit.seconds(),
              "micros", servedMicros(fit.value(), test, Integer.parseInt(args[0])));
        }
      }
    }
  }

  private static Estimator<? extends Model<?>> estimator(String kind, boolean classes) {
    return switch (kind) {
      case "learner" -> classes ? new FastfoodClassifier() : new FastfoodRegressor();
      case "table" -> classes ? new TableClassifier() : new TableRegressor();
      default -> new LogisticRegression().setRegParam(1e-3);
    };
  }

  private static Dataset<Row> read(SparkSession spark, String file, String width) {
    Dataset<Row> rows =
        file.endsWith(".parquet")
            ? spark.read().parquet(file)
            : spark.read().format("libsvm").option("numFeatures", width).load(file);
    return rows.schema().apply("features").dataType() instanceof ArrayType
        ? rows.withColumn("features", functions.array_to_vector(rows.col("features")))
        : rows;
  }

  /** The median time of an exported classifier on one dense row; 0 for any other model. */
  private static double servedMicros(Model<?> model, Dataset<Row> test, int calls)
      throws IOException {
    if (calls == 0 || !(model instanceof FastfoodClassificationModel classifier)) {
      return 0;
    }
    Path export = Files.createTempFile("wide", ".zip");
    classifier.export(export.toString());
    Predictor predictor = Predictor.load(export);
    Files.delete(export);
    List<double[]> rows =
        test.select("features").takeAsList(100).stream()
            .map(row -> row.<Vector>getAs(0).toArray())
            .toList();
    double[] micros = new double[calls];
    // Only the last round is kept; the others let the JVM compile.
    for (int call = 0; call < 4 * calls; call++) {
      double[] row = rows.get(call % rows.size());
      micros[call % calls] = 1e6 * Results.time(() -> predictor.predict(row)).seconds();
    }
    Arrays.sort(micros);
    return micros[calls / 2];
  }
}
