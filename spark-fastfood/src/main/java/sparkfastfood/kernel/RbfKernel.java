package sparkfastfood.kernel;

import java.util.function.DoubleSupplier;
import org.apache.commons.math3.random.RandomGenerator;

/** exp(-r²/2). */
final class RbfKernel extends RadialKernel {
  RbfKernel(MapSettings settings) {
    super(settings);
  }

  @Override
  double valueAt(double r) {
    return Math.exp(-r * r / 2);
  }

  @Override
  DoubleSupplier radii(RandomGenerator random) {
    return gaussianRadii(random);
  }
}
