package sparkfastfood.linalg;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Spreads work over this JVM's cores. */
public final class Cores {
  private Cores() {}

  /** Runs tasks 0 to {@code count - 1}. Threads take them in turn, so they may differ in size. */
  public static void forEach(int count, boolean parallel, IntConsumer task) {
    AtomicInteger next = new AtomicInteger();
    IntConsumer worker =
        unused -> {
          for (int taken = next.getAndIncrement(); taken < count; taken = next.getAndIncrement()) {
            task.accept(taken);
          }
        };
    if (parallel && count > 1) {
      IntStream.range(0, Math.min(count, Runtime.getRuntime().availableProcessors()))
          .parallel()
          .forEach(worker);
    } else {
      worker.accept(0);
    }
  }

  /** The function's values at 0 to {@code count - 1}, computed on every core. */
  public static <T> List<T> map(int count, IntFunction<T> function) {
    List<T> values = new ArrayList<>(Collections.nCopies(count, null));
    forEach(count, true, i -> values.set(i, function.apply(i)));
    return values;
  }
}
