package sparkfastfood.numeric;

import java.util.Collections;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.function.Supplier;

/** Iterators whose elements are made several at a time. */
public final class Batches {
  private Batches() {}

  /** Calls {@code next}, which takes from the source, for as long as the source has more. */
  public static <T> Iterator<T> of(Iterator<?> source, Supplier<? extends Iterable<T>> next) {
    return new Iterator<>() {
      private Iterator<T> ready = Collections.emptyIterator();

      @Override
      public boolean hasNext() {
        while (!ready.hasNext() && source.hasNext()) {
          ready = next.get().iterator();
        }
        return ready.hasNext();
      }

      @Override
      public T next() {
        if (!hasNext()) {
          throw new NoSuchElementException();
        }
        return ready.next();
      }
    };
  }
}
