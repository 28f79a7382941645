package sparkfastfood.examples;

import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.classification.LinearSVC;
import org.apache.spark.ml.evaluation.MulticlassClassificationEvaluator;
import org.apache.spark.ml.feature.StandardScaler;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import sparkfastfood.ml.Fastfood;

/**
 * Separates a disc from its surroundings with MLlib's LinearSVC, which then acts as a kernel SVM.
 */
public final class LinearSvcExample {
  private LinearSvcExample() {}

  public static void main(String[] args) {
    SparkSession spark = SparkSession.builder().appName("LinearSvcExample").getOrCreate();
    Dataset<Row> data =
        spark
            .range(0, 2000, 1, 2)
            .selectExpr("randn(1) AS x", "100 * randn(2) AS y")
            .selectExpr("x", "y", "double(hypot(x, y / 100) < 1.2) AS label");
    Dataset<Row>[] parts = data.randomSplit(new double[] {0.8, 0.2}, 1);

    PipelineStage[] stages = {
      new VectorAssembler().setInputCols(new String[] {"x", "y"}).setOutputCol("raw"),
      new StandardScaler().setInputCol("raw").setOutputCol("scaled"),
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
  }
}
