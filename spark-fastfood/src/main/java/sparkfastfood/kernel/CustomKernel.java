package sparkfastfood.kernel;

import java.util.Objects;
import java.util.Random;
import java.util.function.DoubleSupplier;
import org.apache.commons.math3.random.RandomAdaptor;
import org.apache.commons.math3.random.RandomGenerator;

/** The radial kernel of a user's {@link RadialSpectrum}. */
final class CustomKernel extends RadialKernel {
  CustomKernel(MapSettings settings) {
    super(settings);
  }

  @Override
  double valueAt(double r) {
    throw new UnsupportedOperationException(
        "Kernel custom is known only by its radii, so it has no exact value. Compare the dot products of the features with your own formula.");
  }

  @Override
  DoubleSupplier radii(RandomGenerator random) {
    RadialSpectrum spectrum = Objects.requireNonNull(settings.spectrum(), "spectrum");
    Random adapted = new RandomAdaptor(random);
    return () -> {
      double radius = spectrum.sampleRadius(adapted, settings.dimension());
      if (!(radius >= 0 && Double.isFinite(radius))) {
        throw new IllegalArgumentException(
            "The spectrum drew the radius "
                + radius
                + ". Make it return finite numbers of 0 or more.");
      }
      return radius;
    };
  }
}
