package sparkfastfood.it;

import static org.junit.jupiter.api.Assertions.assertTrue;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import sparkfastfood.ml.TableRegressionModel;
import sparkfastfood.ml.TableRegressor;

/** The guide's example of an app's own test. */
class PriceModelIT {
  /** So that the test finds the session that the others share. */
  @BeforeAll
  static void startSpark() {
    LocalSpark.spark();
  }

  @Test
  void learnsThePrice() {
    SparkSession spark = SparkSession.builder().master("local[2]").getOrCreate();
    Dataset<Row> rows =
        spark
            .range(400)
            .selectExpr("rand(1) AS a", "rand(2) AS b")
            .selectExpr("*", "a * b AS price");
    TableRegressionModel model =
        new TableRegressor()
            .setLabelCol("price")
            .setEffort("quick")
            .setNumComponents(128)
            .fit(rows);
    assertTrue(model.summary().scores().get("r2") > 0.95);
  }
}
