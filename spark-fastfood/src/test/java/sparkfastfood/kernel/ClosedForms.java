package sparkfastfood.kernel;

import java.util.HashMap;
import java.util.Map;
import sparkfastfood.numeric.Precision;
import sparkfastfood.projection.ProjectionType;

/** Each kernel with the settings that the tests use, and its value written from the formula. */
final class ClosedForms {
  static final double SIGMA = 1.3;

  private static final double[] SERIES = {0.5, 1, 0, 0.25, 0.1};

  private ClosedForms() {}

  static MapSettings settings(
      KernelType kernel,
      ProjectionType projection,
      Precision precision,
      int d,
      int width,
      long seed) {
    Map<String, double[]> numbers = new HashMap<>();
    switch (kernel) {
      case RATIONAL_QUADRATIC -> numbers.put("alpha", new double[] {0.7});
      case POLYNOMIAL ->
          numbers.putAll(Map.of("gamma", new double[] {0.8}, "coef0", new double[] {1.5}));
      case DOT_PRODUCT, DIRECT_POLYNOMIAL -> numbers.put("coefficients", SERIES);
      default -> {}
    }
    MapSettings settings =
        new MapSettings(
            kernel,
            numbers,
            projection,
            precision,
            d,
            width,
            seed,
            (random, dimension) -> random.nextBoolean() ? 2 : 5);
    return settings.lacksSigma() ? settings.withSigma(SIGMA) : settings;
  }

  static double value(KernelType kernel, double[] x, double[] y) {
    int dimension = 16;
    while (dimension < x.length) {
      dimension *= 2;
    }
    double r = Maps.distance(x, y) / SIGMA;
    double dot = Maps.dot(x, y);
    return switch (kernel) {
      case RBF, LOCALIZED -> Math.exp(-r * r / 2);
      case MATERN -> (1 + Math.sqrt(3) * r) * Math.exp(-Math.sqrt(3) * r);
      case RATIONAL_QUADRATIC -> Math.pow(1 + r * r / 1.4, -0.7);
      case BESSEL ->
          Math.pow(normalisedBessel(dimension / 2.0, Math.sqrt((dimension + 2) / 3.0) * r), 3);
      case CUSTOM ->
          (normalisedBessel(dimension / 2.0 - 1, 2 * r)
                  + normalisedBessel(dimension / 2.0 - 1, 5 * r))
              / 2;
      case POLYNOMIAL -> Math.pow(0.8 * dot + 1.5, 3);
      case DOT_PRODUCT -> 0.5 + dot + 0.25 * Math.pow(dot, 3) + 0.1 * Math.pow(dot, 4);
      case DIRECT_POLYNOMIAL -> {
        // Gaussian moments by Isserlis' theorem, which differ from the sphere's only in scale.
        double norms = Maps.dot(x, x) * Maps.dot(y, y);
        double third = (9 * dot * norms + 6 * Math.pow(dot, 3)) / 15;
        double fourth = (9 * norms * norms + 72 * dot * dot * norms + 24 * Math.pow(dot, 4)) / 105;
        yield 0.5 + dot + 0.25 * third + 0.1 * fourth;
      }
    };
  }

  /** Γ(ν+1) (2/z)^ν J_ν(z), by its power series. */
  private static double normalisedBessel(double nu, double z) {
    double term = 1;
    double sum = 1;
    for (int k = 1; k < 100; k++) {
      term *= -z * z / 4 / (k * (nu + k));
      sum += term;
    }
    return sum;
  }
}
