package sparkfastfood.linalg;

/** Decides when a piece of long work must stop. {@link Cores} consults it between tasks. */
public interface Supervisor {
  /** Throws a {@code CancellationException} if the work must stop. Any thread may call it. */
  void checkCancelled();

  /** Reports that one of the work's threads was interrupted. */
  void interrupted();

  /** Wraps a task so that another thread runs it with the calling thread's settings. */
  Runnable handOver(Runnable task);

  /** Whether the work has used its time. If so, notes that the named step was cut short. */
  default boolean isOutOfTime(String step) {
    return false;
  }
}
