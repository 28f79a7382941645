package sparkfastfood.kernel;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Loops;
import sparkfastfood.numeric.Precision;
import sparkfastfood.projection.ProjectionType;

class LandmarksTest {
  private static List<InputRow> rows(int count, int width, int nonzeros, Random random) {
    return Stream.generate(
            () ->
                new InputRow(
                    width,
                    random
                        .ints(0, Math.min(width, 5 * nonzeros))
                        .distinct()
                        .limit(nonzeros)
                        .sorted()
                        .toArray(),
                    random.doubles(nonzeros).toArray()))
        .limit(count)
        .toList();
  }

  @ParameterizedTest
  @CsvSource({
    "RBF, FLOAT, 30, 2e-5",
    "RBF, DOUBLE, 30, 1e-8",
    "MATERN, DOUBLE, 1000000000, 1e-8",
    "RATIONAL_QUADRATIC, FLOAT, 5000, 2e-5"
  })
  void theFeaturesAreTheKernelsValuesSinglyAndInBatches(
      KernelType kernel, Precision precision, int width, double tolerance) {
    Random random = new Random(1);
    List<InputRow> landmarks = rows(37, width, 12, random);
    FeatureMap<?> map =
        FeatureMap.open(
            FeatureMap.ofLandmarks(
                    new MapSettings(
                            kernel, Map.of(), ProjectionType.HASHED, precision, width, 1, 0, null)
                        .withSigma(1.5),
                    landmarks)
                .arrays());
    checkFeatures(map, landmarks, rows(21, width, 12, random), tolerance);
    for (int j = 0; j < landmarks.size(); j++) {
      assertEquals(0, map.landmarks().get(j).squaredDistance(landmarks.get(j)), 1e-10);
    }
    // Nyström's estimate is exact between landmarks, but for the shift of the diagonal.
    assertTrue(ApproximationCheck.measure(map, landmarks.subList(0, 8)).maxError() < 1e-3);
  }

  @ParameterizedTest
  @ValueSource(ints = {1024, 1037})
  void manyLandmarksTakeHalfTheBytesAndStillGiveTheKernel(int width) {
    Random random = new Random(1);
    List<InputRow> rows =
        Stream.generate(() -> InputRow.dense(random.doubles(width, 5, 7).toArray()))
            .limit(1100)
            .toList();
    List<InputRow> landmarks = rows.subList(0, 1090);
    MapSettings settings =
        new MapSettings(
            KernelType.RBF, Map.of(), ProjectionType.HASHED, Precision.FLOAT, width, 1, 0, null);
    FeatureMap<?> map =
        FeatureMap.open(FeatureMap.ofLandmarks(settings.withSigma(20), landmarks).arrays());
    assertTrue(map.bytes() < 2.1 * landmarks.size() * width, "" + map.bytes());
    // A value is within 2 of the centre, so it moves by at most half of 2 / 32,767.
    List<InputRow> rounded = map.landmarks();
    for (int j = 0; j < landmarks.size(); j++) {
      assertArrayEquals(landmarks.get(j).values(), rounded.get(j).values(), 1.0 / 32_767);
    }
    checkFeatures(map, landmarks, rows.subList(1085, 1100), 2e-5);

    double[] weights = random.doubles(2L * (landmarks.size() + 1), -1, 1).toArray();
    InputRow row = rows.get(1099);
    for (int k = 0; k < 2; k++) {
      int at = k * (landmarks.size() + 1);
      double expected = weights[at + landmarks.size()];
      for (int j = 0; j < landmarks.size(); j++) {
        expected += weights[at + j] * map.kernelValue(row, landmarks.get(j));
      }
      assertEquals(expected, map.scores(row, weights)[k], 1e-4);
    }
    assertArrayEquals(new double[2], map.scores(row, new double[weights.length]));
  }

  private static <A> void checkFeatures(
      FeatureMap<A> map, List<InputRow> landmarks, List<InputRow> rows, double tolerance) {
    A[] columns = map.loops().allocate(map.width(), Loops.padded(rows.size()));
    map.writeColumns(rows, columns, false);
    for (int r = 0; r < rows.size(); r++) {
      double[] alone = map.transform(rows.get(r).indices(), rows.get(r).values());
      for (int j = 0; j < landmarks.size(); j++) {
        double exact = map.kernelValue(rows.get(r), landmarks.get(j));
        assertEquals(exact, alone[j], tolerance);
        assertEquals(exact, map.loops().get(columns[j], r), tolerance);
      }
    }
  }
}
