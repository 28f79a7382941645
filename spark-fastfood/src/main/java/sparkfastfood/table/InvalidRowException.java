package sparkfastfood.table;

import java.util.function.Supplier;
import sparkfastfood.numeric.ParamException;

/**
 * A row that cannot be used. Executors throw it, and {@code fit} takes it out of Spark's wrapper.
 */
public final class InvalidRowException extends ParamException {
  private static final long serialVersionUID = 1L;

  public InvalidRowException(String message) {
    super(message, "handleInvalid");
  }

  public static <T> T unwrapping(Supplier<T> jobs) {
    try {
      return jobs.get();
    } catch (Exception failure) { // SparkException is checked, but Scala does not declare it.
      for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
        if (cause instanceof InvalidRowException invalid) {
          throw invalid;
        }
      }
      throw failure;
    }
  }
}
