package sparkfastfood.ml;

import java.util.List;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import sparkfastfood.ml.param.CheckedParams;
import sparkfastfood.ml.param.SharedParams;

/** The Params of {@link MetricLearner} and its model. */
public interface MetricParams extends StageParams {
  default Param<String> featuresCol() {
    return CheckedParams.byDefault(
        "features",
        CheckedParams.text(
            this, "featuresCol", "The input column: vectors, or arrays of floats or doubles."));
  }

  default String getFeaturesCol() {
    return getOrDefault(featuresCol());
  }

  default Param<String> labelCol() {
    return CheckedParams.byDefault(
        "label",
        CheckedParams.text(this, "labelCol", "The label: numbers, or classes of any type."));
  }

  default String getLabelCol() {
    return getOrDefault(labelCol());
  }

  default Param<String> weightCol() {
    return SharedParams.weightCol(this);
  }

  default String getWeightCol() {
    return getOrDefault(weightCol());
  }

  default Param<String> outputCol() {
    return CheckedParams.byDefault(
        uid() + "__output",
        CheckedParams.text(this, "outputCol", "The output column, of vectors."));
  }

  default String getOutputCol() {
    return getOrDefault(outputCol());
  }

  default Param<String> labelType() {
    return CheckedParams.byDefault(
        "auto",
        CheckedParams.choice(
            this,
            "labelType",
            "With auto, the label is categorical if its metadata or type says so, or it has up to 20 whole values.",
            List.of("auto", "continuous", "categorical")));
  }

  default String getLabelType() {
    return getOrDefault(labelType());
  }

  default IntParam maxIter() {
    return CheckedParams.byDefault(
        120,
        CheckedParams.integer(
            this,
            "maxIter",
            "If set, the most steps in all, each on at most 4,096 rows of a sample. Unset, it is about the length of the longest chain of descents, and others run beside those.",
            0,
            100_000));
  }

  default int getMaxIter() {
    return (int) getOrDefault(maxIter());
  }

  default LongParam seed() {
    return SharedParams.seed(this);
  }

  default long getSeed() {
    return (long) getOrDefault(seed());
  }
}
