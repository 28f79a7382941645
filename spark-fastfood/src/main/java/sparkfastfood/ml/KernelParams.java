package sparkfastfood.ml;

import java.util.List;
import org.apache.spark.ml.param.DoubleArrayParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import sparkfastfood.kernel.KernelType;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.ml.param.CheckedParams;
import sparkfastfood.ml.param.SharedParams;
import sparkfastfood.numeric.Precision;
import sparkfastfood.projection.ProjectionType;

/**
 * The Params that every stage shares. Spark compares Params by their owner's uid and their name, so
 * each is made on demand and no stage needs a field for it.
 */
public interface KernelParams extends Params {
  default IntParam numComponents() {
    return CheckedParams.byDefault(
        2048,
        CheckedParams.integer(
            this,
            "numComponents",
            "The exact number of features. The kernel's error falls as its square root grows.",
            1,
            MapSettings.MAX_WIDTH));
  }

  default int getNumComponents() {
    return (int) getOrDefault(numComponents());
  }

  default Param<String> kernel() {
    return CheckedParams.byDefault(
        KernelType.RBF,
        CheckedParams.choice(
            this,
            "kernel",
            "The kernel that the features estimate.",
            List.of(KernelType.values())));
  }

  default String getKernel() {
    return getOrDefault(kernel());
  }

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

  default DoubleParam nu() {
    return CheckedParams.byDefault(
        KernelType.DEFAULT_NU,
        CheckedParams.number(
            this,
            "nu",
            "The smoothness of matern: 0.5 is the Laplacian kernel, and large values approach rbf.",
            1e-3,
            1e6));
  }

  default double getNu() {
    return (double) getOrDefault(nu());
  }

  default DoubleParam alpha() {
    return CheckedParams.byDefault(
        KernelType.DEFAULT_ALPHA,
        CheckedParams.number(
            this,
            "alpha",
            "The shape of rationalQuadratic: small values mix in more length scales.",
            1e-3,
            1e6));
  }

  default double getAlpha() {
    return (double) getOrDefault(alpha());
  }

  default IntParam order() {
    return CheckedParams.byDefault(
        KernelType.DEFAULT_ORDER,
        CheckedParams.integer(this, "order", "The power that bessel is raised to.", 1, 1000));
  }

  default int getOrder() {
    return (int) getOrDefault(order());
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

  default Param<String> projection() {
    return CheckedParams.byDefault(
        ProjectionType.FASTFOOD,
        CheckedParams.choice(
            this,
            "projection",
            "How the random directions are made.",
            List.of(ProjectionType.values())));
  }

  default String getProjection() {
    return getOrDefault(projection());
  }

  default Param<String> precision() {
    return CheckedParams.byDefault(
        this instanceof LearnerParams ? Precision.FLOAT : Precision.DOUBLE,
        CheckedParams.choice(
            this,
            "precision",
            "The precision that features are computed in. Outputs are always doubles.",
            List.of(Precision.values())));
  }

  default String getPrecision() {
    return getOrDefault(precision());
  }

  default LongParam seed() {
    return SharedParams.seed(this);
  }

  default long getSeed() {
    return (long) getOrDefault(seed());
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
