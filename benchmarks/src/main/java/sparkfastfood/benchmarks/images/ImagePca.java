package sparkfastfood.benchmarks.images;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import sparkfastfood.benchmarks.baseline.Matrix;

/** The mean and the eigenvectors of a sample's covariance. */
final class ImagePca {
  private final double[] mean;
  private final Matrix axes;
  private final double[] variances;

  /** x to Wᵀ(x - mean), for each column x. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Whitening(double[] mean, Matrix weights) implements Serializable {
    Matrix apply(Matrix columns) {
      return weights.transposeTimes(centred(columns, mean));
    }
  }

  ImagePca(Matrix sample) {
    double[] shares = new double[sample.columns()];
    Arrays.fill(shares, 1.0 / shares.length);
    mean = sample.times(Matrix.of(shares.length, shares)).values();
    axes = Matrix.zeros(mean.length, mean.length);
    axes.addOuterProducts(centred(sample, mean));
    double[] sums = axes.diagonalise();
    // Contrast normalisation leaves one direction with nothing but rounding errors.
    double least = 1e-12 * sums[sums.length - 1];
    variances = Arrays.stream(sums).map(sum -> Math.max(least, sum) / shares.length).toArray();
  }

  private static Matrix centred(Matrix columns, double[] mean) {
    double[] values = columns.values().clone();
    Arrays.setAll(values, i -> values[i] - mean[i % mean.length]);
    return Matrix.of(mean.length, values);
  }

  /**
   * The leading components, each over the square root of its deviation, with a total variance of 1.
   * Whitening them fully would give the noisy ones as much say as the first.
   */
  Whitening halfWhitened(int count) {
    int first = Math.max(0, variances.length - count);
    double total = Arrays.stream(variances, first, variances.length).map(Math::sqrt).sum();
    return new Whitening(
        mean, scaledAxes(first, variance -> 1 / Math.sqrt(total * Math.sqrt(variance))));
  }

  /**
   * Whitens, and turns back to the pixels' own axes (ZCA).
   *
   * @param damping added to each variance, as a share of their mean
   */
  Whitening whitenedPixels(double damping) {
    double floor = damping * Arrays.stream(variances).average().orElseThrow();
    Matrix root = scaledAxes(0, variance -> Math.pow(variance + floor, -0.25));
    return new Whitening(mean, root.timesTranspose(root));
  }

  private Matrix scaledAxes(int first, DoubleUnaryOperator scaleOfVariance) {
    return Matrix.ofColumns(
        IntStream.range(first, variances.length)
            .mapToObj(
                j -> MathArrays.scale(scaleOfVariance.applyAsDouble(variances[j]), axes.column(j)))
            .toList());
  }
}
