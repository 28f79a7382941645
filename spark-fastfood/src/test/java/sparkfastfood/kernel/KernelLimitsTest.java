package sparkfastfood.kernel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Precision;
import sparkfastfood.projection.ProjectionType;

/** The kernels at the edges of their settings. */
class KernelLimitsTest {
  private final Random random = new Random(1);

  private static MapSettings settings(
      KernelType kernel,
      Map<String, double[]> numbers,
      Precision precision,
      int d,
      int width,
      long seed) {
    return new MapSettings(
        kernel, numbers, ProjectionType.FASTFOOD, precision, d, width, seed, null);
  }

  private List<InputRow> sample(int d) {
    return Stream.generate(() -> InputRow.dense(Maps.row(d, Math.sqrt(d), random)))
        .limit(30)
        .toList();
  }

  private static double matern(double nu, double r) {
    return new MaternKernel(
            settings(KernelType.MATERN, Map.of("nu", new double[] {nu}), Precision.DOUBLE, 1, 2, 1))
        .valueAt(r);
  }

  @Test
  void maternIsExactForAnyNu() {
    for (double r : new double[] {1e-9, 0.01, 1, 7, 50}) {
      assertEquals(Math.exp(-r), matern(0.5, r), 1e-12);
      assertEquals(
          (1 + Math.sqrt(5) * r + 5 * r * r / 3) * Math.exp(-Math.sqrt(5) * r),
          matern(2.5, r),
          1e-12);
      assertEquals(Math.exp(-r * r / 2), matern(1e6, r), 1e-6);
    }
    assertEquals(0.6019072301972346, matern(1, Math.sqrt(0.5)), 1e-12); // K₁(1)
  }

  @ParameterizedTest
  @EnumSource
  void heavyTailsAndHighDegreesGiveFiniteFeatures(Precision precision) {
    for (MapSettings settings :
        List.of(
            settings(
                KernelType.POLYNOMIAL, Map.of("degree", new double[] {10}), precision, 21, 2048, 1),
            settings(
                KernelType.POLYNOMIAL,
                Map.of("degree", new double[] {3}),
                precision,
                3072,
                2048,
                1),
            settings(
                KernelType.DIRECT_POLYNOMIAL,
                Map.of("degree", new double[] {10}),
                precision,
                21,
                2048,
                1),
            settings(KernelType.MATERN, Map.of("nu", new double[] {1e-3}), precision, 21, 2048, 1),
            settings(KernelType.LOCALIZED, Map.of(), precision, 300, 2048, 1))) {
      List<InputRow> sample = sample(settings.inputWidth());
      double[] features = FeatureMap.draw(settings, sample).transform(null, sample.get(0).values());
      assertTrue(Arrays.stream(features).allMatch(Double::isFinite), settings.kernel().toString());
      assertTrue(Maps.dot(features, features) > 0);
    }
  }

  /** Degree 4 has nine terms. Five standard errors: a false alarm in a million seeds. */
  @Tag("statistical")
  @Test
  void staysUnbiasedWithFewerColumnsThanTerms() {
    double[] x = {0.9, -0.5};
    double[] y = {0.7, 0.4};
    SummaryStatistics estimates = new SummaryStatistics();
    for (int seed = 0; seed < 20_000; seed++) {
      estimates.addValue(
          Maps.estimate(
              FeatureMap.draw(
                  settings(
                      KernelType.POLYNOMIAL,
                      Map.of("degree", new double[] {4}),
                      Precision.DOUBLE,
                      2,
                      4,
                      seed),
                  List.of(InputRow.dense(x))),
              x,
              y));
    }
    assertEquals(
        Math.pow(0.43 / 2 + 1, 4),
        estimates.getMean(),
        5 * Math.sqrt(estimates.getVariance() / 20_000));
  }

  @Test
  void onlyANoisyMapDrawsAWarning() {
    for (int d : new int[] {2, 200}) {
      List<InputRow> sample = sample(d);
      MapSettings settings =
          settings(KernelType.LOCALIZED, Map.of(), Precision.DOUBLE, d, 2048, 1).withSigma(2);
      assertEquals(
          d == 200,
          ApproximationCheck.warning(FeatureMap.draw(settings, sample), sample).isPresent());
    }
  }

  /** The true ratio is near 0.1, and one of two variances from 300 draws varies by 12%. */
  @Tag("statistical")
  @Test
  void orthogonalHasAQuarterOfDensesSquaredError() {
    double[] x = Maps.row(64, ClosedForms.SIGMA, random);
    ToDoubleFunction<ProjectionType> squaredError =
        projection ->
            IntStream.range(0, 300)
                .mapToObj(
                    seed ->
                        FeatureMap.draw(
                            ClosedForms.settings(
                                KernelType.RBF, projection, Precision.DOUBLE, 64, 1024, seed),
                            List.of()))
                .mapToDouble(
                    map -> Math.pow(Maps.estimate(map, x, new double[64]) - Math.exp(-0.5), 2))
                .sum();
    double ratio =
        squaredError.applyAsDouble(ProjectionType.ORTHOGONAL)
            / squaredError.applyAsDouble(ProjectionType.DENSE);
    assertTrue(ratio <= 0.25, "ratio " + ratio);
  }

  /** At this width, one array as long as a row would not fit in the heap. */
  @Test
  void hashedNeedsNoMemoryForTheInputWidth() {
    FeatureMap<?> map =
        FeatureMap.draw(
            ClosedForms.settings(
                KernelType.RBF, ProjectionType.HASHED, Precision.DOUBLE, 1 << 30, 4096, 1),
            List.of());
    int[] indices = random.ints(0, 1 << 30).distinct().limit(50).sorted().toArray();
    double[] features = map.transform(indices, Maps.row(50, ClosedForms.SIGMA, random));
    assertEquals(
        Math.exp(-0.5),
        Maps.dot(features, map.transform(new int[0], new double[0])),
        5 * Math.sqrt(0.2 / 2048));
    assertTrue(
        org.apache.commons.lang3.SerializationUtils.serialize(map.arrays()).length
            < 8 * 2048 + 1024);
  }
}
