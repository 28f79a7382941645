package sparkfastfood.ml;

import sparkfastfood.ml.param.CheckedParams;

/**
 * The setters that a table's model shares with its estimator.
 *
 * @param <T> the stage, so that calls chain
 */
public interface TableModelSetters<T extends TableModelSetters<T>> extends TableParams {
  default T setPredictionCol(String value) {
    return CheckedParams.set(this, predictionCol(), value);
  }

  default T setContributionsCol(String value) {
    return CheckedParams.set(this, contributionsCol(), value);
  }

  default T setMissingValues(String... value) {
    return CheckedParams.set(this, missingValues(), value.clone());
  }

  default T setNotMissingValues(String... value) {
    return CheckedParams.set(this, notMissingValues(), value.clone());
  }

  default T setDecimalMark(String value) {
    return CheckedParams.set(this, decimalMark(), value);
  }

  default T setDateOrder(String value) {
    return CheckedParams.set(this, dateOrder(), value);
  }

  default T setHandleInvalid(String value) {
    return CheckedParams.set(this, handleInvalid(), value);
  }
}
