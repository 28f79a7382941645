package sparkfastfood.ml;

import java.util.List;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.Param;
import sparkfastfood.ml.param.CheckedParams;

/** The Params of {@link TableEncoder} and its model. */
public interface TableEncoderParams extends ReadingParams {
  default Param<String> outputCol() {
    return CheckedParams.byDefault(
        "features", CheckedParams.text(this, "outputCol", "The output column, of vectors."));
  }

  default String getOutputCol() {
    return getOrDefault(outputCol());
  }

  default Param<String> labelCol() {
    return CheckedParams.text(
        this,
        "labelCol",
        "The label, for the target encoding of categories that are too many to one-hot encode. Unset, a column called label is only left out.");
  }

  default String getLabelCol() {
    return getOrDefault(labelCol());
  }

  default Param<String> scaling() {
    return CheckedParams.byDefault(
        "robust",
        CheckedParams.choice(
            this,
            "scaling",
            "Whether numbers are scaled robustly and get a piecewise-linear encoding, or only run from 0 to 1 beside one 0/1 value for each category.",
            List.of("robust", "range")));
  }

  default String getScaling() {
    return getOrDefault(scaling());
  }

  default BooleanParam dropSerialNumbers() {
    return CheckedParams.byDefault(
        false,
        CheckedParams.flag(
            this,
            "dropSerialNumbers",
            "Whether to leave out whole numbers that never repeat, and count the rows or are named like an identifier."));
  }

  default boolean getDropSerialNumbers() {
    return (boolean) getOrDefault(dropSerialNumbers());
  }
}
