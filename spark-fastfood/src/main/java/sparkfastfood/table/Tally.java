package sparkfastfood.table;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.SplitMix64;

/**
 * Sums and maxima over the rows, for a whole column or for one of its categories. Tasks each build
 * their own, and those with one key are merged.
 */
public final class Tally implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int LONGEST_TEXT = 100;

  /** The category of a whole column's tally. */
  static final long WHOLE = 0;

  final int column;
  final long category;
  final double[] sums;
  final double[] maxima;

  /** Only a column of vectors has these. */
  private @Nullable ElementRanges elements;

  /** An example: the first in the alphabet, so that it does not depend on the rows' order. */
  String text = "";

  Tally(int column, long category, int sums, int maxima) {
    this.column = column;
    this.category = category;
    this.sums = new double[sums];
    this.maxima = new double[maxima];
    Arrays.fill(this.maxima, Double.NEGATIVE_INFINITY);
  }

  /** Equal for tallies that are to be merged. */
  public long key() {
    return SplitMix64.hash(category, column);
  }

  /** Widens the range with the given number to include a value. */
  void include(int pair, double value) {
    maxima[2 * pair] = Math.max(maxima[2 * pair], value);
    maxima[2 * pair + 1] = Math.max(maxima[2 * pair + 1], -value);
  }

  double max(int pair) {
    return maxima[2 * pair];
  }

  double min(int pair) {
    return -maxima[2 * pair + 1];
  }

  ElementRanges elements() {
    elements = elements != null ? elements : new ElementRanges();
    return elements;
  }

  void example(String other) {
    if (!other.isEmpty() && (text.isEmpty() || other.compareTo(text) < 0)) {
      text = other.substring(0, Math.min(other.length(), LONGEST_TEXT));
    }
  }

  public Tally merge(Tally other) {
    Arrays.setAll(sums, i -> sums[i] + other.sums[i]);
    Arrays.setAll(maxima, i -> Math.max(maxima[i], other.maxima[i]));
    if (other.elements != null) {
      elements().merge(other.elements);
    }
    example(other.text);
    return this;
  }

  /** For a shuffle, where millions of serialized objects would be slow. */
  public byte[] pack() {
    ByteBuffer bytes =
        ByteBuffer.allocate(
            3 * Integer.BYTES
                + Long.BYTES
                + 1
                + (elements == null ? 0 : elements.packedBytes())
                + Double.BYTES * (sums.length + maxima.length)
                + Character.BYTES * text.length());
    bytes.putInt(column).putLong(category).putInt(sums.length).putInt(maxima.length);
    bytes.put((byte) (elements == null ? 0 : 1));
    if (elements != null) {
      elements.pack(bytes);
    }
    bytes.asDoubleBuffer().put(sums).put(maxima);
    bytes.position(bytes.capacity() - Character.BYTES * text.length()).asCharBuffer().put(text);
    return bytes.array();
  }

  public static Tally unpack(byte[] packed) {
    ByteBuffer bytes = ByteBuffer.wrap(packed);
    Tally tally = new Tally(bytes.getInt(), bytes.getLong(), bytes.getInt(), bytes.getInt());
    tally.elements = bytes.get() == 0 ? null : ElementRanges.unpack(bytes);
    int numbers = bytes.asDoubleBuffer().get(tally.sums).get(tally.maxima).position();
    tally.text =
        bytes.position(bytes.position() + Double.BYTES * numbers).asCharBuffer().toString();
    return tally;
  }
}
