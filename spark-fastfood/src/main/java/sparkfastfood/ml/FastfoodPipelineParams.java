package sparkfastfood.ml;

import java.util.List;
import org.apache.spark.ml.Predictor;
import org.apache.spark.ml.param.Param;
import sparkfastfood.ml.param.CheckedParams;

/** The Params of {@link FastfoodPipeline}. */
public interface FastfoodPipelineParams extends FastfoodParams {
  default Param<Predictor<?, ?, ?>> learner() {
    return new LearnerParam(this);
  }

  default Predictor<?, ?, ?> getLearner() {
    if (!isSet(learner())) {
      throw new IllegalArgumentException(
          "Param learner is not set. Call setLearner with " + LinearLearner.SUPPORTED + ".");
    }
    return getOrDefault(learner());
  }

  @Override
  default Param<String> inputCol() {
    return CheckedParams.text(
        this,
        "inputCol",
        "The input column: vectors, or arrays of floats or doubles. Unset, the learner's featuresCol.");
  }

  default Param<String> standardization() {
    return CheckedParams.byDefault(
        "auto",
        CheckedParams.choice(
            this,
            "standardization",
            "Whether to rescale each input. With auto, validation picks the standard deviation, the range or neither, and inputs keep their scale if a Param such as sigma or gamma depends on it.",
            List.of("auto", "always", "never")));
  }

  default String getStandardization() {
    return getOrDefault(standardization());
  }
}
