package sparkfastfood.ml;

import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.Param;
import sparkfastfood.ml.param.CheckedParams;

/** The Params of {@link Fastfood} and its model. */
public interface FastfoodParams extends KernelParams {
  default Param<String> inputCol() {
    return CheckedParams.byDefault(
        "features",
        CheckedParams.text(
            this, "inputCol", "The input column: vectors, or arrays of floats or doubles."));
  }

  default String getInputCol() {
    return getOrDefault(inputCol());
  }

  default BooleanParam exactLowTerms() {
    return CheckedParams.byDefault(
        false,
        CheckedParams.flag(
            this,
            "exactLowTerms",
            "For rbf: whether the first 1 + d features are the constant and linear terms of the kernel, exactly. That cuts the noise on wide rows."));
  }

  default boolean getExactLowTerms() {
    return (boolean) getOrDefault(exactLowTerms());
  }

  default Param<String> outputCol() {
    return CheckedParams.byDefault(
        uid() + "__output",
        CheckedParams.text(this, "outputCol", "The output column, of dense vectors."));
  }

  default String getOutputCol() {
    return getOrDefault(outputCol());
  }
}
