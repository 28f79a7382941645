package sparkfastfood.kernel;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.NamedArrays;
import sparkfastfood.numeric.Precision;
import sparkfastfood.numeric.SampleStatistics;

/** The RBF kernel on the paper's projection. */
class FastfoodMapTest {
  private final Random random = new Random(1);

  private static double[] timesHadamard(double[] x) {
    double[] product = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      for (int j = 0; j < x.length; j++) {
        product[i] += (1 - 2 * (Integer.bitCount(i & j) & 1)) * x[j];
      }
    }
    return product;
  }

  /** S H G Π H B x / (σ ‖G‖ √D), one explicit matrix at a time. */
  private static double[] explicitFeatures(
      NamedArrays arrays, double[] x, int dimension, double sigma) {
    int[] packed = arrays.ints("signedPermutations");
    float[] gaussians = arrays.floats("gaussians");
    double[] radii = arrays.doubles("radii");
    int n = radii.length;
    double[] features = new double[2 * n];
    for (int block = 0; block < n; block += dimension) {
      int at = block;
      double[] g = IntStream.range(0, dimension).mapToDouble(i -> gaussians[at + i]).toArray();
      double[] mixed =
          timesHadamard(
              IntStream.range(0, dimension)
                  .mapToDouble(i -> i >= x.length ? 0 : packed[at + i] < 0 ? -x[i] : x[i])
                  .toArray());
      double[] projected =
          timesHadamard(
              IntStream.range(0, dimension)
                  .mapToDouble(i -> g[i] * mixed[packed[at + i] & Integer.MAX_VALUE])
                  .toArray());
      double scale = sigma * Math.sqrt(Maps.dot(g, g) * dimension);
      for (int i = block; i < Math.min(n, block + dimension); i++) {
        features[i] = Math.cos(radii[i] * projected[i - block] / scale) / Math.sqrt(n);
        features[n + i] = Math.sin(radii[i] * projected[i - block] / scale) / Math.sqrt(n);
      }
    }
    return features;
  }

  @ParameterizedTest
  @ValueSource(ints = {16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192})
  void equalsTheExplicitMatrices(int dimension) {
    int n = dimension + 603;
    double[] x = Maps.row(dimension - 3, 3, random);
    FeatureMap<?> doubles =
        FeatureMap.draw(Maps.rbf(x.length, 2 * n, 0.7, Precision.DOUBLE, 5), List.of());
    FeatureMap<?> floats =
        FeatureMap.draw(doubles.settings().withPrecision(Precision.FLOAT), List.of());
    double[] expected = explicitFeatures(doubles.arrays(), x, dimension, 0.7);
    assertArrayEquals(expected, doubles.transform(null, x), 1e-10 / Math.sqrt(n));
    assertArrayEquals(expected, floats.transform(null, x), 1e-4 / Math.sqrt(n));
  }

  /**
   * The mean is held to five standard errors of the paper's bound, under 0.025: a false alarm in a
   * million seeds. Halving σ² moves it by 0.24, and doubling it by 0.17.
   */
  @Tag("statistical")
  @ParameterizedTest
  @ValueSource(ints = {1, 3, 100, 1025})
  void isUnbiasedWithinThePapersVariance(int d) {
    int n = 2048;
    int seeds = 100;
    double[] x = Maps.row(d, 2, random);
    double[] step = Maps.row(d, 1.5, random);
    double[] y = IntStream.range(0, d).mapToDouble(i -> x[i] + step[i]).toArray();
    SummaryStatistics estimates = new SummaryStatistics();
    for (int seed = 0; seed < seeds; seed++) {
      estimates.addValue(
          Maps.estimate(
              FeatureMap.draw(Maps.rbf(d, 2 * n, 1.5, Precision.DOUBLE, seed), List.of()), x, y));
    }
    double bound = (Math.pow(1 - Math.exp(-1), 2) / 2 + 6 * (Math.exp(-1) + 1.0 / 3)) / n;
    assertEquals(Math.exp(-0.5), estimates.getMean(), 5 * Math.sqrt(bound / seeds));
    assertEquals(
        Math.exp(-0.5), estimates.getMean(), 5 * Math.sqrt(estimates.getVariance() / seeds));
    assertTrue(estimates.getVariance() < bound);
  }

  /**
   * An estimate lies within ±2, so 4,000 seeds put five standard errors under 0.16; in fact 0.06.
   */
  @Tag("statistical")
  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void anOddWidthIsUnbiased(int width) {
    SummaryStatistics estimates = new SummaryStatistics();
    for (int seed = 0; seed < 4000; seed++) {
      FeatureMap<?> map = FeatureMap.draw(Maps.rbf(1, width, 1, Precision.DOUBLE, seed), List.of());
      estimates.addValue(Maps.estimate(map, new double[] {0.5}, new double[] {-0.5}));
    }
    assertEquals(
        Math.exp(-0.5), estimates.getMean(), 5 * Math.sqrt(estimates.getVariance() / 4000));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 1023, 1025, 1027})
  void everyColumnOfAnOddWidthIsFilled(int width) {
    double[] features =
        FeatureMap.draw(Maps.rbf(3, width, 1, Precision.FLOAT, 1), List.of())
            .transform(null, new double[] {1, 2, 3});
    assertEquals(width, Arrays.stream(features).filter(value -> value != 0).count());
  }

  @Test
  void anUnsetSigmaIsTheMedianNonzeroDistance() {
    List<InputRow> rows =
        DoubleStream.of(0, 0, 1, 10)
            .mapToObj(value -> InputRow.dense(new double[] {value}))
            .toList();
    assertEquals(9, SampleStatistics.medianDistance(rows)); // Of 1, 1, 9, 10 and 10.
    assertEquals(1, SampleStatistics.medianDistance(rows.subList(0, 2)));
  }
}
