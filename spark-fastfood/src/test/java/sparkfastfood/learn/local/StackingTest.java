package sparkfastfood.learn.local;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.List;
import org.junit.jupiter.api.Test;

class StackingTest {
  private static final List<float[]> PREDICTIONS =
      List.of(new float[] {1, 0, 1}, new float[] {0, 1, 1});

  @Test
  void aTargetInTheConeIsMatchedExactly() {
    assertArrayEquals(
        new double[] {2, 3}, Stacking.weights(PREDICTIONS, new float[] {2, 3, 5}), 1e-9);
  }

  /** Least squares would give 2 and -1. Without the second, the first gets (2 + 1) / 2. */
  @Test
  void aMemberThatWouldGetANegativeWeightGetsNone() {
    assertArrayEquals(
        new double[] {1.5, 0}, Stacking.weights(PREDICTIONS, new float[] {2, -1, 1}), 1e-9);
    assertArrayEquals(
        new double[] {0, 1},
        Stacking.weights(List.of(new float[2], new float[] {1, 1}), new float[] {1, 1}),
        1e-9);
  }

  @Test
  void treesAreSharedInProportion() {
    assertArrayEquals(new int[] {1, 3, 0}, Stacking.allocate(new double[] {0.25, 0.7, 0.05}, 4));
    assertArrayEquals(new int[] {3, 0}, Stacking.allocate(new double[2], 3));
  }
}
