package sparkfastfood.numeric;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import org.junit.jupiter.api.Test;

class SimdTest {
  /** CI sets fastfood.requireSimd. Other machines may have no CPU or JDK fit for the SIMD path. */
  @Test
  void thePathFollowsTheModule() {
    if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
      assertFalse(Simd.isActive());
      assertTrue(Simd.description().contains("--add-modules=jdk.incubator.vector"));
      return;
    }
    assumeTrue(Simd.isActive() || Boolean.getBoolean("fastfood.requireSimd"), Simd.description());
    assertInstanceOf(VectorFloatLoops.class, Simd.floats(), Simd.description());
    assertEquals(VectorDoubleLoops.LANES >= 4, Simd.doubles() instanceof VectorDoubleLoops);
    assertTrue(Simd.description().contains("SIMD path"));
  }
}
