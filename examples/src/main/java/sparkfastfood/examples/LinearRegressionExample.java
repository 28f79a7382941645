package sparkfastfood.examples;

import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.evaluation.RegressionEvaluator;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import sparkfastfood.ml.Fastfood;

/** Fits a curve with MLlib's LinearRegression, by putting Fastfood ahead of it. */
public final class LinearRegressionExample {
  private LinearRegressionExample() {}

  public static void main(String[] args) {
    SparkSession spark = SparkSession.builder().appName("LinearRegressionExample").getOrCreate();
    Dataset<Row> data =
        spark
            .range(0, 2000, 1, 2)
            .selectExpr("array(6 * rand(1), 6 * rand(2)) AS x")
            .selectExpr("x", "sin(x[0]) * cos(x[1]) AS label");
    Dataset<Row>[] parts = data.randomSplit(new double[] {0.8, 0.2}, 1);

    Fastfood fastfood =
        new Fastfood().setInputCol("x").setOutputCol("phi").setNumComponents(256).setSigma(1.5);
    // The default solver is slow on wide rows, and standardizing would change the kernel.
    LinearRegression regression =
        new LinearRegression()
            .setFeaturesCol("phi")
            .setSolver("l-bfgs")
            .setStandardization(false)
            .setRegParam(1e-6);
    PipelineModel model =
        new Pipeline().setStages(new PipelineStage[] {fastfood, regression}).fit(parts[0]);

    System.out.println(
        "Test RMSE: " + new RegressionEvaluator().evaluate(model.transform(parts[1])));
  }
}
