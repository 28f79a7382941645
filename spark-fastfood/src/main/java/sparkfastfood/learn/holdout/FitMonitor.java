package sparkfastfood.learn.holdout;

import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sparkfastfood.linalg.Cores;
import sparkfastfood.linalg.Supervisor;

/**
 * Follows one running fit: its phase, the time that each phase took, its deadline, and whether it
 * was cancelled. It is found through the current thread, and {@link Cores} carries it into the
 * threads that help. Code in a Spark task has none.
 */
public final class FitMonitor implements Supervisor {
  /** A phase that comes round again counts as this share of the work that was left. */
  private static final double REPEAT_SHARE = 0.08;

  /** What the fit runs in. The one for Spark labels and cancels jobs. */
  public interface Host {
    /** Called by one thread at a time, on the thread that starts the phase. */
    void phaseStarted(Phase phase, double shareDone, double seconds);

    /** Whether the fit was cancelled from outside. Called very often. */
    boolean isCancelled();

    /** Stops whatever the fit is running outside this JVM. */
    void cancel();

    /** As {@link Supervisor#handOver}. */
    Runnable handOver(Runnable task);

    /** Runs work, and stops what it is running outside this JVM once the seconds have passed. */
    default <T> T cancellingAfter(double seconds, Supplier<T> work) {
      return work.get();
    }

    /** Whether work failed because it was stopped so. */
    default boolean isCancellation(Exception failure) {
      return false;
    }
  }

  private final Host host;
  private final Set<Phase> expected;
  private final double maxSeconds;
  private final LongSupplier nanoTime;
  private final long started;
  private final Map<Phase, Double> seconds = new EnumMap<>(Phase.class);
  private final Set<String> skipped = new LinkedHashSet<>();
  private @Nullable Phase phase;
  private double phaseStarted;
  private double shareDone;
  private volatile boolean interrupted;

  /**
   * @param expected the phases that this kind of fit can have, from which progress is estimated
   * @param maxSeconds infinite for no deadline
   */
  public FitMonitor(Host host, Set<Phase> expected, double maxSeconds, LongSupplier nanoTime) {
    this.host = host;
    this.expected = expected;
    this.maxSeconds = maxSeconds;
    this.nanoTime = nanoTime;
    this.started = nanoTime.getAsLong();
  }

  public static Optional<FitMonitor> current() {
    if (Cores.supervisor() instanceof Deadline deadline) {
      return Optional.of(deadline.monitor());
    }
    return Cores.supervisor() instanceof FitMonitor monitor
        ? Optional.of(monitor)
        : Optional.empty();
  }

  double maxSeconds() {
    return maxSeconds;
  }

  Host host() {
    return host;
  }

  synchronized void noteSkipped(String step) {
    skipped.add(step);
  }

  synchronized List<String> skipped() {
    return List.copyOf(skipped);
  }

  /** Runs the fit on this thread, from {@link Phase#READING} to {@link Phase#DONE}. */
  public <T> T run(Supplier<T> fit) {
    return Cores.supervised(
        Double.isFinite(maxSeconds) ? Deadline.of(this) : this,
        () -> {
          start(Phase.READING);
          T model = fit.get();
          start(Phase.DONE);
          return model;
        });
  }

  void start(Phase next) {
    Cores.checkCancelled();
    synchronized (this) {
      double now = elapsed();
      if (phase != null) {
        seconds.merge(phase, now - phaseStarted, Double::sum);
      }
      double usual = percentBefore(next) / percentBefore(Phase.DONE);
      shareDone =
          phase == null || usual > shareDone ? usual : shareDone + REPEAT_SHARE * (1 - shareDone);
      phase = next;
      phaseStarted = now;
      host.phaseStarted(next, shareDone, now);
    }
  }

  private double percentBefore(Phase next) {
    return expected.stream()
        .filter(earlier -> earlier.compareTo(next) < 0)
        .mapToInt(Phase::typicalPercent)
        .sum();
  }

  double elapsed() {
    return (nanoTime.getAsLong() - started) / 1e9;
  }

  /** The wall time of each phase. Where phases overlap, it goes to the one that started last. */
  public synchronized Map<Phase, Double> seconds() {
    return new EnumMap<>(seconds);
  }

  public boolean wasInterrupted() {
    return interrupted;
  }

  @Override
  public void checkCancelled() {
    if (interrupted || host.isCancelled()) {
      throw cancellation();
    }
  }

  /** What a fit throws when it is stopped. */
  public CancellationException cancellation() {
    return new CancellationException(
        interrupted ? "The fit was interrupted." : "The fit was cancelled.");
  }

  @Override
  public void interrupted() {
    interrupted = true;
    host.cancel();
  }

  @Override
  public Runnable handOver(Runnable task) {
    return host.handOver(task);
  }
}
