package sparkfastfood.kernel;

import java.util.function.DoubleSupplier;
import org.apache.commons.math3.distribution.BetaDistribution;
import org.apache.commons.math3.random.RandomGenerator;

/**
 * [Γ(D/2+1) (2/z)^(D/2) J_{D/2}(z)]^t with z = c r, which the paper calls Matérn. A frequency is c
 * times the sum of t points of the unit ball; c = √((D+2)/t) gives σ the meaning it has for RBF.
 */
final class BesselKernel extends RadialKernel {
  private final int order;
  private final int dimension;
  private final double stretch;

  BesselKernel(MapSettings settings) {
    super(settings);
    this.order = (int) settings.number("order", KernelType.DEFAULT_ORDER);
    this.dimension = settings.dimension();
    this.stretch = Math.sqrt((dimension + 2.0) / order);
  }

  /**
   * Poisson's integral, the mean of cos(z sin θ) under the weight cos^D θ, which cannot overflow as
   * the factors do. The integrand is periodic, so the trapezoid rule is exact once it has more
   * nodes than waves.
   */
  @Override
  double valueAt(double r) {
    double z = stretch * r;
    if (z > 100 * Math.sqrt(dimension)) {
      return 0; // Under 1e-15 from here on, at every D.
    }
    int nodes = (int) (z + 8 * Math.sqrt(dimension)) + 16;
    double sum = 0;
    double weights = 0;
    for (int i = 0; i < nodes; i++) {
      double angle = Math.PI * (i + 0.5) / (2 * nodes);
      double weight = Math.pow(Math.cos(angle), dimension);
      if (weight < 1e-20) {
        break;
      }
      sum += weight * Math.cos(z * Math.sin(angle));
      weights += weight;
    }
    return Math.pow(sum / weights, order);
  }

  /** Only the running length of the sum matters, so no D-dimensional point is ever drawn. */
  @Override
  DoubleSupplier radii(RandomGenerator random) {
    BetaDistribution halfCosine =
        new BetaDistribution(random, (dimension - 1) / 2.0, (dimension - 1) / 2.0);
    return () -> {
      double length = 0;
      for (int i = 0; i < order; i++) {
        double step = StrictMath.pow(random.nextDouble(), 1.0 / dimension);
        double cosine = 2 * halfCosine.sample() - 1;
        length = Math.sqrt(Math.max(0, length * length + step * step + 2 * length * step * cosine));
      }
      return stretch * length;
    };
  }
}
