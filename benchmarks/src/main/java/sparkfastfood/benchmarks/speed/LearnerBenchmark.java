package sparkfastfood.benchmarks.speed;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.classification.LinearSVC;
import org.apache.spark.ml.evaluation.Evaluator;
import org.apache.spark.ml.evaluation.MulticlassClassificationEvaluator;
import org.apache.spark.ml.evaluation.RegressionEvaluator;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerStageCompleted;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import sparkfastfood.benchmarks.BenchmarkSpark;
import sparkfastfood.benchmarks.Results;
import sparkfastfood.benchmarks.UciSet;
import sparkfastfood.ml.Fastfood;
import sparkfastfood.ml.FastfoodClassifier;
import sparkfastfood.ml.FastfoodRegressionModel;
import sparkfastfood.ml.FastfoodRegressor;

/** The fused learners on Forest. Arguments: the data folder, and what to divide all sizes by. */
public final class LearnerBenchmark {
  private static final int PASSES = 5;

  private final UciSet forest;
  private final int divisor;
  private final int components;
  private double sigma;
  private double penalty;

  private LearnerBenchmark(UciSet forest, int divisor) {
    this.forest = forest;
    this.divisor = divisor;
    this.components = 4096 / divisor;
  }

  public static void main(String[] args) throws IOException {
    LearnerBenchmark benchmark =
        new LearnerBenchmark(
            UciSet.read(Path.of(args[0]), "forest", "Cover_Type"), Integer.parseInt(args[1]));
    try (SparkSession spark = BenchmarkSpark.start(2)) {
      benchmark.tuning(spark);
      benchmark.againstMllib(spark);
    }
    try (SparkSession spark = BenchmarkSpark.start(2)) {
      benchmark.passTime(spark, 500_000);
      benchmark.passTime(spark, 50_000);
    }
  }

  private Dataset<Row> training(SparkSession spark, int rows) {
    return BenchmarkSpark.labelled(spark, forest.training().subList(0, rows / divisor));
  }

  private FastfoodRegressor regressor(long rows) {
    return new FastfoodRegressor()
        .setNumComponents(components)
        .setSigma(sigma)
        .setRegParam(penalty / rows);
  }

  /** Also chooses, on training rows alone, the σ and λ that every later fit uses. */
  private void tuning(SparkSession spark) {
    Dataset<Row> all = training(spark, forest.training().size());
    long rows = all.count();
    Results.Timed<FastfoodRegressionModel> tuned =
        Results.time(
            () -> new FastfoodRegressor().setNumComponents(components).setCells("never").fit(all));
    sigma = tuned.value().fittedSigma();
    penalty = tuned.value().fittedRegParam() * rows;
    double given = Results.time(() -> regressor(rows).fit(all)).seconds();
    Results.print(
        "kind",
        "tuning",
        "rows",
        rows,
        "tuned",
        tuned.seconds(),
        "given",
        given,
        "sigma",
        sigma,
        "penalty",
        penalty,
        "passes",
        tuned.value().summary().passes());
  }

  private void againstMllib(SparkSession spark) {
    Dataset<Row> training = training(spark, 100_000);
    Dataset<Row> test =
        BenchmarkSpark.labelled(spark, forest.test().subList(0, forest.test().size() / divisor));
    long rows = training.count();
    double ridge = penalty / rows;
    int iterations = divisor == 1 ? 100 : 5;
    Fastfood fastfood =
        new Fastfood().setOutputCol("phi").setNumComponents(components).setSigma(sigma);
    // LinearRegression divides its regParam by the labels' deviation.
    double deviation = training.agg(functions.stddev("label")).first().getDouble(0);
    LinearRegression regression =
        new LinearRegression()
            .setFeaturesCol("phi")
            .setSolver("l-bfgs")
            .setStandardization(false)
            .setRegParam(ridge * deviation)
            .setMaxIter(iterations);
    compare(
        "regression",
        "FastfoodRegressor",
        regressor(rows),
        training,
        test,
        new RegressionEvaluator());
    compare(
        "regression",
        "Fastfood + LinearRegression",
        new Pipeline().setStages(new PipelineStage[] {fastfood, regression}),
        training,
        test,
        new RegressionEvaluator());

    Column isClassTwo = functions.col("label").equalTo(2).cast("double");
    training = training.withColumn("label", isClassTwo);
    test = test.withColumn("label", isClassTwo);
    Evaluator errorRate = new MulticlassClassificationEvaluator().setMetricName("hammingLoss");
    for (String loss : List.of("logistic", "squaredHinge", "squared")) {
      compare(
          "classification",
          "FastfoodClassifier, " + loss,
          new FastfoodClassifier()
              .setLoss(loss)
              .setNumComponents(components)
              .setSigma(sigma)
              .setRegParam(ridge),
          training,
          test,
          errorRate);
    }
    LinearSVC svc =
        new LinearSVC()
            .setFeaturesCol("phi")
            .setStandardization(false)
            .setRegParam(ridge)
            .setMaxIter(iterations);
    compare(
        "classification",
        "Fastfood + LinearSVC",
        new Pipeline().setStages(new PipelineStage[] {fastfood, svc}),
        training,
        test,
        errorRate);
  }

  private static void compare(
      String task,
      String name,
      Estimator<?> learner,
      Dataset<Row> training,
      Dataset<Row> test,
      Evaluator error) {
    Results.Timed<Transformer> fit = Results.time(() -> learner.fit(training));
    Results.print(
        "kind",
        task,
        "learner",
        name,
        "seconds",
        fit.seconds(),
        "error",
        error.evaluate(fit.value().transform(test)));
  }

  /** A fit's last stages are its passes. */
  private void passTime(SparkSession spark, int rows) {
    Dataset<Row> training = training(spark, rows);
    Deque<Double> stages = new ConcurrentLinkedDeque<>();
    SparkListener listener =
        new SparkListener() {
          @Override
          public void onStageCompleted(SparkListenerStageCompleted stage) {
            stages.addFirst(
                ((long) stage.stageInfo().completionTime().get()
                        - (long) stage.stageInfo().submissionTime().get())
                    / 1e3);
          }
        };
    spark.sparkContext().addSparkListener(listener);
    regressor(rows / divisor).setTol(0).setMaxIter(PASSES).fit(training);
    spark.sparkContext().removeSparkListener(listener);
    Results.print(
        "kind",
        "pass",
        "rows",
        rows / divisor,
        "cores",
        spark.sparkContext().defaultParallelism(),
        "seconds",
        stages.stream().limit(PASSES).min(Double::compare).orElseThrow());
  }
}
