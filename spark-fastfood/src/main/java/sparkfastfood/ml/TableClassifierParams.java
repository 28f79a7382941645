package sparkfastfood.ml;

import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.Param;
import sparkfastfood.ml.param.CheckedParams;
import sparkfastfood.table.Label;

/** The Params of {@link TableClassifier} and its model. */
public interface TableClassifierParams extends TableParams, TopKParams {
  default Param<String> probabilityCol() {
    return CheckedParams.byDefault(
        "probability",
        CheckedParams.text(
            this,
            "probabilityCol",
            "A vector of the probability of each class, in the order of classes()."));
  }

  default String getProbabilityCol() {
    return getOrDefault(probabilityCol());
  }

  default Param<String> rawPredictionCol() {
    return CheckedParams.byDefault(
        "rawPrediction",
        CheckedParams.text(
            this, "rawPredictionCol", "The same as log odds, for BinaryClassificationEvaluator."));
  }

  default String getRawPredictionCol() {
    return getOrDefault(rawPredictionCol());
  }

  default DoubleParam threshold() {
    return CheckedParams.number(
        this,
        "threshold",
        "The probability from which the positive class is predicted. Unset, the likeliest class is.",
        0,
        1);
  }

  default double getThreshold() {
    return (double) getOrDefault(threshold());
  }

  default BooleanParam exactLabels() {
    return CheckedParams.byDefault(
        false,
        CheckedParams.flag(
            this,
            "exactLabels",
            "Whether labels that differ only in letter case are different classes."));
  }

  default boolean getExactLabels() {
    return (boolean) getOrDefault(exactLabels());
  }

  default IntParam numClasses() {
    return CheckedParams.integer(
        this,
        "numClasses",
        "Makes the classes 0 to numClasses - 1, so that a label is its own position in the probabilities, as MLlib's log loss needs. Unset, they are the labels that training had.",
        2,
        Label.MAX_CLASSES);
  }

  default int getNumClasses() {
    return (int) getOrDefault(numClasses());
  }
}
