package sparkfastfood.kernel;

import org.jspecify.annotations.Nullable;

/** Computes the features of one row at a time, allocating nothing. Not thread-safe. */
@FunctionalInterface
public interface Featurizer<A> {
  /**
   * Writes the row's features to the start of {@code out}.
   *
   * @param indices the positions of the values, or null for a dense row
   */
  void featurize(int @Nullable [] indices, double[] values, A out);
}
