package sparkfastfood.ml;

import org.apache.spark.ml.param.Param;
import sparkfastfood.ml.param.CheckedParams;
import sparkfastfood.model.Loss;

/** The Params of {@link FastfoodClassifier} and its model. */
public interface ClassifierParams extends LearnerParams, TopKParams {
  default Param<String> loss() {
    return CheckedParams.byDefault(
        Loss.LOGISTIC,
        CheckedParams.choice(
            this,
            "loss",
            "The loss: squared takes the fewest passes, and logistic gives the best probabilities.",
            Loss.FOR_CLASSES));
  }

  default String getLoss() {
    return getOrDefault(loss());
  }

  String getRawPredictionCol();

  String getProbabilityCol();
}
