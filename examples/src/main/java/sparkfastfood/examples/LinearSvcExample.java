package sparkfastfood.examples;

import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.classification.LinearSVC;
import org.apache.spark.ml.evaluation.MulticlassClassificationEvaluator;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import sparkfastfood.ml.FastfoodPipeline;

/**
 * Separates a disc from its surroundings with MLlib's LinearSVC, which then acts as a kernel SVM.
 */
public final class LinearSvcExample {
  private LinearSvcExample() {}

  public static void main(String[] args) {
    SparkSession spark = SparkSession.builder().appName("LinearSvcExample").getOrCreate();
    Dataset<Row> data =
        spark
            .range(0, 1500, 1, 2)
            .selectExpr("array(randn(1), 100 * randn(2)) AS features")
            .selectExpr("*", "double(hypot(features[0], features[1] / 100) < 1.2) AS label");
    Dataset<Row>[] parts = data.randomSplit(new double[] {0.8, 0.2}, 1);

    FastfoodPipeline svm = new FastfoodPipeline().setLearner(new LinearSVC());
    PipelineModel model = svm.setNumComponents(128).fit(parts[0]);

    double accuracy =
        new MulticlassClassificationEvaluator()
            .setMetricName("accuracy")
            .evaluate(model.transform(parts[1]));
    System.out.println("Test accuracy: " + accuracy);
  }
}
