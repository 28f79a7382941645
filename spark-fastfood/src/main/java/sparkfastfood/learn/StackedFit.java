package sparkfastfood.learn;

import org.jspecify.annotations.Nullable;
import sparkfastfood.model.FitSummary;
import sparkfastfood.model.Response;
import sparkfastfood.model.StackedModel;
import sparkfastfood.model.explain.Scoring;

/**
 * A table's model for one use, and how it did on held-out rows.
 *
 * @param reported the scores on the test rows, or else on the validation rows
 * @param unseen the validation rows, or more where out-of-fold scores can stand in
 */
record StackedFit(
    StackedModel stacked,
    Response response,
    Scoring reported,
    HeldOut unseen,
    FitSummary.StageWeights stageWeights,
    FitSummary.@Nullable KernelChoice kernel) {
  StackedFit withMetric(double metric) {
    return new StackedFit(
        stacked,
        response,
        reported,
        unseen,
        new FitSummary.StageWeights(
            stageWeights.additive(), metric, stageWeights.kernel(), stageWeights.localModels()),
        kernel);
  }
}
