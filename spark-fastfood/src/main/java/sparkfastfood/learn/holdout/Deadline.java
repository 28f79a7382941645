package sparkfastfood.learn.holdout;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import sparkfastfood.linalg.Cores;
import sparkfastfood.linalg.Supervisor;

/**
 * Keeps a fit within its time limit, in two ways. Loops that improve a usable result ask {@link
 * Cores#isOutOfTime}, and stop early. A stage that the model can do without runs in {@link
 * #attempt}, and is abandoned if the time runs out. With no limit, neither looks at the clock.
 */
public final class Deadline implements Supervisor {
  /** The share of the limit that is kept for what must follow an abandoned stage. */
  private static final double RESERVE = 0.08;

  private final FitMonitor monitor;
  private final double stopAt;
  private final double abandonAt;
  private final boolean canAbandon;

  Deadline(FitMonitor monitor, double stopAt, double abandonAt, boolean canAbandon) {
    this.monitor = monitor;
    this.stopAt = stopAt;
    this.abandonAt = abandonAt;
    this.canAbandon = canAbandon;
  }

  static Deadline of(FitMonitor monitor) {
    return new Deadline(monitor, (1 - RESERVE) * monitor.maxSeconds(), monitor.maxSeconds(), false);
  }

  FitMonitor monitor() {
    return monitor;
  }

  /** Runs a step whose loops stop once it has taken the given share of the time that is left. */
  public static <T> T within(double share, Supplier<T> step) {
    if (!(Cores.supervisor() instanceof Deadline outer)) {
      return step.get();
    }
    double now = outer.monitor.elapsed();
    return Cores.supervised(
        new Deadline(
            outer.monitor, now + share * (outer.stopAt - now), outer.abandonAt, outer.canAbandon),
        step);
  }

  /** Runs a stage, or gives nothing and notes its name if the time ran out first. */
  public static <T> Optional<T> attempt(String name, Supplier<T> stage) {
    if (!(Cores.supervisor() instanceof Deadline outer)) {
      return Optional.of(stage.get());
    }
    FitMonitor monitor = outer.monitor;
    double reserve = RESERVE * monitor.maxSeconds();
    double end = outer.abandonAt - reserve;
    Deadline inner = new Deadline(monitor, Math.min(outer.stopAt, end - reserve), end, true);
    try {
      inner.checkCancelled();
      return Optional.of(
          monitor
              .host()
              .cancellingAfter(end - monitor.elapsed(), () -> Cores.supervised(inner, stage)));
    } catch (Exception failure) { // Scala does not declare the exception of a cancelled job.
      if (monitor.elapsed() < end
          || !(failure instanceof CancellationException
              || monitor.host().isCancellation(failure))) {
        throw failure;
      }
      outer.checkCancelled();
      monitor.noteSkipped(name);
      return Optional.empty();
    }
  }

  /** Whether the running fit has a time limit. Work in Spark's tasks cannot see it. */
  public static boolean exists() {
    return Cores.supervisor() instanceof Deadline;
  }

  /** What the running fit has skipped or cut short so far. */
  public static List<String> skipped() {
    return FitMonitor.current().map(FitMonitor::skipped).orElse(List.of());
  }

  @Override
  public boolean isOutOfTime(String step) {
    boolean late = monitor.elapsed() >= stopAt;
    if (late) {
      monitor.noteSkipped("the rest of " + step);
    }
    return late;
  }

  @Override
  public void checkCancelled() {
    monitor.checkCancelled();
    if (canAbandon && monitor.elapsed() >= abandonAt) {
      throw new CancellationException("The stage ran out of time.");
    }
  }

  @Override
  public void interrupted() {
    monitor.interrupted();
  }

  @Override
  public Runnable handOver(Runnable task) {
    return monitor.handOver(task);
  }
}
