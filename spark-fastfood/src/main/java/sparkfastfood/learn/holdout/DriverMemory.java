package sparkfastfood.learn.holdout;

/** Refuses early a fit that this JVM, the driver, has no room for. */
public final class DriverMemory {
  /** What Spark itself and a sample of the rows take. */
  private static final long RESERVED = 200L << 20;

  /** A model is held, serialized and broadcast, beside whatever else the fit needs. */
  private static final int COPIES_OF_MODEL = 6;

  private DriverMemory() {}

  /** The Param is the one to lower. */
  public static void require(long bytes, String param) {
    long heap = Runtime.getRuntime().maxMemory();
    if (RESERVED + bytes > heap) {
      throw new IllegalArgumentException(
          "This fit needs about %d MB on the driver, which has %d MB. Raise spark.driver.memory (--driver-memory %dg), or lower %s."
              .formatted(
                  (RESERVED + bytes) >> 20,
                  heap >> 20,
                  (((RESERVED + bytes) * 3 / 2) >> 30) + 1,
                  param));
    }
  }

  public static long roomForModel() {
    return Runtime.getRuntime().maxMemory() / COPIES_OF_MODEL;
  }
}
