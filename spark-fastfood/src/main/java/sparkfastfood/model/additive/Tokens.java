package sparkfastfood.model.additive;

import java.util.Arrays;
import sparkfastfood.numeric.SavedAs;
import sparkfastfood.table.ParsedRow;

/**
 * A weight for each of a source's keys. The commonest keys have a slot each, and any others either
 * share further slots by their hash, or have no weight.
 *
 * @param keys ascending
 * @param scales the factor of each key's value, and last that of the others; empty if all are 1
 * @param shared the further slots
 * @param normalised whether a row's values are scaled to a length of 1, as suits text of any length
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
@SavedAs("Tokens")
public record Tokens(
    @SavedAs("source") Source source,
    @SavedAs("keys") long[] keys,
    @SavedAs("scales") float[] scales,
    @SavedAs("shared") int shared,
    @SavedAs("normalised") boolean normalised)
    implements Term {
  /** A scaled value counts as no more than this, so that a wild one does no harm. */
  private static final double LARGEST = 4;

  /** Each takes a guess's error down to about its square root. */
  private static final int CORRECTIONS = 3;

  private static final int FEW_KEYS = 16;

  @Override
  public int slots() {
    return keys.length + shared;
  }

  /** The key's own slot, or a negative number. Keys are spread evenly, so a guess comes close. */
  public int find(long key) {
    if (keys.length <= FEW_KEYS) {
      return Arrays.binarySearch(keys, key);
    }
    int last = keys.length - 1;
    double density = keys.length / 0x1p64;
    int at = Math.min(last, (int) (((double) key + 0x1p63) * density));
    for (int i = 0; i < CORRECTIONS; i++) {
      at = Math.max(0, Math.min(last, at + (int) (((double) key - (double) keys[at]) * density)));
    }
    int low = at;
    int high = at;
    for (int step = 2; low > 0 && keys[low] > key; step *= 2) {
      low = Math.max(0, low - step);
    }
    for (int step = 2; high < last && keys[high] < key; step *= 2) {
      high = Math.min(last, high + step);
    }
    return Arrays.binarySearch(keys, low, high + 1, key);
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
      double scaled = scales.length == 0 ? value : value * scales[own >= 0 ? own : keys.length];
      out.add(
          first + (own >= 0 ? own : keys.length + (int) ((key >>> 8) % shared)),
          Math.max(-LARGEST, Math.min(LARGEST, scaled)));
    }
  }
}
