package sparkfastfood.ml;

import org.apache.spark.ml.param.DoubleArrayParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import sparkfastfood.kernel.KernelType;
import sparkfastfood.ml.param.CheckedParams;

/** The Params of every kernel, for the stages that take vectors. */
public interface KernelParams extends MapParams {
  default DoubleParam sigma() {
    return CheckedParams.number(
        this,
        "sigma",
        "The length scale: rbf is exp(-|x-y|^2 / (2 sigma^2)). Unset, Fastfood takes the median distance between rows, and a learner validates.",
        1e-100,
        1e100);
  }

  default double getSigma() {
    return (double) getOrDefault(sigma());
  }

  default DoubleParam gamma() {
    return CheckedParams.number(
        this,
        "gamma",
        "For rbf, 1 / (2 sigma^2), in place of sigma. For the polynomials, the factor in (gamma x.y + coef0)^degree, where unset means 1/d.",
        1e-200,
        1e200);
  }

  default double getGamma() {
    return (double) getOrDefault(gamma());
  }

  default IntParam degree() {
    return CheckedParams.byDefault(
        KernelType.DEFAULT_DEGREE,
        CheckedParams.integer(
            this,
            "degree",
            "The degree of polynomial and directPolynomial.",
            1,
            KernelSettings.MAX_DEGREE));
  }

  default int getDegree() {
    return (int) getOrDefault(degree());
  }

  default DoubleParam coef0() {
    return CheckedParams.byDefault(
        KernelType.DEFAULT_COEF0,
        CheckedParams.number(
            this, "coef0", "The constant in (gamma x.y + coef0)^degree.", 0, 1e100));
  }

  default double getCoef0() {
    return (double) getOrDefault(coef0());
  }

  default DoubleArrayParam coefficients() {
    return CheckedParams.series(
        this,
        "coefficients",
        "c_0, c_1, ... in the sum of c_p (x.y)^p, for dotProduct and directPolynomial.",
        KernelSettings.MAX_DEGREE + 1);
  }

  default double[] getCoefficients() {
    return getOrDefault(coefficients());
  }

  default DoubleParam spread() {
    return CheckedParams.number(
        this,
        "spread",
        "The standard deviation of localized's anchors. Unset, the one with the least noise on the data.",
        1e-100,
        1e100);
  }

  default double getSpread() {
    return (double) getOrDefault(spread());
  }
}
