package sparkfastfood.ml;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkException;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import sparkfastfood.ml.store.JavaSerialized;

/**
 * Tells a fit that its job group was cancelled while it worked on the driver.
 *
 * <p>Spark cancels only the jobs that are active, and keeps no record of the request. So this keeps
 * one job active for as long as the fit runs. Its one task ends at once and frees its core, but the
 * driver does not finish reading the task's result until the fit is over. That occupies one of the
 * threads that read results, so at most half of them are used. A fit that finds none free is still
 * stopped by an interrupt, or by a cancellation that meets one of its own jobs.
 */
final class CancelSignal implements AutoCloseable {
  private static final String DESCRIPTION = "spark.job.description";
  private static final Pattern CANCELLED = Pattern.compile("(\\[\\w+\\] )?Job \\d+ cancelled");
  private static final Map<String, CancelSignal> OPEN = new ConcurrentHashMap<>();

  private final String id = UUID.randomUUID().toString();
  private final CountDownLatch closed = new CountDownLatch(1);
  private volatile @Nullable Future<?> job;
  private volatile boolean cancelled;
  private boolean held;

  private CancelSignal() {}

  /** Starts the job, if the calling thread has a job group or tags by which it may be cancelled. */
  static CancelSignal open(SparkContext context, String description) {
    CancelSignal signal = new CancelSignal();
    boolean cancellable =
        Stream.of("spark.jobGroup.id", "spark.job.tags")
            .anyMatch(key -> !Objects.toString(context.getLocalProperty(key), "").isEmpty());
    if (cancellable && signal.register(context)) {
      String callers = context.getLocalProperty(DESCRIPTION);
      try {
        context.setJobDescription(description);
        signal.job =
            new JavaSparkContext(context)
                .parallelize(List.of(signal.id), 1)
                .map(id -> new JavaSerialized<>(new HeldResult(id)))
                .collectAsync();
      } finally {
        context.setJobDescription(callers);
        if (signal.job == null) {
          signal.close();
        }
      }
    }
    return signal;
  }

  private boolean register(SparkContext context) {
    synchronized (OPEN) {
      boolean room = OPEN.size() < context.getConf().getInt("spark.resultGetter.threads", 4) / 2;
      if (room) {
        OPEN.put(id, this);
      }
      return room;
    }
  }

  /** Spark gives a cancelled job no exception class of its own. */
  static boolean isCancellation(Throwable failure) {
    return ExceptionUtils.getThrowableList(failure).stream()
        .anyMatch(
            cause ->
                cause instanceof SparkException
                    && CANCELLED.matcher(String.valueOf(cause.getMessage())).lookingAt());
  }

  boolean isCancelled() {
    Future<?> watched = job;
    if (watched != null && watched.isDone()) {
      try {
        watched.get();
      } catch (ExecutionException failure) {
        cancelled = isCancellation(failure);
      } catch (InterruptedException stop) {
        Thread.currentThread().interrupt();
        return cancelled;
      }
      job = null;
    }
    return cancelled;
  }

  /** Only the first result waits: a task that Spark runs again must not take a second thread. */
  private void hold() {
    synchronized (this) {
      if (held) {
        return;
      }
      held = true;
    }
    try {
      closed.await();
    } catch (InterruptedException sparkStopped) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    closed.countDown();
    OPEN.remove(id);
  }

  /** A task's result, whose deserialization on the driver waits for the end of the fit. */
  private record HeldResult(String id) implements Serializable {
    private Object readResolve() {
      CancelSignal signal = OPEN.get(id);
      if (signal != null) {
        signal.hold();
      }
      return this;
    }
  }
}
