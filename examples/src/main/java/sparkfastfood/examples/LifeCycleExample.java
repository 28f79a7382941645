package sparkfastfood.examples;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import sparkfastfood.ml.TableRegressionModel;
import sparkfastfood.ml.TableRegressor;
import sparkfastfood.serve.Predictor;

/** A table's model from week to week: fit, serve, check for drift, refit. Argument: a folder. */
public final class LifeCycleExample {
  private LifeCycleExample() {}

  public static void main(String[] args) throws IOException {
    if (args.length != 1) {
      throw new IllegalArgumentException("Give a folder to write the models to.");
    }
    String folder = args[0];
    SparkSession spark = SparkSession.builder().appName("LifeCycleExample").getOrCreate();
    Dataset<Row> history = sales(spark, 0, 600, 1);
    Dataset<Row> thisWeek = sales(spark, 600, 900, 3);

    TableRegressionModel model =
        new TableRegressor()
            .setLabelCol("price")
            .setTimeCol("day") // Validate on the latest rows.
            .setLowerCol("lower")
            .setUpperCol("upper")
            .setMaxSeconds(600)
            .setListener(progress -> System.err.println(progress.phase()))
            .fit(history);
    model.summary().notes().forEach(System.out::println);
    model.save(folder + "/model");
    model.export(folder + "/model.zip");

    Predictor predictor = Predictor.load(Path.of(folder, "model.zip")); // One serves all threads.
    Map<String, Object> row = Map.of("size", 2.5, "day", "2024-03-09", "town", "Leeds");
    System.out.println(predictor.predict(row) + " " + predictor.interval(row, 0.9));
    System.out.println(predictor.contributions(row)); // By column.

    TableRegressionModel old = TableRegressionModel.load(folder + "/model");
    old.drift(thisWeek).where("drifted").show();
    TableRegressionModel renewed = old.refit(history.union(thisWeek));
    System.out.println(renewed.summary().scores());
  }

  private static Dataset<Row> sales(SparkSession spark, int from, int to, double largest) {
    return spark
        .range(from, to, 1, 2)
        .selectExpr(
            "date_add(date'2024-01-01', int(id / 10)) AS day",
            "3 * rand(1) * " + largest + " AS size",
            "if(rand(2) < 0.5, 'Leeds', 'York') AS town")
        .selectExpr("*", "10 * size + if(town = 'York', 5, 0) + randn(3) AS price");
  }
}
