package sparkfastfood.kernel;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Precision;
import sparkfastfood.projection.ProjectionType;

/** Every supported pair of kernel and projection, against the kernel's closed form. */
class EveryPairTest {
  private static final int[] INPUT_WIDTHS = {1, 3, 21, 64};
  private static final int SEEDS = 40;
  private static final int NARROW = 512;
  private static final int WIDE = 16 * NARROW;

  static Stream<Arguments> pairs() {
    return Stream.of(KernelType.values())
        .flatMap(
            kernel ->
                kernel.projections().stream().map(projection -> Arguments.of(kernel, projection)));
  }

  /** The limits in docs/kernels.md. */
  private static double allowedBias(ProjectionType projection, int d) {
    return switch (projection) {
      case FOURIER -> d == 1 ? 0.25 : d < 16 ? 0.1 : d < 64 ? 0.02 : 0.01;
      case ORTHOGONAL, DCT -> d < 16 ? 0.005 : 0.001;
      default -> 0;
    };
  }

  /** Rows of unequal norm, and the zero row. */
  private static List<double[]> rows(int d) {
    Random random = new Random(d);
    return List.of(Maps.row(d, 0.5, random), Maps.row(d, 1.2, random), new double[d]);
  }

  private static FeatureMap<?> draw(MapSettings settings, List<double[]> rows) {
    return FeatureMap.draw(settings, rows.stream().map(InputRow::dense).toList());
  }

  /** The errors over the seeds, for each pair of rows. */
  private static List<SummaryStatistics> errors(
      KernelType kernel, ProjectionType projection, int d, int width) {
    List<double[]> rows = rows(d);
    List<SummaryStatistics> errors = Stream.generate(SummaryStatistics::new).limit(6).toList();
    for (int seed = 0; seed < SEEDS; seed++) {
      FeatureMap<?> map =
          draw(ClosedForms.settings(kernel, projection, Precision.DOUBLE, d, width, seed), rows);
      List<double[]> features = rows.stream().map(row -> map.transform(null, row)).toList();
      for (int i = 0, pair = 0; i < 3; i++) {
        for (int j = 0; j <= i; j++) {
          errors
              .get(pair++)
              .addValue(
                  Maps.dot(features.get(i), features.get(j))
                      - ClosedForms.value(kernel, rows.get(i), rows.get(j)));
        }
      }
    }
    return errors;
  }

  /**
   * Means are held to 5.5 standard errors on 39 degrees of freedom: over these 900 checks, a false
   * alarm in 400 seeds. Sixteen times the width should divide the noise by 4, and the ratio of two
   * deviations from 40 draws falls under half its mean once in 70,000.
   */
  @Tag("statistical")
  @ParameterizedTest
  @MethodSource("pairs")
  void convergesToTheClosedForm(KernelType kernel, ProjectionType projection) {
    for (int d : INPUT_WIDTHS) {
      if (kernel == KernelType.LOCALIZED && d > 21) {
        continue; // Too heavy-tailed for a standard error to mean anything.
      }
      List<SummaryStatistics> wide = errors(kernel, projection, d, WIDE);
      for (SummaryStatistics error : wide) {
        assertEquals(
            0,
            error.getMean(),
            5.5 * error.getStandardDeviation() / Math.sqrt(SEEDS)
                + allowedBias(projection, d)
                + 1e-10,
            "d = " + d);
      }
      double wideNoise = noise(wide);
      double narrowNoise = noise(errors(kernel, projection, d, NARROW));
      assertTrue(
          wideNoise <= narrowNoise / 2 + 1e-12,
          "d = " + d + ": " + narrowNoise + " fell only to " + wideNoise);
      assertTrue(
          wideNoise < 0.1 * ClosedForms.value(kernel, rows(d).get(1), rows(d).get(1)),
          "d = " + d + ": " + wideNoise);
    }
  }

  private static double noise(List<SummaryStatistics> errors) {
    return Math.sqrt(
        errors.stream().mapToDouble(SummaryStatistics::getVariance).average().orElseThrow());
  }

  @ParameterizedTest
  @MethodSource("pairs")
  void agreesAcrossPrecisionsAndSparseRows(KernelType kernel, ProjectionType projection) {
    double[] dense = {0, 0.5, 0, 0, -0.75};
    MapSettings settings = ClosedForms.settings(kernel, projection, Precision.DOUBLE, 5, 1101, 1);
    FeatureMap<?> map = draw(settings, rows(5));
    double[] expected = map.transform(null, dense);
    map.transform(null, new double[] {1, 1, 1, 1, 1}); // Must leave nothing behind.
    assertArrayEquals(expected, map.transform(new int[] {1, 4}, new double[] {0.5, -0.75}), 1e-14);
    double scale = Arrays.stream(expected).map(Math::abs).max().orElseThrow();
    assertArrayEquals(
        expected,
        draw(settings.withPrecision(Precision.FLOAT), rows(5)).transform(null, dense),
        1e-4 * scale);
  }

  @ParameterizedTest
  @EnumSource(names = "CUSTOM", mode = EnumSource.Mode.EXCLUDE)
  void theExactValueIsTheClosedForm(KernelType kernel) {
    for (int d : INPUT_WIDTHS) {
      List<double[]> rows = rows(d);
      FeatureMap<?> map =
          draw(
              ClosedForms.settings(kernel, ProjectionType.FASTFOOD, Precision.DOUBLE, d, 64, 1),
              rows);
      for (double[] x : rows) {
        for (double[] y : rows) {
          assertEquals(
              ClosedForms.value(kernel, x, y),
              map.kernelValue(InputRow.dense(x).compact(), InputRow.dense(y)),
              1e-12);
        }
      }
    }
  }

  @Test
  void anUnsupportedPairIsRefusedWithThoseThatWork() {
    MapSettings settings =
        ClosedForms.settings(
            KernelType.POLYNOMIAL, ProjectionType.HASHED, Precision.DOUBLE, 3, 64, 1);
    String message =
        assertThrows(IllegalArgumentException.class, () -> draw(settings, rows(3))).getMessage();
    assertTrue(
        message.contains("[fastfood, dense, shared]")
            && message.contains("[rbf, matern, rationalQuadratic]"),
        message);
  }
}
