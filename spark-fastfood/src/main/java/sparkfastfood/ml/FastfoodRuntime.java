package sparkfastfood.ml;

import sparkfastfood.learn.metric.WarmUp;
import sparkfastfood.ml.store.SimdNotice;

/** For a program that fits once and ends, as the job does. */
public final class FastfoodRuntime {
  private FastfoodRuntime() {}

  /** Warns now, and not at the first use, if this JVM is on the scalar path. */
  public static void checkSimd() {
    SimdNotice.give();
  }

  /** Has the JVM compile the hot loops in the background. Call it before starting Spark. */
  public static void warmUp() {
    WarmUp.start();
  }
}
