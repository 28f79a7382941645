package sparkfastfood.examples;

import java.io.IOException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import sparkfastfood.ml.TableRegressionModel;
import sparkfastfood.ml.TableRegressor;

/** Predicts the column price of a CSV file. Arguments: that file, and where to export the model. */
public final class OneEstimatorExample {
  private OneEstimatorExample() {}

  public static void main(String[] args) throws IOException {
    if (args.length != 2) {
      throw new IllegalArgumentException(
          "Give a CSV file that has a column price, and a file to export the model to.");
    }
    SparkSession spark = SparkSession.builder().appName("OneEstimatorExample").getOrCreate();
    String path = args[0];

    Dataset<Row> data = spark.read().option("header", true).csv(path);
    TableRegressionModel model = new TableRegressor().setLabelCol("price").fit(data);
    model.transform(data).select("price", "prediction").show(3);
    System.out.println(model.summary().scores() + " " + model.columnImportances());

    model.export(args[1]);
  }
}
