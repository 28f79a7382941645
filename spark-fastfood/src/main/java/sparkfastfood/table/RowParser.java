package sparkfastfood.table;

import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.table.Reading.Form;
import sparkfastfood.table.Reading.Kind;
import sparkfastfood.table.text.Moment;

/**
 * Reads rows of raw cells, remembering recent dates and categories, which are slow. One thread's.
 */
public final class RowParser {
  private static final int REMEMBERED = 512;
  private static final Object[] NO_OBJECTS = {};

  private final Reading[] readings;
  private final boolean hasObjects;
  private final @Nullable Object[][] recentCells;
  private final long[][] recentBits;

  public RowParser(List<Reading> readings) {
    this.readings = readings.toArray(Reading[]::new);
    this.hasObjects =
        readings.stream()
            .anyMatch(
                reading ->
                    reading.kind() == Kind.VECTOR
                        || reading.form() == Form.OWN_OFFSET
                        || reading.tokeniser().isActive());
    this.recentCells = new Object[readings.size()][0];
    this.recentBits = new long[readings.size()][0];
  }

  /** Whether {@link #parse} takes these cells. */
  public boolean accepts(@Nullable Object[] cells) {
    for (int c = 0; hasObjects && c < readings.length; c++) {
      if (!readings[c].accepts(cells[c])) {
        return false;
      }
    }
    return true;
  }

  public ParsedRow parse(@Nullable Object[] cells) {
    long[] bits = new long[readings.length];
    @Nullable Object[] objects = hasObjects ? new Object[bits.length] : NO_OBJECTS;
    for (int c = 0; c < bits.length; c++) {
      Reading reading = readings[c];
      Object cell = cells[c];
      if (reading.kind() == Kind.NUMBER) {
        bits[c] = Double.doubleToLongBits(reading.number(cell) + 0.0);
      } else if (reading.kind() == Kind.VECTOR) {
        InputRow vector = reading.vector(cell);
        objects[c] = vector;
        bits[c] = vector == null ? 0 : vector.hash(1);
      } else if (reading.kind() == Kind.DATE && reading.form() == Form.OWN_OFFSET) {
        Moment moment = reading.moment(cell);
        objects[c] = moment;
        bits[c] = Double.doubleToLongBits(reading.place(moment));
      } else if (reading.kind() != Kind.UNUSED) {
        bits[c] =
            cell == null || cell instanceof Collection ? read(reading, cell) : remembered(c, cell);
        if (reading.tokeniser().isActive() && bits[c] != ParsedRow.MISSING) {
          objects[c] = reading.tokeniser().tokens(cell);
        }
      }
    }
    return new ParsedRow(bits, objects);
  }

  private long remembered(int column, Object cell) {
    if (recentCells[column].length == 0) {
      recentCells[column] = new Object[REMEMBERED];
      recentBits[column] = new long[REMEMBERED];
    }
    int slot = ((cell.hashCode() * 0x9E3779B9) >>> 16) % REMEMBERED;
    // A java.util.Date can change, and equals one of another class.
    if (cell instanceof java.util.Date || !cell.equals(recentCells[column][slot])) {
      recentBits[column][slot] = read(readings[column], cell);
      recentCells[column][slot] = cell;
    }
    return recentBits[column][slot];
  }

  private static long read(Reading reading, @Nullable Object cell) {
    return reading.kind() == Kind.DATE
        ? Double.doubleToLongBits(reading.place(cell) + 0.0)
        : reading.category(cell);
  }
}
