package sparkfastfood.learn.kernel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.linalg.Cholesky;
import sparkfastfood.linalg.Cores;
import sparkfastfood.linalg.Matrices;
import sparkfastfood.linalg.Products;
import sparkfastfood.linalg.View;
import sparkfastfood.numeric.Simd;
import sparkfastfood.solver.problem.Instance;

/**
 * Thins a sample for a preconditioner. Each row is kept with a chance that follows its leverage,
 * which is high where few others resemble it, and then weighs one over that chance. So the
 * covariance stays unbiased, and the rare directions that slow a fit keep all their rows.
 */
final class Leverage {
  /** Enough features to estimate leverage with. */
  static final int WIDTH = 512;

  private static final int CHUNK = 2048;
  private static final int COVARIANCE_ROWS = 8 * CHUNK;

  /** The ridge under which leverage is taken, as a share of the features' energy. */
  private static final double RIDGE = 1e-6;

  private Leverage() {}

  /** The sample must be in a random order, and the map a narrow one of a radial kernel. */
  static List<Instance> thin(List<Instance> sample, int count, FeatureMap<?> narrow) {

    double[] scores = scores(sample, narrow);
    double factor = factor(scores, count);
    List<Instance> kept = new ArrayList<>();
    // The order is random already, so a row can be taken each time the chances add up to one.
    double owed = 0.5;
    for (int r = 0; r < scores.length; r++) {
      double chance = Math.min(1, factor * scores[r]);
      owed += chance;
      if (owed >= 1) {
        owed--;
        Instance instance = sample.get(r);
        kept.add(instance.weighing(instance.weight() / chance));
      }
    }
    return kept;
  }

  /** What turns scores into chances that add up to the count, where none may exceed 1. */
  private static double factor(double[] scores, int count) {
    double[] sorted = Arrays.stream(scores).sorted().toArray();
    double rest = Arrays.stream(sorted).sum();
    int certain = 0;
    while (certain < count - 1 && (count - certain) * sorted[sorted.length - 1 - certain] > rest) {
      rest -= sorted[sorted.length - 1 - certain++];
    }
    return (count - certain) / rest;
  }

  private static double[] scores(List<Instance> sample, FeatureMap<?> narrow) {
    int width = narrow.width();
    double heaviest = sample.stream().mapToDouble(Instance::weight).max().orElseThrow();
    Products<float[]> products = new Products<>(Simd.floats(), true);
    double[][] gram = Matrices.lowerTriangle(width);
    for (int from = 0; from < Math.min(sample.size(), COVARIANCE_ROWS); from += CHUNK) {
      float[][] rows = features(sample, from, narrow, heaviest);
      products.addGram(View.transposeOf(rows), rows.length, gram);
    }
    Cholesky<float[]> factor =
        Cholesky.of(products, gram, RIDGE * Math.max(1, Matrices.trace(gram)));
    double[] scores = new double[sample.size()];
    for (int from = 0; from < scores.length; from += CHUNK) {
      float[][] rows = features(sample, from, narrow, heaviest);
      factor.solveMany(rows);
      for (int r = 0; r < rows.length; r++) {
        scores[from + r] = Simd.floats().dot(rows[r], 0, rows[r], width) + Float.MIN_NORMAL;
      }
    }
    return scores;
  }

  private static float[][] features(
      List<Instance> sample, int from, FeatureMap<?> narrow, double unitWeight) {
    return Cores.map(
            Math.min(CHUNK, sample.size() - from),
            r -> {
              Instance instance = sample.get(from + r);
              double[] features =
                  narrow.transform(instance.row().indices(), instance.row().values());
              float[] weighed = new float[features.length];
              Simd.floats()
                  .narrow(
                      features,
                      0,
                      Math.sqrt(instance.weight() / unitWeight),
                      weighed,
                      0,
                      features.length);
              return weighed;
            })
        .toArray(float[][]::new);
  }
}
