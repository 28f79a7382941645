package sparkfastfood.kernel;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Loops;
import sparkfastfood.numeric.Precision;
import sparkfastfood.projection.ProjectionType;

/** A batch gives what single rows give, at any length. */
class FeatureBatchTest {
  private static final int OUTPUTS = 2;

  @ParameterizedTest
  @EnumSource
  void featuresScoresAndSumsEqualTheOneRowPaths(ProjectionType projection) {
    for (Precision precision : Precision.values()) {
      for (int[] shape : new int[][] {{1, 2}, {5, 301}, {54, 600}, {300, 1100}, {1500, 2200}}) {
        MapSettings settings =
            new MapSettings(
                KernelType.RBF, Map.of(), projection, precision, shape[0], shape[1], 3, null);
        check(
            FeatureMap.draw(settings.withSigma(1), List.of()),
            precision == Precision.FLOAT ? 1e-4 : 1e-10);
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void soDoThoseWithExactLowTerms(Precision precision) {
    MapSettings settings =
        new MapSettings(
            KernelType.RBF, Map.of(), ProjectionType.FASTFOOD, precision, 54, 600, 3, null);
    check(
        FeatureMap.draw(
            settings.withSigma(2).withLowTerms(600),
            List.of(InputRow.dense(Maps.row(54, 1, new Random(2))))),
        precision == Precision.FLOAT ? 1e-4 : 1e-10);
  }

  private static <A> void check(FeatureMap<A> map, double tolerance) {
    Random random = new Random(1);
    int width = map.width();
    double[][] weights = {Maps.row(width, 1, random), Maps.row(width, 1, random)};
    A[] narrow = map.loops().allocate(OUTPUTS, Loops.padded(width));
    for (int k = 0; k < OUTPUTS; k++) {
      map.loops().narrow(weights[k], 0, 1, narrow[k], 0, width);
    }
    FeatureBatch<A> batch = map.newBatch(OUTPUTS);
    double[] expectedSum = new double[width];
    for (int length = 1; length <= batch.capacity(); length++) {
      // The third row is too long for the lanes' own range reduction.
      List<InputRow> rows =
          IntStream.range(0, length)
              .mapToObj(
                  r ->
                      InputRow.dense(
                          Maps.row(map.settings().inputWidth(), r == 2 ? 1e17 : 2, random)))
              .toList();
      double[][] scores = new double[OUTPUTS][batch.capacity()];
      double[][] factors = new double[OUTPUTS][batch.capacity()];
      A[] columns = map.loops().allocate(width, batch.capacity());
      batch.compute(rows, narrow, scores);
      batch.copyColumns(columns, 0);
      for (int r = 0; r < length; r++) {
        double[] features = map.transform(null, rows.get(r).values());
        assertEquals(Maps.dot(features, weights[1]), scores[1][r], tolerance);
        factors[1][r] = random.nextDouble() - 0.5;
        double[] value = new double[1];
        for (int j = 0; j < width; j++) {
          map.loops().widen(columns[j], r, value, 0, 1);
          assertEquals(features[j], value[0], tolerance);
          expectedSum[j] += factors[1][r] * features[j];
        }
      }
      batch.accumulate(factors);
    }
    assertArrayEquals(new double[width], batch.sums()[0]);
    assertArrayEquals(expectedSum, batch.sums()[1], 10 * tolerance);
  }
}
