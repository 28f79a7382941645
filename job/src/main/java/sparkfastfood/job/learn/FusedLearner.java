package sparkfastfood.job.learn;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.ml.Transformer;
import sparkfastfood.job.prepare.OwnColumns;
import sparkfastfood.ml.FastfoodClassifier;
import sparkfastfood.ml.FastfoodRegressor;
import sparkfastfood.ml.LearnerModel;

/** Fits with FastfoodRegressor or FastfoodClassifier. */
final class FusedLearner {
  /**
   * Enough for the intervals that predict can add, at a small share of the fit's time and the
   * model's size.
   */
  private static final int VARIANCE_COMPONENTS = 512;

  private FusedLearner() {}

  static Fit fit(Problem problem, KernelOptions kernel, LearnerOptions options) {
    if (problem.classes() == 0) {
      FastfoodRegressor regressor =
          new FastfoodRegressor()
              .setFeaturesCol(OwnColumns.INPUTS)
              .setLabelCol(OwnColumns.LABEL)
              .setWeightCol(OwnColumns.WEIGHT)
              .setPredictionCol(problem.spec().predictionColumn())
              .setVarianceCol(OwnColumns.VARIANCE)
              .setVarianceComponents(VARIANCE_COMPONENTS);
      return describe(
          options.configure(kernel.configure(regressor, problem.inputs())).fit(problem.rows()));
    }
    FastfoodClassifier classifier =
        new FastfoodClassifier()
            .setFeaturesCol(OwnColumns.INPUTS)
            .setLabelCol(OwnColumns.LABEL)
            .setWeightCol(OwnColumns.WEIGHT)
            .setPredictionCol(OwnColumns.CLASS)
            .setRawPredictionCol(OwnColumns.SCORES)
            .setProbabilityCol(OwnColumns.PROBABILITIES);
    Optional.ofNullable(options.loss).ifPresent(classifier::setLoss);
    Fit fit =
        describe(
            options.configure(kernel.configure(classifier, problem.inputs())).fit(problem.rows()));
    fit.settings().put("loss", classifier.getLoss());
    return fit;
  }

  private static <M extends Transformer & LearnerModel> Fit describe(M model) {
    Map<String, Object> settings = Fit.describe("fused", model, model.fittedRegParam());
    settings.put("passes", model.summary().passes());
    settings.put("cells", model.numCells());
    return new Fit(
        List.of(model),
        model,
        settings,
        Arrays.stream(model.summary().objectiveHistory()).boxed().toList(),
        model.summary().converged());
  }
}
