package sparkfastfood.examples;

import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.evaluation.RegressionEvaluator;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import sparkfastfood.ml.FastfoodPipeline;

/** Fits a curved surface with MLlib's LinearRegression, by putting Fastfood ahead of it. */
public final class LinearRegressionExample {
  private LinearRegressionExample() {}

  public static void main(String[] args) {
    SparkSession spark = SparkSession.builder().appName("LinearRegressionExample").getOrCreate();
    Dataset<Row> data =
        spark
            .range(0, 1500, 1, 2)
            .selectExpr("20 + 60 * rand(1) AS age", "1e5 * rand(2) AS income")
            .selectExpr("*", "sin(age / 10) * cos(income / 2e4) AS label");
    Dataset<Row>[] parts = data.randomSplit(new double[] {0.8, 0.2}, 1);
    Dataset<Row> training = parts[0];

    VectorAssembler assembler =
        new VectorAssembler().setInputCols(new String[] {"age", "income"}).setOutputCol("features");
    PipelineModel model =
        new FastfoodPipeline()
            .setLearner(new LinearRegression())
            .fit(assembler.transform(training));

    System.out.println(
        "Test RMSE: "
            + new RegressionEvaluator().evaluate(model.transform(assembler.transform(parts[1]))));
  }
}
