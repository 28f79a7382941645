package sparkfastfood.projection;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.random.MersenneTwister;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import sparkfastfood.numeric.NamedArrays;
import sparkfastfood.numeric.Simd;
import sparkfastfood.numeric.SplitMix64;

class ProjectionTest {
  /** The directions as rows, found by projecting each axis. */
  private static double[][] directions(ProjectionType type, Shape shape) {
    NamedArrays arrays = type.projection().draw(shape, new MersenneTwister(1));
    Projector<double[]> projector = type.projection().open(shape, arrays, Simd.doubles()).get();
    double[][] rows = new double[shape.count()][shape.inputWidth()];
    for (int axis = 0; axis < shape.inputWidth(); axis++) {
      projector.load(new int[] {axis}, new double[] {1}, null, 1);
      for (int at = 0; at < rows.length; at += projector.tile()) {
        double[] tile = projector.project(at);
        for (int i = at; i < Math.min(rows.length, at + projector.tile()); i++) {
          rows[i][axis] = tile[i - at];
        }
      }
    }
    return rows;
  }

  private static double dot(double[] x, double[] y) {
    return IntStream.range(0, x.length).mapToDouble(i -> x[i] * y[i]).sum();
  }

  @ParameterizedTest
  @EnumSource(names = "HASHED", mode = EnumSource.Mode.EXCLUDE)
  void directionsAreUnitVectors(ProjectionType type) {
    for (double[] row : directions(type, new Shape(32, 700))) {
      assertEquals(1, dot(row, row), 1e-12);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"ORTHOGONAL", "FOURIER"})
  void aBlockIsOrthogonal(ProjectionType type) {
    double[][] rows = directions(type, new Shape(32, 64));
    for (int i = 32; i < 64; i++) {
      for (int j = 32; j < i; j++) {
        assertEquals(0, dot(rows[i], rows[j]), 1e-12);
      }
    }
  }

  /** Five standard errors on each of three moments: a false alarm in 500,000 seeds. */
  @Test
  void hashedEntriesHaveTheMomentsOfAGaussian() {
    double[] entries =
        Stream.of(directions(ProjectionType.HASHED, new Shape(64, 2000)))
            .flatMapToDouble(Arrays::stream)
            .map(entry -> 8 * entry)
            .toArray();
    double error = 5 / Math.sqrt(entries.length);
    assertEquals(0, Arrays.stream(entries).average().orElseThrow(), error);
    assertEquals(
        1, Arrays.stream(entries).map(z -> z * z).average().orElseThrow(), Math.sqrt(2) * error);
    assertEquals(
        3,
        Arrays.stream(entries).map(z -> z * z * z * z).average().orElseThrow(),
        Math.sqrt(96) * error);
  }

  @Test
  void theHashIsTheJdksSplitMix64() {
    SplittableRandom reference = new SplittableRandom(42);
    for (int position = 1; position <= 5; position++) {
      assertEquals(reference.nextLong(), SplitMix64.hash(42, position));
    }
  }

  @Test
  void aDenseMatrixTooLargeToBroadcastIsRefused() {
    Projection dense = ProjectionType.DENSE.projection();
    assertTrue(
        assertThrows(
                IllegalArgumentException.class,
                () -> dense.draw(new Shape(1 << 20, 1 << 20), new MersenneTwister(1)))
            .getMessage()
            .contains("too large to broadcast"));
  }
}
