package sparkfastfood.table;

import java.util.Arrays;
import sparkfastfood.numeric.InputRow;

/** Collects the nonzero features of a row, from left to right. */
public final class Values {
  private int[] indices = new int[64];
  private double[] values = new double[64];
  private int count;
  private int position;

  void add(double value) {
    set(0, value);
    skip(1);
  }

  /** Sets a value ahead of the position, beyond any that is set. */
  void set(int offset, double value) {
    if (value == 0) {
      return;
    }
    if (count == indices.length) {
      indices = Arrays.copyOf(indices, 2 * count);
      values = Arrays.copyOf(values, 2 * count);
    }
    indices[count] = position + offset;
    values[count++] = value;
  }

  void skip(int length) {
    position += length;
  }

  InputRow row(int width) {
    return new InputRow(width, Arrays.copyOf(indices, count), Arrays.copyOf(values, count));
  }
}
