package sparkfastfood.table;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.stream.IntStream;
import sparkfastfood.numeric.SplitMix64;

/**
 * For each element of a column of vectors, how many rows have it nonzero, and its range. It is a
 * hash table of the elements that occur, so its memory follows the nonzeros and not the width.
 */
final class ElementRanges implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The numbers of an entry: the count, the maximum, and the maximum of the negated values. */
  private static final int STRIDE = 3;

  /** Each slot's element plus one, or 0 if the slot is free. */
  private int[] keys = new int[16];

  private double[] numbers = new double[STRIDE * keys.length];
  private int size;

  /** Widens an element's range to include a value, and counts the value unless it is zero. */
  void add(int element, double value) {
    add(element, value == 0 ? 0 : 1, value, -value);
  }

  private void add(int element, double count, double max, double negatedMin) {
    int slot = slot(element);
    int at = STRIDE * slot;
    if (keys[slot] != 0) {
      numbers[at] += count;
      numbers[at + 1] = Math.max(numbers[at + 1], max);
      numbers[at + 2] = Math.max(numbers[at + 2], negatedMin);
      return;
    }
    keys[slot] = element + 1;
    numbers[at] = count;
    numbers[at + 1] = max;
    numbers[at + 2] = negatedMin;
    if (4 * ++size > 3 * keys.length) {
      resize(2 * keys.length);
    }
  }

  /** Returns the element's slot, or the free one where it belongs. */
  private int slot(int element) {
    int mask = keys.length - 1;
    // The table's size is mixed in: otherwise copying one table into a smaller one would fill a
    // single run of slots.
    int slot = (int) SplitMix64.hash(mask, element) & mask;
    while (keys[slot] != 0 && keys[slot] != element + 1) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private void resize(int slots) {
    int[] oldKeys = keys;
    double[] oldNumbers = numbers;
    keys = new int[slots];
    numbers = new double[STRIDE * slots];
    size = 0;
    addAll(oldKeys, oldNumbers);
  }

  private void addAll(int[] otherKeys, double[] others) {
    for (int slot = 0; slot < otherKeys.length; slot++) {
      if (otherKeys[slot] != 0) {
        add(
            otherKeys[slot] - 1,
            others[STRIDE * slot],
            others[STRIDE * slot + 1],
            others[STRIDE * slot + 2]);
      }
    }
  }

  void merge(ElementRanges other) {
    addAll(other.keys, other.numbers);
  }

  private double get(int element, int which, double ifAbsent) {
    int slot = slot(element);
    return keys[slot] == 0 ? ifAbsent : numbers[STRIDE * slot + which];
  }

  double nonzeros(int element) {
    return get(element, 0, 0);
  }

  double max(int element) {
    return get(element, 1, Double.NEGATIVE_INFINITY);
  }

  double min(int element) {
    return -get(element, 2, Double.NEGATIVE_INFINITY);
  }

  /** The elements that occur, in no order. */
  IntStream elements() {
    return IntStream.of(keys).filter(key -> key != 0).map(key -> key - 1);
  }

  int packedBytes() {
    return Integer.BYTES + size * (Integer.BYTES + STRIDE * Double.BYTES);
  }

  void pack(ByteBuffer out) {
    out.putInt(size);
    for (int slot = 0; slot < keys.length; slot++) {
      if (keys[slot] != 0) {
        out.putInt(keys[slot] - 1);
        for (int which = 0; which < STRIDE; which++) {
          out.putDouble(numbers[STRIDE * slot + which]);
        }
      }
    }
  }

  static ElementRanges unpack(ByteBuffer in) {
    ElementRanges ranges = new ElementRanges();
    for (int left = in.getInt(); left > 0; left--) {
      ranges.add(in.getInt(), in.getDouble(), in.getDouble(), in.getDouble());
    }
    return ranges;
  }
}
