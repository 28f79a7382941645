package sparkfastfood.ml;

import java.util.List;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.StringArrayParam;
import sparkfastfood.ml.param.CheckedParams;
import sparkfastfood.ml.param.SharedParams;

/** The Params that say which raw columns are read, and how. */
public interface ReadingParams extends StageParams {
  default StringArrayParam inputCols() {
    return CheckedParams.texts(
        this, "inputCols", "The columns to read. Unset, all that have no other role.");
  }

  default String[] getInputCols() {
    return getOrDefault(inputCols());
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

  default StringArrayParam missingValues() {
    return CheckedParams.byDefault(
        new String[0],
        CheckedParams.texts(
            this,
            "missingValues",
            "Values that mean no value, such as -999, besides the usual ones."));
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
            "Values that are values though they usually mean none, such as NA."));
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
            "The decimal mark in text. With auto, each column's training values decide.",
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
            "How to read 01/02/2024. With auto, each column's training values decide.",
            List.of("auto", "dayFirst", "monthFirst")));
  }

  default String getDateOrder() {
    return getOrDefault(dateOrder());
  }

  default Param<String> weightCol() {
    return SharedParams.weightCol(this);
  }

  default String getWeightCol() {
    return getOrDefault(weightCol());
  }
}
