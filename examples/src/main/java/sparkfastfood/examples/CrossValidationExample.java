package sparkfastfood.examples;

import org.apache.spark.ml.evaluation.RegressionEvaluator;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.ml.tuning.CrossValidator;
import org.apache.spark.ml.tuning.CrossValidatorModel;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import sparkfastfood.ml.FastfoodPipeline;

/** Lets MLlib's CrossValidator choose the kernel of a FastfoodPipeline. */
public final class CrossValidationExample {
  private CrossValidationExample() {}

  public static void main(String[] args) {
    SparkSession spark = SparkSession.builder().appName("CrossValidationExample").getOrCreate();
    Dataset<Row> training =
        spark
            .range(0, 300, 1, 2)
            .selectExpr("array(6 * rand(1), 6 * rand(2)) AS features")
            .selectExpr("*", "sin(features[0]) * cos(features[1]) AS label");

    FastfoodPipeline pipeline =
        new FastfoodPipeline().setLearner(new LinearRegression()).setNumComponents(128);
    ParamMap[] grid = {
      new ParamMap().put(pipeline.kernel().w("rbf")),
      new ParamMap().put(pipeline.kernel().w("matern"))
    };
    CrossValidatorModel best =
        new CrossValidator()
            .setEstimator(pipeline)
            .setEstimatorParamMaps(grid)
            .setEvaluator(new RegressionEvaluator())
            .setNumFolds(2)
            .fit(training);

    System.out.println(
        "RMSE of rbf: " + best.avgMetrics()[0] + ", of matern: " + best.avgMetrics()[1]);
  }
}
