package sparkfastfood.examples;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import sparkfastfood.ml.FastfoodClassificationModel;
import sparkfastfood.ml.FastfoodClassifier;
import sparkfastfood.serve.Predictor;

/** Classifies wide vectors, and serves the model with no Spark. Argument: where to export it. */
public final class EmbeddingExample {
  private EmbeddingExample() {}

  public static void main(String[] args) throws IOException {
    if (args.length != 1) {
      throw new IllegalArgumentException("Give a file to export the model to.");
    }
    String path = args[0];
    SparkSession spark = SparkSession.builder().appName("EmbeddingExample").getOrCreate();
    // Each of twelve classes has a centre of its own among 96 dimensions.
    Dataset<Row> data =
        spark
            .range(0, 900, 1, 2)
            .selectExpr(
                "double(id % 12) AS label",
                "transform(sequence(1, 96), i -> sin(i * (id % 12 + 1)) + randn(1)) AS embedding");
    Dataset<Row> training = data.sample(0.8, 1);
    Dataset<Row> test = data.except(training);

    FastfoodClassificationModel model =
        new FastfoodClassifier()
            .setFeaturesCol("embedding")
            .setTopK(3)
            .setTopKCol("top")
            .fit(training);
    model.transform(test).select("prediction", "top").show(3, false);
    System.out.println(model.summary()); // What was chosen.
    model.export(path);

    Predictor predictor = Predictor.load(Path.of(path));
    double right =
        test.collectAsList().stream()
            .filter(
                row ->
                    Double.parseDouble(
                            predictor.classify(
                                row.<Double>getList(1).stream().mapToDouble(x -> x).toArray()))
                        == row.getDouble(0))
            .count();
    System.out.printf(Locale.ROOT, "Served accuracy: %.3f%n", right / (double) test.count());
  }
}
