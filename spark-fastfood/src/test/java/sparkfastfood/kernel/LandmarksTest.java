package sparkfastfood.kernel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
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
    check(map, landmarks, rows(21, width, 12, random), tolerance);
    // Nyström's estimate is exact between landmarks, but for the shift of the diagonal.
    assertTrue(ApproximationCheck.measure(map, landmarks.subList(0, 8)).maxError() < 1e-3);
  }

  private static <A> void check(
      FeatureMap<A> map, List<InputRow> landmarks, List<InputRow> rows, double tolerance) {
    A[] columns = map.loops().allocate(map.width(), Loops.padded(rows.size()));
    map.writeColumns(rows, columns, false);
    for (int r = 0; r < rows.size(); r++) {
      double[] alone = map.transform(rows.get(r).indices(), rows.get(r).values());
      for (int j = 0; j < landmarks.size(); j++) {
        double exact = map.kernelValue(rows.get(r), landmarks.get(j));
        assertEquals(exact, alone[j], tolerance);
        assertEquals(exact, map.loops().get(columns[j], r), tolerance);
        assertEquals(0, map.landmarks().get(j).squaredDistance(landmarks.get(j)), 1e-10);
      }
    }
  }
}
