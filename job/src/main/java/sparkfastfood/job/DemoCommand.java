package sparkfastfood.job;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.function.DoubleBinaryOperator;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.evaluation.MulticlassClassificationEvaluator;
import org.apache.spark.ml.evaluation.RegressionEvaluator;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;
import sparkfastfood.ml.FastfoodClassifier;
import sparkfastfood.ml.FastfoodRegressor;

@Command(name = "demo", description = "Fits a linear model and Fastfood to two generated problems.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class DemoCommand implements Callable<Integer> {
  private static final int ROWS = 4000;
  private static final int COMPONENTS = 512;

  @Mixin CommonOptions common;
  @Spec CommandSpec command;

  @Override
  public Integer call() {
    SparkSession spark = common.startSpark();
    PrintWriter out = command.commandLine().getOut();

    Dataset<Row> training = waves(spark, 1);
    Dataset<Row> test = waves(spark, 2);
    RegressionEvaluator rmse = new RegressionEvaluator();
    double linearRmse = rmse.evaluate(new LinearRegression().fit(training).transform(test));
    double kernelRmse =
        rmse.evaluate(
            new FastfoodRegressor().setNumComponents(COMPONENTS).fit(training).transform(test));

    training = rings(spark, 1);
    test = rings(spark, 2);
    MulticlassClassificationEvaluator accuracy =
        new MulticlassClassificationEvaluator().setMetricName("accuracy");
    double linearAccuracy =
        accuracy.evaluate(new LogisticRegression().fit(training).transform(test));
    double kernelAccuracy =
        accuracy.evaluate(
            new FastfoodClassifier().setNumComponents(COMPONENTS).fit(training).transform(test));

    out.println(
        String.format(
            Locale.ROOT, "%n%-48s %8s %9s", "On " + ROWS + " test rows", "linear", "Fastfood"));
    out.println(
        String.format(
            Locale.ROOT,
            "%-48s %8.3f %9.3f",
            "Regression of waves with noise 0.1: RMSE",
            linearRmse,
            kernelRmse));
    out.println(
        String.format(
            Locale.ROOT,
            "%-48s %8.3f %9.3f",
            "Classification of concentric rings: accuracy",
            linearAccuracy,
            kernelAccuracy));
    return 0;
  }

  private static Dataset<Row> waves(SparkSession spark, long seed) {
    Random random = new Random(seed);
    return generate(
        spark, random, (x, y) -> Math.sin(2 * x) * Math.cos(2 * y) + 0.1 * random.nextGaussian());
  }

  private static Dataset<Row> rings(SparkSession spark, long seed) {
    return generate(spark, new Random(seed), (x, y) -> Math.floor(Math.hypot(x, y)) % 2);
  }

  private static Dataset<Row> generate(
      SparkSession spark, Random random, DoubleBinaryOperator label) {
    List<Row> rows = new ArrayList<>();
    for (int i = 0; i < ROWS; i++) {
      double x = 6 * random.nextDouble() - 3;
      double y = 6 * random.nextDouble() - 3;
      rows.add(RowFactory.create(Vectors.dense(x, y), label.applyAsDouble(x, y)));
    }
    return spark.createDataFrame(
        rows,
        new StructType()
            .add("features", SQLDataTypes.VectorType())
            .add("label", DataTypes.DoubleType));
  }
}
