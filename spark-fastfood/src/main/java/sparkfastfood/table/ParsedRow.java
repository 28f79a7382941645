package sparkfastfood.table;

import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.SplitMix64;
import sparkfastfood.table.text.Moment;
import sparkfastfood.table.text.Texts;

/**
 * A row after parsing, in which the spelling of its values no longer matters.
 *
 * @param bits by column: the bits of a number or a date, or a category's key
 * @param objects by column: a vector, tokens or a date with its own offset; empty if no column has
 *     any
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record ParsedRow(long[] bits, @Nullable Object[] objects) implements Serializable {
  /** The key of a category that is missing. */
  public static final long MISSING = Texts.hash("");

  private static final long[] NO_TOKENS = {};

  /** NaN if it is missing, and perhaps infinite. */
  public double number(int column) {
    return Double.longBitsToDouble(bits[column]);
  }

  public long key(int column) {
    return bits[column];
  }

  /** A date's seconds on the clock that gives its hour. */
  public double wall(int column) {
    return object(column) instanceof Moment moment ? moment.wall() : number(column);
  }

  public @Nullable InputRow vector(int column) {
    return (InputRow) object(column);
  }

  public long[] tokens(int column) {
    return object(column) instanceof long[] tokens ? tokens : NO_TOKENS;
  }

  private @Nullable Object object(int column) {
    return column < objects.length ? objects[column] : null;
  }

  public ParsedRow copy() {
    return new ParsedRow(bits.clone(), objects.clone());
  }

  /** With one more column, of a number. */
  public ParsedRow plus(double number) {
    long[] longer = Arrays.copyOf(bits, bits.length + 1);
    longer[bits.length] = Double.doubleToLongBits(number);
    return new ParsedRow(longer, objects);
  }

  /** Sets a number. Call it only on a {@link #copy}. */
  public void set(int column, double number) {
    bits[column] = Double.doubleToLongBits(number + 0.0);
  }

  /**
   * Takes a column's value from another row, and returns whether it differed. Call it only on a
   * {@link #copy}.
   */
  public boolean take(int column, ParsedRow other) {
    boolean differs = bits[column] != other.bits[column];
    bits[column] = other.bits[column];
    if (column < objects.length) {
      objects[column] = other.object(column);
    }
    return differs;
  }

  /** Returns a hash of all the values. */
  public long hash(long seed) {
    long hash = seed;
    for (long field : bits) {
      hash = SplitMix64.hash(hash, field);
    }
    return hash;
  }
}
