package sparkfastfood.learn.kernel;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.linalg.Cores;
import sparkfastfood.linalg.Products;
import sparkfastfood.linalg.View;
import sparkfastfood.numeric.Simd;
import sparkfastfood.solver.problem.Instance;

/**
 * A few rows that stand for a sample in a preconditioner. Rows taken at random would miss the rare
 * clusters, whose directions then slow the fit. These are drawn as in k-means++, by their distance
 * in feature space from those drawn before, and each weighs as much as all the rows that are
 * nearest to it.
 */
final class RepresentativeRows {
  /** Enough features to tell distances to about a tenth. */
  static final int WIDTH = 256;

  private static final int ROUNDS = 32;
  private static final int CHUNK = 2048;

  private final float[][] features;
  private final double[] distances;
  private final int[] nearest;

  private RepresentativeRows(List<Instance> sample, FeatureMap<?> narrow) {
    this.features =
        Cores.map(
                sample.size(),
                r ->
                    Simd.floats()
                        .convert(
                            narrow.transform(
                                sample.get(r).row().indices(), sample.get(r).row().values())))
            .toArray(float[][]::new);
    this.distances = new double[sample.size()];
    this.nearest = new int[sample.size()];
    Arrays.fill(distances, Double.POSITIVE_INFINITY);
  }

  /** The sample must be in a random order, and the map a narrow one of the fit's kernel. */
  static List<Instance> of(List<Instance> sample, int count, FeatureMap<?> narrow) {
    if (sample.size() <= count) {
      return sample;
    }
    RepresentativeRows landmarks = new RepresentativeRows(sample, narrow);
    Random random = new Random(narrow.settings().seed());
    landmarks.add(IntStream.range(0, count / ROUNDS).toArray());
    for (int round = 1; round < ROUNDS; round++) {
      // The smallest of these exponential variables are a weighted sample without replacement.
      double[] keys =
          IntStream.range(0, sample.size())
              .mapToDouble(
                  r ->
                      -StrictMath.log(random.nextDouble())
                          / (sample.get(r).weight() * landmarks.distances[r]))
              .toArray();
      landmarks.add(
          IntStream.range(0, keys.length)
              .boxed()
              .sorted(Comparator.comparingDouble(r -> keys[r]))
              .limit(count / ROUNDS)
              .mapToInt(Integer::intValue)
              .toArray());
    }
    double[] weights = new double[sample.size()];
    IntStream.range(0, weights.length)
        .forEach(r -> weights[landmarks.nearest[r]] += sample.get(r).weight());
    return IntStream.range(0, weights.length)
        .filter(r -> weights[r] > 0)
        .mapToObj(r -> sample.get(r).weighing(weights[r]))
        .toList();
  }

  private double square(int row) {
    return Simd.floats().dot(features[row], 0, features[row], features[row].length);
  }

  private void add(int[] chosen) {
    float[][] points = IntStream.of(chosen).mapToObj(r -> features[r]).toArray(float[][]::new);
    double[] squares = IntStream.of(chosen).mapToDouble(this::square).toArray();
    Cores.forEach(
        (features.length + CHUNK - 1) / CHUNK,
        true,
        chunk -> {
          int first = chunk * CHUNK;
          float[][] dots =
              new Products<>(Simd.floats(), false)
                  .times(
                      View.of(features).from(first, 0),
                      View.of(points),
                      Math.min(CHUNK, features.length - first),
                      points.length,
                      points[0].length);
          for (int r = first; r < first + dots.length; r++) {
            double own = square(r);
            for (int c = 0; c < chosen.length; c++) {
              double distance = Math.max(0, own + squares[c] - 2.0 * dots[r - first][c]);
              if (distance < distances[r]) {
                distances[r] = distance;
                nearest[r] = chosen[c];
              }
            }
          }
        });
  }
}
