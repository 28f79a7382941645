package sparkfastfood.table;

import java.io.Serializable;
import java.util.Iterator;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;

/**
 * A table's tallies, with each key once. They may be folded more than once, and that reads no rows.
 */
public interface Tallies {
  <S extends Serializable> S fold(S zero, Accumulator<S, Tally> add, Accumulator<S, S> merge);

  /** Changes a summary and returns it. */
  interface Accumulator<S, T> extends BiFunction<S, T, S>, Serializable {}

  /** Merges tallies that are in this JVM. */
  static Tallies of(Iterator<Tally> tallies) {
    Map<Long, Tally> merged = new TreeMap<>();
    tallies.forEachRemaining(tally -> merged.merge(tally.key(), tally, Tally::merge));
    return new Tallies() {
      @Override
      public <S extends Serializable> S fold(
          S zero, Accumulator<S, Tally> add, Accumulator<S, S> merge) {
        return merged.values().stream().reduce(zero, add, merge::apply);
      }
    };
  }
}
