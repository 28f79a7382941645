package sparkfastfood.benchmarks.paper;

import java.util.Map;
import org.apache.spark.ml.evaluation.RegressionEvaluator;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import sparkfastfood.benchmarks.BenchmarkSpark;
import sparkfastfood.benchmarks.Results;
import sparkfastfood.benchmarks.TuningSplit;
import sparkfastfood.ml.FastfoodRegressionModel;
import sparkfastfood.ml.FastfoodRegressor;

/** The library's methods in the paper's table, and two more. */
enum Variant {
  KITCHEN_SINKS("Random Kitchen Sinks", "rbf", "dense"),
  FFT("FFT Fastfood", "rbf", "fourier"),
  RBF("Fastfood RBF", "rbf", "fastfood"),
  ORTHOGONAL("Orthogonal RBF", "rbf", "orthogonal"),
  BESSEL("Fastfood Bessel", "bessel", "fastfood"),
  POLYNOMIAL("Fastfood polynomial", "polynomial", "fastfood");

  static final int DEGREE = 10;

  /** The search for γ is no larger than the regressor's own for σ. */
  private static final int SEARCH_ROWS = 20_480;

  private static final int SEARCH_COMPONENTS = 2048;

  private final String title;
  private final String kernel;
  private final String projection;

  Variant(String title, String kernel, String projection) {
    this.title = title;
    this.kernel = kernel;
    this.projection = projection;
  }

  /** The first seed's fit tunes itself, and the others keep its settings. */
  void run(PaperProblem problem, int frequencies, int seeds) {
    FastfoodRegressor regressor = regressor(2 * frequencies);
    if (this == POLYNOMIAL) {
      regressor.setGamma(chooseGamma(problem, 2 * frequencies));
    }
    for (int seed = 1; seed <= seeds; seed++) {
      FastfoodRegressionModel model = fitAndReport(problem, title, regressor, seed);
      regressor.setRegParam(model.fittedRegParam());
      if (this != POLYNOMIAL) {
        regressor.setSigma(model.fittedSigma());
      }
    }
  }

  /** The default width and tuning. The paper's models have no cells. */
  static void runDefault(PaperProblem problem, int seeds) {
    for (int seed = 1; seed <= seeds; seed++) {
      fitAndReport(
          problem,
          "Default",
          new FastfoodRegressor()
              .setCells("never")
              .setProjection("fastfood")
              .setStandardization("never"),
          seed);
    }
  }

  private FastfoodRegressor regressor(int components) {
    FastfoodRegressor regressor =
        new FastfoodRegressor()
            .setStandardization("never")
            .setCells("never")
            .setKernel(kernel)
            .setProjection(projection)
            .setNumComponents(components);
    return this == POLYNOMIAL ? regressor.setDegree(DEGREE) : regressor;
  }

  private double chooseGamma(PaperProblem problem, int components) {
    SparkSession spark = problem.training().sparkSession();
    TuningSplit<Row> holdout = TuningSplit.of(problem.rows().training(), SEARCH_ROWS);
    Dataset<Row> fitted = BenchmarkSpark.labelled(spark, holdout.fitted());
    Dataset<Row> validation = BenchmarkSpark.labelled(spark, holdout.validation());
    FastfoodRegressor regressor = regressor(Math.min(components, SEARCH_COMPONENTS));
    double start = 1 / (DEGREE * Math.pow(problem.map("rbf").fittedSigma(), 2));
    return Search.from(start, 4, gamma -> rmse(regressor.setGamma(gamma).fit(fitted), validation))
        .position();
  }

  private static FastfoodRegressionModel fitAndReport(
      PaperProblem problem, String title, FastfoodRegressor regressor, int seed) {
    Results.Timed<FastfoodRegressionModel> fit =
        Results.time(() -> regressor.setSeed(seed).fit(problem.training()));
    FastfoodRegressionModel model = fit.value();
    boolean hasGamma = model.isDefined(model.gamma());
    problem.report(
        title,
        model.getNumComponents() / 2,
        seed,
        rmse(model, problem.test()),
        Map.of(
            hasGamma ? "gamma" : "sigma",
            hasGamma ? model.getGamma() : model.fittedSigma(),
            "regParam",
            model.fittedRegParam(),
            "passes",
            model.summary().passes(),
            "converged",
            model.summary().converged(),
            "seconds",
            fit.seconds()));
    return model;
  }

  private static double rmse(FastfoodRegressionModel model, Dataset<Row> rows) {
    return new RegressionEvaluator().evaluate(model.transform(rows));
  }
}
