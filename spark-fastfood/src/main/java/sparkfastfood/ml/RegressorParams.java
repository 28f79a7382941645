package sparkfastfood.ml;

import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.Param;
import sparkfastfood.ml.param.CheckedParams;

/** The Params of {@link FastfoodRegressor} and its model. */
public interface RegressorParams extends LearnerParams {
  default Param<String> varianceCol() {
    return CheckedParams.text(
        this,
        "varianceCol",
        "The column for the variance of a new label, noise included. Set it before fit, which then takes one more pass.");
  }

  default String getVarianceCol() {
    return getOrDefault(varianceCol());
  }

  default IntParam varianceComponents() {
    return CheckedParams.byDefault(
        2048,
        CheckedParams.integer(
            this,
            "varianceComponents",
            "The most features that the variance uses. Its time and size grow as their square.",
            1,
            4096));
  }

  default int getVarianceComponents() {
    return (int) getOrDefault(varianceComponents());
  }
}
