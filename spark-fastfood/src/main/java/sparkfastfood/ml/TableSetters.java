package sparkfastfood.ml;

import sparkfastfood.ml.param.CheckedParams;

/**
 * The setters of {@link TableParams}, which only estimators have.
 *
 * @param <T> the estimator, so that calls chain
 */
public interface TableSetters<T extends TableSetters<T>>
    extends TableModelSetters<T>, HasListener<T> {
  default T setLabelCol(String value) {
    return CheckedParams.set(this, labelCol(), value);
  }

  default T setInputCols(String... value) {
    return CheckedParams.set(this, inputCols(), value.clone());
  }

  default T setExcludeCols(String... value) {
    return CheckedParams.set(this, excludeCols(), value.clone());
  }

  default T setWeightCol(String value) {
    return CheckedParams.set(this, weightCol(), value);
  }

  default T setTimeCol(String value) {
    return CheckedParams.set(this, timeCol(), value);
  }

  default T setGroupCol(String value) {
    return CheckedParams.set(this, groupCol(), value);
  }

  default T setValidationIndicatorCol(String value) {
    return CheckedParams.set(this, validationIndicatorCol(), value);
  }

  default T setCategoricalCols(String... value) {
    return CheckedParams.set(this, categoricalCols(), value.clone());
  }

  default T setNumericCols(String... value) {
    return CheckedParams.set(this, numericCols(), value.clone());
  }

  default T setTextCols(String... value) {
    return CheckedParams.set(this, textCols(), value.clone());
  }

  default T setListCols(String... value) {
    return CheckedParams.set(this, listCols(), value.clone());
  }

  default T setEffort(String value) {
    return CheckedParams.set(this, effort(), value);
  }

  default T setStructure(String value) {
    return CheckedParams.set(this, structure(), value);
  }

  default T setSeed(long value) {
    return CheckedParams.set(this, seed(), value);
  }

  default T setNumComponents(int value) {
    return CheckedParams.set(this, numComponents(), value);
  }

  default T setKernel(String value) {
    return CheckedParams.set(this, kernel(), value);
  }

  default T setNu(double value) {
    return CheckedParams.set(this, nu(), value);
  }

  default T setAlpha(double value) {
    return CheckedParams.set(this, alpha(), value);
  }

  default T setOrder(int value) {
    return CheckedParams.set(this, order(), value);
  }

  default T setProjection(String value) {
    return CheckedParams.set(this, projection(), value);
  }

  default T setPrecision(String value) {
    return CheckedParams.set(this, precision(), value);
  }

  default T setRegParam(double value) {
    return CheckedParams.set(this, regParam(), value);
  }

  default T setMaxIter(int value) {
    return CheckedParams.set(this, maxIter(), value);
  }

  default T setMaxSeconds(double value) {
    return CheckedParams.set(this, maxSeconds(), value);
  }

  default T setTol(double value) {
    return CheckedParams.set(this, tol(), value);
  }

  default T setCells(String value) {
    return CheckedParams.set(this, cells(), value);
  }

  default T setCellSize(int value) {
    return CheckedParams.set(this, cellSize(), value);
  }

  default T setNumPartitionings(int value) {
    return CheckedParams.set(this, numPartitionings(), value);
  }

  default T setMaxModelBytes(long value) {
    return CheckedParams.set(this, maxModelBytes(), value);
  }

  default T setAggregationDepth(int value) {
    return CheckedParams.set(this, aggregationDepth(), value);
  }
}
