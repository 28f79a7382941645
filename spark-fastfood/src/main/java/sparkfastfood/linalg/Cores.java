package sparkfastfood.linalg;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Spreads work over this JVM's cores. All long work comes through here, so this is also where it
 * stops: when its thread is interrupted, or its {@link Supervisor} says so.
 */
public final class Cores {
  private static final int THREADS = Runtime.getRuntime().availableProcessors();
  private static final ThreadLocal<@Nullable Supervisor> SUPERVISOR = new ThreadLocal<>();
  private static final ThreadLocal<Boolean> SERIAL = ThreadLocal.withInitial(() -> false);

  /** Not the common pool: a thread that waits for one of its tasks cannot notice an interrupt. */
  private static final ThreadPoolExecutor HELPERS = newPool();

  private Cores() {}

  private static ThreadPoolExecutor newPool() {
    ThreadPoolExecutor pool =
        new ThreadPoolExecutor(
            THREADS,
            THREADS,
            10,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            work -> {
              // It serves many callers, so it must not inherit the thread locals of the first.
              Thread thread = new Thread(null, work, "fastfood-worker", 0, false);
              thread.setDaemon(true);
              return thread;
            });
    pool.allowCoreThreadTimeOut(true);
    return pool;
  }

  /** Runs work under a supervisor, which follows it into every thread that helps. */
  public static <T> T supervised(Supervisor supervisor, Supplier<T> work) {
    Supervisor outer = SUPERVISOR.get();
    SUPERVISOR.set(supervisor);
    try {
      return work.get();
    } finally {
      SUPERVISOR.set(outer);
    }
  }

  /** Runs work on this thread alone, as a Spark task must: the other cores are other tasks'. */
  public static <T> T serially(Supplier<T> work) {
    boolean outer = SERIAL.get();
    SERIAL.set(true);
    try {
      return work.get();
    } finally {
      SERIAL.set(outer);
    }
  }

  /** Wraps a task so that another thread runs it under this thread's supervisor. */
  public static Runnable handOver(Runnable task) {
    Supervisor supervisor = SUPERVISOR.get();
    return supervisor == null
        ? task
        : supervisor.handOver(
            () ->
                supervised(
                    supervisor,
                    () -> {
                      task.run();
                      return task;
                    }));
  }

  /** The supervisor of this thread's work, if it has one. */
  public static @Nullable Supervisor supervisor() {
    return SUPERVISOR.get();
  }

  /**
   * Throws a {@link CancellationException} if this thread's work must stop. A loop that can run for
   * a second outside {@link #forEach} should call it. A supervisor takes over the interrupt flag,
   * since Spark cannot release a cache from an interrupted thread.
   */
  public static void checkCancelled() {
    Supervisor supervisor = SUPERVISOR.get();
    if (supervisor != null) {
      if (Thread.interrupted()) {
        supervisor.interrupted();
      }
      supervisor.checkCancelled();
    } else if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("The work was interrupted.");
    }
  }

  /** Whether a loop that could stop here with a usable result should. Never, with no time limit. */
  public static boolean isOutOfTime(String step) {
    Supervisor supervisor = SUPERVISOR.get();
    return supervisor != null && supervisor.isOutOfTime(step);
  }

  /**
   * Runs tasks 0 to {@code count - 1}. Threads take them in turn, so they may differ in size. After
   * a failure no task starts, and the failure is thrown once the running ones have ended.
   */
  public static void forEach(int count, boolean parallel, IntConsumer task) {
    int helpers = parallel && !SERIAL.get() ? Math.min(count, THREADS) - 1 : 0;
    if (helpers <= 0) {
      for (int i = 0; i < count; i++) {
        checkCancelled();
        task.accept(i);
      }
      return;
    }
    SharedTasks tasks = new SharedTasks(count, task);
    Runnable helper = handOver(tasks::work);
    for (int i = 0; i < helpers; i++) {
      HELPERS.execute(helper);
    }
    tasks.work();
    // Only helpers that have started are waited for, so nested calls cannot deadlock.
    HELPERS.getQueue().removeIf(helper::equals);
    tasks.await();
  }

  /** The tasks of one parallel call. */
  private static final class SharedTasks {
    private final int count;
    private final IntConsumer task;
    private final AtomicInteger next = new AtomicInteger();
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    private final CountDownLatch unfinished;

    SharedTasks(int count, IntConsumer task) {
      this.count = count;
      this.task = task;
      this.unfinished = new CountDownLatch(count);
    }

    /** Runs tasks until none is left. */
    void work() {
      for (int taken = next.getAndIncrement(); taken < count; taken = next.getAndIncrement()) {
        try {
          if (failure.get() == null) {
            checkCancelled();
            task.accept(taken);
          }
        } catch (Throwable thrown) {
          failure.compareAndSet(null, thrown);
        } finally {
          unfinished.countDown();
        }
      }
    }

    void await() {
      Supervisor supervisor = SUPERVISOR.get();
      boolean interrupted = false;
      while (unfinished.getCount() > 0) {
        try {
          unfinished.await();
        } catch (InterruptedException stop) {
          interrupted = true;
          if (supervisor != null) {
            supervisor.interrupted();
          }
        }
      }
      if (interrupted && supervisor == null) {
        Thread.currentThread().interrupt();
      }
      Throwable thrown = failure.get();
      if (thrown != null) {
        Cores.<RuntimeException>rethrow(thrown);
      }
      checkCancelled();
    }
  }

  /** A task may have thrown one of Spark's checked exceptions, which Scala does not declare. */
  @SuppressWarnings("unchecked")
  private static <E extends Throwable> void rethrow(Throwable thrown) throws E {
    throw (E) thrown;
  }

  /** Applies a function to consecutive parts of a list. Every machine makes the same parts. */
  public static <T, U> List<U> inParts(List<T> items, Function<List<T>, U> function) {
    int parts = Math.max(1, Math.min(8, items.size() / 1024));
    IntUnaryOperator start = part -> (int) ((long) items.size() * part / parts);
    return map(
        parts,
        part -> function.apply(items.subList(start.applyAsInt(part), start.applyAsInt(part + 1))));
  }

  /** The function's value on each of many small items. */
  public static <T, U> List<U> each(List<T> items, Function<T, U> function) {
    return inParts(items, part -> part.stream().map(function).toList()).stream()
        .flatMap(List::stream)
        .toList();
  }

  /** The function's values at 0 to {@code count - 1}, computed on every core. */
  public static <T> List<T> map(int count, IntFunction<T> function) {
    List<T> values = new ArrayList<>(Collections.nCopies(count, null));
    forEach(count, true, i -> values.set(i, function.apply(i)));
    return values;
  }
}
