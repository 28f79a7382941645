package sparkfastfood.job;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.evaluation.RegressionEvaluator;
import org.apache.spark.ml.feature.LabeledPoint;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.ml.regression.LinearRegressionModel;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import sparkfastfood.job.read.Tables;
import sparkfastfood.ml.FastfoodPipeline;

@Command(
    name = "demo",
    description = "Shows what a kernel adds to a linear model, on a generated table.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class DemoCommand implements Callable<Integer> {
  private static final int ROWS = 2000;
  private static final int COMPONENTS = 256;

  @Option(names = "--report", paramLabel = "F", description = "Where to write an HTML report.")
  @Nullable String report;

  @Mixin CommonOptions common;
  @Spec CommandSpec command;

  /** One hour at an ice-cream stall. Its lottery number has no effect on the sales. */
  private record Hour(boolean beach, double price, double temperature, int lottery, double sales) {
    static Hour draw(Random random) {
      boolean beach = random.nextBoolean();
      double price = Math.round(200 + 400 * random.nextDouble()) / 100.0;
      double temperature = Math.round(50 + 300 * random.nextDouble()) / 10.0;
      // The price that sells best rises with the temperature, which no sum of curves can show.
      double demand = Math.exp(-Math.pow(price - 2 - temperature / 10, 2));
      return new Hour(
          beach,
          price,
          temperature,
          random.nextInt(50),
          20 + (beach ? 50 : 30) * demand + 2 * random.nextGaussian());
    }

    String line() {
      return String.format(
          Locale.ROOT,
          "%s,$%.2f,%.1f,%d,%.1f",
          beach ? "Beach" : "Station",
          price,
          temperature,
          lottery,
          sales);
    }

    LabeledPoint point() {
      return new LabeledPoint(sales, Vectors.dense(beach ? 1 : 0, price, temperature));
    }
  }

  @Override
  public Integer call() throws IOException {
    Random random = new Random(1);
    List<Hour> hours = Stream.generate(() -> Hour.draw(random)).limit(ROWS).toList();
    List<String> lines =
        Stream.concat(
                Stream.of("stall,price,temperature,lottery,sales"), hours.stream().map(Hour::line))
            .toList();
    PrintWriter out = command.commandLine().getOut();
    out.println(
        "Ice-cream sales, with noise of 2. The price that sells best rises with the temperature.\n");
    lines.stream().limit(4).forEach(out::println);
    out.println();

    TrainCommand train = new TrainCommand();
    new CommandLine(train)
        .setOut(out)
        .parseArgs(
            "--input",
            "sales.csv",
            "--label",
            "sales",
            "--effort",
            "quick",
            "--num-components",
            "" + COMPONENTS);
    train.outputs.report = report;
    return common.run(
        command,
        (spark, progress) ->
            "TableRegressor, on the raw table:\n"
                + train.run(spark, progress, Tables.ofLines(spark, "the demo's table", lines))
                + "\n\n"
                + pipeline(spark, hours));
  }

  private static String pipeline(SparkSession spark, List<Hour> hours) {
    List<Hour> test = hours.subList(0, ROWS / 5);
    Dataset<Row> training =
        spark.createDataFrame(
            hours.subList(test.size(), ROWS).stream().map(Hour::point).toList(),
            LabeledPoint.class);
    LinearRegressionModel line = new LinearRegression().fit(training);
    PipelineModel kernel =
        new FastfoodPipeline()
            .setLearner(new LinearRegression())
            .setNumComponents(COMPONENTS)
            .fit(training);
    Dataset<Row> unseen =
        spark.createDataFrame(test.stream().map(Hour::point).toList(), LabeledPoint.class);
    return String.format(
        Locale.ROOT,
        "MLlib's LinearRegression, on vectors of the stall, the price and the temperature:%nAlone, its test RMSE is %.2f. In a FastfoodPipeline, it is %.2f.",
        new RegressionEvaluator().evaluate(line.transform(unseen)),
        new RegressionEvaluator().evaluate(kernel.transform(unseen)));
  }
}
