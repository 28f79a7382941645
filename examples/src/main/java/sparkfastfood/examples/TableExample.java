package sparkfastfood.examples;

import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.classification.LinearSVC;
import org.apache.spark.ml.evaluation.MulticlassClassificationEvaluator;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import sparkfastfood.ml.Fastfood;
import sparkfastfood.ml.MetricLearner;
import sparkfastfood.ml.MetricModel;
import sparkfastfood.ml.TableEncoder;

/** Goes from raw columns to MLlib's LinearSVC, through a learned metric and Fastfood's features. */
public final class TableExample {
  private TableExample() {}

  public static void main(String[] args) {
    SparkSession spark = SparkSession.builder().appName("TableExample").getOrCreate();
    Dataset<Row> data =
        spark
            .range(0, 2000, 1, 2)
            .selectExpr(
                "exp(10 + randn(1)) AS income",
                "if(rand(2) < 0.5, 'Town', 'Country') AS home",
                "randn(3) AS lottery")
            .selectExpr("*", "double((abs(log(income) - 10) < 0.7) = (home = 'Town')) AS label");
    Dataset<Row>[] parts = data.randomSplit(new double[] {0.8, 0.2}, 1);

    PipelineStage[] stages = {
      new TableEncoder().setLabelCol("label"),
      new MetricLearner().setOutputCol("scaled"),
      new Fastfood().setInputCol("scaled").setOutputCol("phi").setNumComponents(256),
      new LinearSVC()
          .setFeaturesCol("phi")
          .setStandardization(false)
          .setRegParam(1e-4)
          .setMaxIter(30)
    };
    PipelineModel model = new Pipeline().setStages(stages).fit(parts[0]);

    double accuracy =
        new MulticlassClassificationEvaluator()
            .setMetricName("accuracy")
            .evaluate(model.transform(parts[1]));
    System.out.println("Test accuracy: " + accuracy);
    System.out.println("Importances: " + ((MetricModel) model.stages()[1]).columnImportances());
  }
}
