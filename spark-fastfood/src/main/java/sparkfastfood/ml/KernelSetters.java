package sparkfastfood.ml;

import java.util.Objects;
import org.apache.spark.ml.param.Param;
import sparkfastfood.kernel.KernelType;
import sparkfastfood.kernel.RadialSpectrum;
import sparkfastfood.ml.param.CheckedParams;

/**
 * The setters of {@link KernelParams}, which only estimators have.
 *
 * @param <T> the estimator, so that calls chain
 */
public interface KernelSetters<T extends KernelSetters<T>> extends KernelParams {
  default T setNumComponents(int value) {
    return CheckedParams.set(this, numComponents(), value);
  }

  default T setKernel(String value) {
    return CheckedParams.set(this, kernel(), value);
  }

  default T setSigma(double value) {
    return CheckedParams.set(this, sigma(), value);
  }

  default T setGamma(double value) {
    return CheckedParams.set(this, gamma(), value);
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

  default T setDegree(int value) {
    return CheckedParams.set(this, degree(), value);
  }

  default T setCoef0(double value) {
    return CheckedParams.set(this, coef0(), value);
  }

  default T setCoefficients(double[] value) {
    return CheckedParams.set(this, coefficients(), value.clone());
  }

  default T setSpread(double value) {
    return CheckedParams.set(this, spread(), value);
  }

  default T setProjection(String value) {
    return CheckedParams.set(this, projection(), value);
  }

  default T setPrecision(String value) {
    return CheckedParams.set(this, precision(), value);
  }

  default T setSeed(long value) {
    return CheckedParams.set(this, seed(), value);
  }

  default T setHandleInvalid(String value) {
    return CheckedParams.set(this, handleInvalid(), value);
  }

  default Param<RadialSpectrum> spectrum() {
    return new Param<>(
        this, "spectrum", "For Java callers: the sampler of radii that defines kernel custom.");
  }

  /**
   * Uses a radial kernel of your own, and sets {@code kernel} to {@code custom}. The fitted model
   * saves and loads without the sampler; this estimator then cannot be saved.
   */
  default T setSpectrum(RadialSpectrum value) {
    setKernel(KernelType.CUSTOM.toString());
    return CheckedParams.set(this, spectrum(), Objects.requireNonNull(value, "spectrum"));
  }

  default T setAggregationDepth(int value) {
    return CheckedParams.set(this, aggregationDepth(), value);
  }
}
