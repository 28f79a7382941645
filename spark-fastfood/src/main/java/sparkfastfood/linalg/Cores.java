package sparkfastfood.linalg;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Spreads work over this JVM's cores. */
public final class Cores {
  private Cores() {}

  /**
   * Runs tasks 0 to {@code count - 1}. Threads take them in turn, so they may differ in size. All
   * long work comes through here, and so stops when its thread is interrupted.
   */
  public static void forEach(int count, boolean parallel, IntConsumer task) {
    Thread caller = Thread.currentThread();
    AtomicInteger next = new AtomicInteger();
    IntConsumer worker =
        unused -> {
          for (int taken = next.getAndIncrement(); taken < count; taken = next.getAndIncrement()) {
            if (caller.isInterrupted()) {
              throw new CancellationException("The fit was interrupted.");
            }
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

  /** The function's values on runs of the items, which are the same on every machine. */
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
