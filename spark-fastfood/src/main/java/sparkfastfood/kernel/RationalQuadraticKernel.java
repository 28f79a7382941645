package sparkfastfood.kernel;

import java.util.function.DoubleSupplier;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.random.RandomGenerator;

/** (1 + r²/(2α))^(-α). */
final class RationalQuadraticKernel extends RadialKernel {
  private final double alpha;

  RationalQuadraticKernel(MapSettings settings) {
    super(settings);
    this.alpha = settings.number("alpha", KernelType.DEFAULT_ALPHA);
  }

  @Override
  double valueAt(double r) {
    return Math.exp(-alpha * Math.log1p(r * r / (2 * alpha)));
  }

  @Override
  DoubleSupplier radii(RandomGenerator random) {
    DoubleSupplier gaussian = gaussianRadii(random);
    GammaDistribution mixing = new GammaDistribution(random, alpha, 1 / alpha);
    return () -> gaussian.getAsDouble() * Math.sqrt(mixing.sample());
  }
}
