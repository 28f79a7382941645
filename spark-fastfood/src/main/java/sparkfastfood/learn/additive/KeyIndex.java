package sparkfastfood.learn.additive;

import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Numbers distinct longs from 0 in the order of their arrival, with no boxing. Not thread-safe. */
final class KeyIndex implements Serializable {
  private static final long serialVersionUID = 1L;

  private long[] keys = new long[16];
  private int size;

  /** Open addressing, at most half full. Holds a key's number plus 1, or 0 where it is empty. */
  private transient int @Nullable [] table;

  int size() {
    return size;
  }

  long key(int index) {
    return keys[index];
  }

  /** The key's number. A new key gets the next one. */
  int indexOf(long key) {
    int[] slots = table != null ? table : rehash();
    int at = place(key, slots);
    if (slots[at] != 0) {
      return slots[at] - 1;
    }
    keys[size++] = key;
    slots[at] = size;
    if (size == keys.length) {
      keys = Arrays.copyOf(keys, 2 * size);
      table = null;
    }
    return size - 1;
  }

  private int place(long key, int[] slots) {
    int mask = slots.length - 1;
    int at = (int) ((key * 0x9E3779B97F4A7C15L) >>> 32) & mask;
    while (slots[at] != 0 && keys[slots[at] - 1] != key) {
      at = (at + 1) & mask;
    }
    return at;
  }

  private int[] rehash() {
    int[] slots = new int[2 * keys.length];
    for (int i = 0; i < size; i++) {
      slots[place(keys[i], slots)] = i + 1;
    }
    table = slots;
    return slots;
  }
}
