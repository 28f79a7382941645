package sparkfastfood.ml;

import java.util.List;
import org.apache.spark.ml.param.Param;
import sparkfastfood.ml.param.CheckedParams;
import sparkfastfood.solver.problem.Loss;

/** The Params of {@link FastfoodClassifier} and its model. */
public interface ClassifierParams extends LearnerParams {
  default Param<String> loss() {
    return CheckedParams.byDefault(
        Loss.LOGISTIC,
        CheckedParams.choice(
            this,
            "loss",
            "The loss: squared takes the fewest passes, and logistic gives the best probabilities.",
            List.of(Loss.values())));
  }

  default String getLoss() {
    return getOrDefault(loss());
  }

  String getRawPredictionCol();

  String getProbabilityCol();
}
