package sparkfastfood.kernel;

import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import sparkfastfood.numeric.Precision;
import sparkfastfood.projection.ProjectionType;

/** Builds settings and rows for the tests. */
public final class Maps {
  private Maps() {}

  public static MapSettings rbf(
      int inputWidth, int width, double sigma, Precision precision, long seed) {
    return new MapSettings(
            KernelType.RBF,
            Map.of(),
            ProjectionType.FASTFOOD,
            precision,
            inputWidth,
            width,
            seed,
            null)
        .withSigma(sigma);
  }

  /** A random direction, at the given length. */
  static double[] row(int width, double norm, Random random) {
    double[] row = DoubleStream.generate(random::nextGaussian).limit(width).toArray();
    double scale = norm / Math.sqrt(dot(row, row));
    return Arrays.stream(row).map(value -> value * scale).toArray();
  }

  public static double dot(double[] x, double[] y) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += x[i] * y[i];
    }
    return sum;
  }

  public static double distance(double[] x, double[] y) {
    return Math.sqrt(
        IntStream.range(0, x.length).mapToDouble(i -> (x[i] - y[i]) * (x[i] - y[i])).sum());
  }

  static double estimate(FeatureMap<?> map, double[] x, double[] y) {
    return dot(map.transform(null, x), map.transform(null, y));
  }
}
