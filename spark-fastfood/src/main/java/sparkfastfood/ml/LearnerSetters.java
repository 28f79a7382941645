package sparkfastfood.ml;

import sparkfastfood.ml.param.CheckedParams;

/**
 * The setters of {@link LearnerParams}, which only estimators have.
 *
 * @param <T> the estimator, so that calls chain
 */
public interface LearnerSetters<T extends LearnerSetters<T>>
    extends LearnerParams, KernelSetters<T>, HasListener<T> {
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

  default T setFitIntercept(boolean value) {
    return CheckedParams.set(this, fitIntercept(), value);
  }

  default T setStandardization(String value) {
    return CheckedParams.set(this, standardization(), value);
  }

  default T setBasis(String value) {
    return CheckedParams.set(this, basis(), value);
  }

  default T setWeightCol(String value) {
    return CheckedParams.set(this, weightCol(), value);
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
}
