package sparkfastfood.kernel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import sparkfastfood.numeric.Precision;

/** Runs in a JVM of its own, since what the compiler makes of a loop depends on what ran before. */
class AllocationTest {
  private final Random random = new Random(1);

  /** The scalar loops never box, and the vector ones stop once they are compiled. */
  @ParameterizedTest
  @EnumSource
  void allocatesOnlyTheOutput(Precision precision) {
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    FeatureMap<?> map = FeatureMap.draw(Maps.rbf(100, 512, 1, precision, 1), List.of());
    double[] x = Maps.row(100, 1, random);
    long perRow = Long.MAX_VALUE;
    for (int round = 0; round < 20_000 && perRow > 512 * 8 + 32; round++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      for (int i = 0; i < 200; i++) {
        assertEquals(512, map.transform(null, x).length);
      }
      perRow = (threads.getCurrentThreadAllocatedBytes() - before) / 200;
    }
    assertTrue(perRow <= 512 * 8 + 32, perRow + " bytes a row");
  }
}
