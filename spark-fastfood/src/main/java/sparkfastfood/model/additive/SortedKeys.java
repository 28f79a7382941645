package sparkfastfood.model.additive;

import java.io.Serializable;
import java.util.Arrays;

/**
 * Ascending hashes, and a directory of them by their leading bits. Hashes are spread evenly, so a
 * search starts among one or two of them.
 */
public final class SortedKeys implements Serializable {
  private static final long serialVersionUID = 1L;

  private final long[] keys;
  private final transient int shift;

  /** For each value of the leading bits, where its keys start; and last the number of keys. */
  private final transient int[] starts;

  public SortedKeys(long[] keys) {
    this.keys = keys;
    this.shift = Long.numberOfLeadingZeros(Math.max(1, keys.length));
    this.starts = new int[(1 << (Long.SIZE - shift)) + 1];
    for (long key : keys) {
      starts[leadingBits(key) + 1]++;
    }
    for (int i = 1; i < starts.length; i++) {
      starts[i] += starts[i - 1];
    }
  }

  /** With the sign flipped, so that they ascend as the keys do. */
  private int leadingBits(long key) {
    return (int) ((key ^ Long.MIN_VALUE) >>> shift);
  }

  public long[] keys() {
    return keys;
  }

  /** The key's position, or a negative number. */
  int find(long key) {
    int bits = leadingBits(key);
    return Arrays.binarySearch(keys, starts[bits], starts[bits + 1], key);
  }

  /** The directory is not sent, but built again. */
  private Object readResolve() {
    return new SortedKeys(keys);
  }
}
