package sparkfastfood.model.additive;

import java.util.Arrays;

/** A growing buffer for the nonzeros of one or more design rows. Not thread-safe. */
public final class Entries {
  private int[] slots = new int[64];
  private float[] values = new float[64];
  private int count;

  public void add(int slot, double value) {
    if (count == slots.length) {
      slots = Arrays.copyOf(slots, 2 * count);
      values = Arrays.copyOf(values, 2 * count);
    }
    slots[count] = slot;
    values[count++] = (float) value;
  }

  public int count() {
    return count;
  }

  /** Only the first {@link #count} have a meaning. */
  public int[] slots() {
    return slots;
  }

  public float[] values() {
    return values;
  }

  public void clear() {
    count = 0;
  }
}
