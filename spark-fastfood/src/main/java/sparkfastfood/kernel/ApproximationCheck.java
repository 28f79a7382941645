package sparkfastfood.kernel;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntFunction;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Simd;
import sparkfastfood.projection.ProjectionType;

/** Compares a feature map with its exact kernel on rows of the data. */
public final class ApproximationCheck {
  /** The rows to compare: about 2,000 pairs. */
  public static final int ROWS = 64;

  /** A relative error in k(x, x) at which the features are mostly noise. */
  private static final double TOO_NOISY = 0.5;

  /** With fewer inputs than this, the Fourier pattern is far from Gaussian. */
  private static final int FEW_INPUTS = 16;

  private ApproximationCheck() {}

  /** Recomputes features for each pair, since those of all the rows could take gigabytes. */
  public static KernelError measure(FeatureMap<?> map, List<InputRow> rows) {
    DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
    List<double[]> whitened =
        map.hasLandmarks()
            ? rows.stream().map(row -> features(map, row)).map(LandmarkGram.whitening(map)).toList()
            : null;
    IntFunction<double[]> featuresOf =
        r -> whitened != null ? whitened.get(r) : features(map, rows.get(r));
    double squaredErrors = 0;
    double squaredValues = 0;
    for (int i = 1; i < rows.size(); i++) {
      double[] features = featuresOf.apply(i);
      for (int j = 0; j < i; j++) {
        double exact = map.kernelValue(rows.get(i), rows.get(j));
        double error = dot(features, featuresOf.apply(j)) - exact;
        errors.accept(error);
        squaredErrors += error * error;
        squaredValues += exact * exact;
      }
    }
    int pairs = (int) errors.getCount();
    if (pairs == 0) {
      throw new IllegalArgumentException(
          "The kernel error is measured between rows, so give at least two different ones.");
    }
    return new KernelError(
        pairs,
        errors.getAverage(),
        Math.sqrt(squaredErrors / pairs),
        Math.max(errors.getMax(), -errors.getMin()),
        Math.sqrt(squaredValues / pairs));
  }

  /** Why this map is a poor estimate of its kernel on such rows, if it is. */
  public static Optional<String> warning(FeatureMap<?> map, List<InputRow> sample) {
    MapSettings settings = map.settings();
    if (settings.projection() == ProjectionType.FOURIER && settings.inputWidth() < FEW_INPUTS) {
      return Optional.of(
          "Projection fourier is a biased estimate of kernel %s with only %d inputs. Projection orthogonal is not."
              .formatted(settings.kernel(), settings.inputWidth()));
    }
    if (!settings.needsSample()) {
      return Optional.empty(); // Waves are bounded, so their error is too.
    }
    double noise = diagonalError(map, sample);
    if (noise < TOO_NOISY) {
      return Optional.empty();
    }
    return Optional.of(
        String.format(
            Locale.ROOT,
            "Kernel %s is too noisy to be of use on these %d inputs: its estimate of k(x, x) is off by %.0f%%. Raise numComponents, lower the degree, or use kernel rbf.",
            settings.kernel(),
            settings.inputWidth(),
            100 * noise));
  }

  private static double diagonalError(FeatureMap<?> map, List<InputRow> sample) {
    return Math.sqrt(
        sample.stream()
            .limit(ROWS)
            .filter(row -> Math.sqrt(row.squaredNorm()) <= map.largestNorm())
            .mapToDouble(
                row -> {
                  double[] features = features(map, row);
                  double exact = map.kernelValue(row, row);
                  return exact == 0 ? 0 : Math.pow(dot(features, features) / exact - 1, 2);
                })
            .average()
            .orElse(0));
  }

  private static double[] features(FeatureMap<?> map, InputRow row) {
    return map.transform(row.indices(), row.values());
  }

  private static double dot(double[] x, double[] y) {
    return Simd.doubles().dot(x, 0, y, x.length);
  }
}
