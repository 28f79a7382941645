package sparkfastfood.ml;

import java.util.List;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import sparkfastfood.kernel.KernelType;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.ml.param.CheckedParams;
import sparkfastfood.ml.param.SharedParams;
import sparkfastfood.numeric.Precision;
import sparkfastfood.projection.ProjectionType;

/** The Params of a radial kernel's feature map. */
public interface MapParams extends StageParams {
  default IntParam numComponents() {
    return CheckedParams.byDefault(
        this instanceof TableParams ? null : 2048,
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
        this instanceof SolverParams ? Precision.FLOAT : Precision.DOUBLE,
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
}
