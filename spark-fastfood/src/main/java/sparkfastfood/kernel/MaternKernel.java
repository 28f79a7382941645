package sparkfastfood.kernel;

import java.util.function.DoubleSupplier;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.random.RandomGenerator;
import org.apache.commons.math3.special.Gamma;

/** 2^(1-ν)/Γ(ν) z^ν K_ν(z), with z = √(2ν) r: a mixture of RBF kernels over g ~ Gamma(ν, 1/ν). */
final class MaternKernel extends RadialKernel {
  private final double nu;

  MaternKernel(MapSettings settings) {
    super(settings);
    this.nu = settings.number("nu", KernelType.DEFAULT_NU);
  }

  /**
   * E[exp(-r²/(2g))], by the trapezoid rule in t = log g. The integrand is smooth and falls off
   * doubly exponentially, so the rule reaches rounding error, for any ν and with no Bessel
   * function.
   */
  @Override
  double valueAt(double r) {
    if (r * r < Double.MIN_NORMAL) {
      return 1;
    }
    double step = 0.2 / Math.sqrt(1 + nu);
    double reach = 10 / Math.sqrt(nu);
    double from = Math.max(-reach - 40 / nu, Math.log(r * r / 100));
    double to = Math.log1p(reach + 80 / nu);
    double logScale = nu * Math.log(nu) - nu - Gamma.logGamma(nu);
    double sum = 0;
    for (double t = from; t < to; t += step) {
      sum += Math.exp(logScale + nu * (t - Math.expm1(t)) - r * r / 2 * Math.exp(-t));
    }
    return sum * step;
  }

  @Override
  DoubleSupplier radii(RandomGenerator random) {
    DoubleSupplier gaussian = gaussianRadii(random);
    GammaDistribution mixing = new GammaDistribution(random, nu, 1 / nu);
    return () -> gaussian.getAsDouble() / Math.sqrt(mixing.sample());
  }
}
