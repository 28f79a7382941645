package sparkfastfood.model.additive;

import sparkfastfood.numeric.SavedAs;
import sparkfastfood.table.ParsedRow;

/**
 * A weight for each of a source's keys. The commonest keys have a slot each, and any others either
 * share further slots by their hash, or have no weight.
 *
 * @param scales the factor of each key's value, and last that of the others; empty if all are 1
 * @param shared the further slots
 * @param normalised whether a row's values are scaled to a length of 1, as suits text of any length
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
@SavedAs("Tokens")
public record Tokens(
    @SavedAs("source") Source source,
    @SavedAs("keys") SortedKeys sorted,
    @SavedAs("scales") float[] scales,
    @SavedAs("shared") int shared,
    @SavedAs("normalised") boolean normalised)
    implements Term {
  /** A scaled value counts as no more than this, so that a wild one does no harm. */
  private static final double LARGEST = 4;

  /** The keys must ascend. */
  public Tokens(Source source, long[] keys, float[] scales, int shared, boolean normalised) {
    this(source, new SortedKeys(keys), scales, shared, normalised);
  }

  public long[] keys() {
    return sorted.keys();
  }

  @Override
  public int slots() {
    return keys().length + shared;
  }

  /** The key's own slot, or a negative number. */
  public int find(long key) {
    return sorted.find(key);
  }

  @Override
  public void write(ParsedRow row, int first, Entries out) {
    if (source.hasOneKey()) {
      write(source.key(row), 1, first, out);
      return;
    }
    int from = out.count();
    source.keys(row, (key, value) -> write(key, value, first, out));
    float[] values = out.values();
    double squares = 0;
    for (int i = from; normalised && i < out.count(); i++) {
      squares += values[i] * values[i];
    }
    for (int i = from; squares > 0 && i < out.count(); i++) {
      values[i] = (float) (values[i] / Math.sqrt(squares));
    }
  }

  private void write(long key, double value, int first, Entries out) {
    int own = find(key);
    if (own >= 0 || shared > 0) {
      int others = keys().length;
      double scaled = scales.length == 0 ? value : value * scales[own >= 0 ? own : others];
      out.add(
          first + (own >= 0 ? own : others + (int) ((key >>> 8) % shared)),
          Math.max(-LARGEST, Math.min(LARGEST, scaled)));
    }
  }
}
