package sparkfastfood.job.learn;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.classification.LinearSVC;
import org.apache.spark.ml.classification.LinearSVCModel;
import org.apache.spark.ml.classification.OneVsRest;
import org.apache.spark.ml.classification.OneVsRestModel;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.ml.regression.LinearRegressionModel;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import sparkfastfood.job.prepare.OwnColumns;
import sparkfastfood.ml.Fastfood;
import sparkfastfood.ml.FastfoodModel;

/** Fits Fastfood, and then LinearRegression or LinearSVC on its features. */
final class MllibLearner {

  /** λ times the rows. The features have norm 1, so one value suits most data. */
  private static final double PENALTY = 0.02;

  private static final int MAX_ITERATIONS = 150;
  private static final double TOLERANCE = 1e-5;

  private MllibLearner() {}

  static SeparateStages.Learned fit(Problem problem, KernelOptions kernel, LearnerOptions options) {
    int classes = problem.classes();
    Fastfood fastfood =
        kernel.configure(
            new Fastfood().setInputCol(OwnColumns.INPUTS).setOutputCol(OwnColumns.FEATURES),
            problem.encoder());
    boolean unitScale = problem.hasMetric() && !kernel.needsRangeScaling();

    FastfoodModel map = (unitScale ? fastfood.setSigma(1) : fastfood).fit(problem.rows());
    Dataset<Row> features = map.transform(problem.rows());
    // LinearRegression divides its regParam by the labels' deviation.
    double deviation = problem.counts().labels().stdev();
    double regParam =
        options.given(
            "regParam",
            PENALTY
                / (double) problem.counts().rows()
                * (classes == 0 && deviation > 0 ? deviation : 1));
    int maxIter = options.given("maxIter", MAX_ITERATIONS);
    double tol = options.given("tol", TOLERANCE);
    Transformer model;
    double[] history;
    // Standardizing would penalise each random feature differently, and so change the kernel.
    if (classes == 0) {
      // The default solver forms the normal equations, which is far slower at this width.
      LinearRegressionModel regression =
          new LinearRegression()
              .setSolver("l-bfgs")
              .setStandardization(false)
              .setRegParam(regParam)
              .setMaxIter(maxIter)
              .setTol(tol)
              .setFeaturesCol(OwnColumns.FEATURES)
              .setLabelCol(OwnColumns.LABEL)
              .setWeightCol(OwnColumns.WEIGHT)
              .setPredictionCol(problem.spec().predictionColumn())
              .fit(features);
      model = regression;
      history = regression.summary().objectiveHistory();
    } else {
      LinearSVC svc =
          new LinearSVC()
              .setStandardization(false)
              .setRegParam(regParam)
              .setMaxIter(maxIter)
              .setTol(tol)
              .setFeaturesCol(OwnColumns.FEATURES)
              .setLabelCol(OwnColumns.LABEL)
              .setWeightCol(OwnColumns.WEIGHT)
              .setPredictionCol(OwnColumns.CLASS)
              .setRawPredictionCol(OwnColumns.SCORES);
      model =
          classes == 2
              ? svc.fit(features)
              : new OneVsRest()
                  .setClassifier(svc)
                  .setFeaturesCol(OwnColumns.FEATURES)
                  .setLabelCol(OwnColumns.LABEL)
                  .setWeightCol(OwnColumns.WEIGHT)
                  .setPredictionCol(OwnColumns.CLASS)
                  .setRawPredictionCol(OwnColumns.SCORES)
                  .fit(features);
      history =
          ((LinearSVCModel) (model instanceof OneVsRestModel each ? each.models()[0] : model))
              .summary()
              .objectiveHistory();
    }
    Map<String, Object> settings =
        Fit.describe("mllib", map, Objects.requireNonNull(problem.spec().preparation()), regParam);
    settings.put("iterations", history.length - 1);
    return new SeparateStages.Learned(
        List.of(map, model),
        map,
        new Fit(settings, Arrays.stream(history).boxed().toList(), history.length <= maxIter));
  }
}
