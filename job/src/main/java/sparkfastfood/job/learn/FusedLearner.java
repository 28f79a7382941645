package sparkfastfood.job.learn;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.ml.Transformer;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import sparkfastfood.job.prepare.Cleaner;
import sparkfastfood.job.prepare.Encoding;
import sparkfastfood.job.prepare.Planner;
import sparkfastfood.ml.FastfoodClassifier;
import sparkfastfood.ml.FastfoodRegressor;
import sparkfastfood.ml.LearnerModel;

/** Fits with FastfoodRegressor or FastfoodClassifier. */
final class FusedLearner {
  private FusedLearner() {}

  static Fit fit(
      Dataset<Row> training,
      Planner.Plan plan,
      int classes,
      KernelOptions kernel,
      LearnerOptions options) {
    if (classes == 0) {
      FastfoodRegressor regressor =
          new FastfoodRegressor()
              .setFeaturesCol(Encoding.OUTPUT)
              .setLabelCol(Cleaner.LABEL)
              .setPredictionCol(plan.spec().predictionColumn());
      return describe(
          options.configure(kernel.configure(regressor, plan.encoding())).fit(training));
    }
    FastfoodClassifier classifier =
        new FastfoodClassifier()
            .setFeaturesCol(Encoding.OUTPUT)
            .setLabelCol(Cleaner.LABEL)
            .setPredictionCol(Fit.CLASS)
            .setRawPredictionCol(Fit.SCORES)
            .setProbabilityCol(Fit.PROBABILITIES);
    Optional.ofNullable(options.loss).ifPresent(classifier::setLoss);
    Fit fit =
        describe(options.configure(kernel.configure(classifier, plan.encoding())).fit(training));
    fit.settings().put("loss", classifier.getLoss());
    return fit;
  }

  private static <M extends Transformer & LearnerModel> Fit describe(M model) {
    Map<String, Object> settings = Fit.describe("fused", model, model.fittedRegParam());
    settings.put("passes", model.summary().passes());
    return new Fit(
        List.of(model),
        model,
        settings,
        Arrays.stream(model.summary().objectiveHistory()).boxed().toList(),
        model.summary().converged());
  }
}
