package sparkfastfood.ml;

import java.util.List;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.param.StringArrayParam;
import sparkfastfood.ml.param.CheckedParams;
import sparkfastfood.ml.param.SharedParams;

/** The Params of {@link TableEncoder} and its model. */
public interface TableEncoderParams extends Params {
  default StringArrayParam inputCols() {
    return CheckedParams.texts(
        this, "inputCols", "The columns to encode. Unset, all but the label and the weight.");
  }

  default String[] getInputCols() {
    return getOrDefault(inputCols());
  }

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
        "The label, from which categories too many for a value each learn their effects. Unset, a column called label is only left out.");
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

  default StringArrayParam categoricalCols() {
    return CheckedParams.byDefault(
        new String[0],
        CheckedParams.texts(
            this,
            "categoricalCols",
            "Columns to read as categories, even if they hold numbers or dates."));
  }

  default String[] getCategoricalCols() {
    return getOrDefault(categoricalCols());
  }

  default StringArrayParam numericCols() {
    return CheckedParams.byDefault(
        new String[0],
        CheckedParams.texts(
            this,
            "numericCols",
            "Columns to read as numbers, even if they look like codes, dates or identifiers."));
  }

  default String[] getNumericCols() {
    return getOrDefault(numericCols());
  }

  default Param<String> scaling() {
    return CheckedParams.byDefault(
        "robust",
        CheckedParams.choice(
            this,
            "scaling",
            "Whether numbers are scaled robustly and get ramps, or only run from 0 to 1 beside one 0/1 value for each category.",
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

  default StringArrayParam missingValues() {
    return CheckedParams.byDefault(
        new String[0],
        CheckedParams.texts(
            this,
            "missingValues",
            "Cells that mean no value, such as -999, besides the usual ones."));
  }

  default String[] getMissingValues() {
    return getOrDefault(missingValues());
  }

  default StringArrayParam notMissingValues() {
    return CheckedParams.byDefault(
        new String[0],
        CheckedParams.texts(
            this,
            "notMissingValues",
            "Cells that are values though they usually mean none, such as NA."));
  }

  default String[] getNotMissingValues() {
    return getOrDefault(notMissingValues());
  }

  default Param<String> decimalMark() {
    return CheckedParams.byDefault(
        "auto",
        CheckedParams.choice(
            this,
            "decimalMark",
            "The decimal mark in text. With auto, each column's training cells decide.",
            List.of("auto", "point", "comma")));
  }

  default String getDecimalMark() {
    return getOrDefault(decimalMark());
  }

  default Param<String> dateOrder() {
    return CheckedParams.byDefault(
        "auto",
        CheckedParams.choice(
            this,
            "dateOrder",
            "How to read 01/02/2024. With auto, each column's training cells decide.",
            List.of("auto", "dayFirst", "monthFirst")));
  }

  default String getDateOrder() {
    return getOrDefault(dateOrder());
  }

  default Param<String> handleInvalid() {
    return SharedParams.handleInvalid(this);
  }

  default String getHandleInvalid() {
    return getOrDefault(handleInvalid());
  }

  default IntParam aggregationDepth() {
    return SharedParams.aggregationDepth(this);
  }

  default int getAggregationDepth() {
    return (int) getOrDefault(aggregationDepth());
  }
}
