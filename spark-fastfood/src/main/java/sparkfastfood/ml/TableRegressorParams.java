package sparkfastfood.ml;

import java.util.List;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.Param;
import sparkfastfood.ml.param.CheckedParams;

/** The Params of {@link TableRegressor} and its model. */
public interface TableRegressorParams extends TableParams {
  default Param<String> family() {
    return CheckedParams.byDefault(
        "auto",
        CheckedParams.choice(
            this,
            "family",
            "How the variance of the label goes with its mean. All but gaussian have a log link, and auto lets held-out rows choose.",
            List.of("auto", "gaussian", "poisson", "gamma", "tweedie")));
  }

  default String getFamily() {
    return getOrDefault(family());
  }

  default Param<String> exposureCol() {
    return CheckedParams.text(
        this,
        "exposureCol",
        "A time or size that the label is in proportion to, such as the years that a policy ran.");
  }

  default String getExposureCol() {
    return getOrDefault(exposureCol());
  }

  default Param<String> lowerCol() {
    return CheckedParams.text(
        this, "lowerCol", "The lower end of the interval of each row. Unset, there is none.");
  }

  default String getLowerCol() {
    return getOrDefault(lowerCol());
  }

  default Param<String> upperCol() {
    return CheckedParams.text(
        this, "upperCol", "The upper end of the interval of each row. Unset, there is none.");
  }

  default String getUpperCol() {
    return getOrDefault(upperCol());
  }

  default DoubleParam coverage() {
    return CheckedParams.byDefault(
        0.95,
        CheckedParams.number(
            this, "coverage", "The share of labels that the intervals should hold.", 0.01, 0.9999));
  }

  default double getCoverage() {
    return (double) getOrDefault(coverage());
  }
}
