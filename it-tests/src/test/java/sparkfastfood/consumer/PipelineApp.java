package sparkfastfood.consumer;

import java.io.IOException;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import sparkfastfood.ml.Fastfood;
import sparkfastfood.ml.FastfoodClassifier;
import sparkfastfood.ml.FastfoodRegressor;
import sparkfastfood.ml.MetricLearner;
import sparkfastfood.ml.TableEncoder;
import sparkfastfood.ml.TableRegressor;

/** A user's app, which the tests build in a project of its own. */
public final class PipelineApp {
  private PipelineApp() {}

  public static void main(String[] args) throws IOException {
    SparkSession spark = SparkSession.builder().getOrCreate();
    fit(disc(spark, 500)).save(args[0]);
    System.out.println(accuracy(args[0], disc(spark, 1000)));
    spark.stop();
  }

  static Dataset<Row> disc(SparkSession spark, int rows) {
    return spark
        .range(0, rows, 1, 2)
        .selectExpr("array(id * 0.7548776662D % 1, id * 0.569840291D % 1) AS features")
        .selectExpr("features", "double(hypot(features[0], features[1]) < 0.8) AS label");
  }

  public static PipelineModel fit(Dataset<Row> data) {
    PipelineStage[] stages = {
      new Fastfood().setOutputCol("phi").setNumComponents(64),
      new FastfoodRegressor()
          .setNumComponents(64)
          .setSigma(0.5)
          .setRegParam(1e-5)
          .setPrecision("double")
          .setPredictionCol("mean")
          .setVarianceCol("variance"),
      new FastfoodClassifier().setNumComponents(64).setSigma(0.5).setRegParam(1e-5).setMaxIter(5),
      new TableEncoder().setInputCols("features").setOutputCol("encoded"),
      new MetricLearner().setFeaturesCol("encoded").setOutputCol("scaled").setMaxIter(0),
      new FastfoodRegressor()
          .setFeaturesCol("scaled")
          .setPredictionCol("local")
          .setNumComponents(16)
          .setSigma(1)
          .setRegParam(1e-3)
          .setCells("always")
          .setCellSize(100)
          .setNumPartitionings(1),
      new TableRegressor()
          .setInputCols("features")
          .setPredictionCol("whole")
          .setEffort("quick")
          .setNumComponents(16)
          .setCells("never")
    };
    return new Pipeline().setStages(stages).fit(data);
  }

  public static double accuracy(String folder, Dataset<Row> data) {
    return PipelineModel.load(folder)
        .transform(data)
        .selectExpr("avg(double(prediction = label))")
        .first()
        .getDouble(0);
  }
}
