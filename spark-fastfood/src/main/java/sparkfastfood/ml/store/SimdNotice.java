package sparkfastfood.ml.store;

import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkfastfood.numeric.Simd;

/**
 * Logs, once in each JVM, which path the loops take. The loops themselves know no logger, so that
 * serving needs none.
 */
public final class SimdNotice {
  private static final AtomicBoolean GIVEN = new AtomicBoolean();

  private SimdNotice() {}

  public static void give() {
    if (GIVEN.getAndSet(true)) {
      return;
    }
    Logger log = LoggerFactory.getLogger(Simd.class);
    if (Simd.isActive()) {
      log.info(Simd.description());
    } else {
      log.warn(Simd.description());
    }
  }
}
