package sparkfastfood.it;

import java.util.function.Supplier;

/** Sends small tables through the distributed path, by shrinking the driver's sample. */
public final class SmallSample {
  private static final String KEY = "spark.fastfood.internal.sampleRows";

  private SmallSample() {}

  /** Runs a fit whose sample on the driver holds at most {@code rows} rows. */
  public static <T> T of(int rows, Supplier<T> fit) {
    LocalSpark.spark().conf().set(KEY, rows);
    try {
      return fit.get();
    } finally {
      LocalSpark.spark().conf().unset(KEY);
    }
  }
}
