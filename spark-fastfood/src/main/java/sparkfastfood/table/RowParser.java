package sparkfastfood.table;

import java.util.List;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.table.ColumnType.Form;
import sparkfastfood.table.ColumnType.Kind;
import sparkfastfood.table.text.Moment;
import sparkfastfood.table.text.TypedValues;

/**
 * Parses rows of {@linkplain TypedValues typed values}. It caches recent dates and categories,
 * which are slow to parse. Not thread-safe.
 */
public final class RowParser {
  private static final int REMEMBERED = 512;
  private static final Object[] NO_OBJECTS = {};

  private final ColumnType[] columnTypes;
  private final boolean hasObjects;
  private final @Nullable Object[][] recentFields;
  private final long[][] recentBits;

  public RowParser(List<ColumnType> columnTypes) {
    this.columnTypes = columnTypes.toArray(ColumnType[]::new);
    this.hasObjects =
        columnTypes.stream()
            .anyMatch(
                columnType ->
                    columnType.kind() == Kind.VECTOR
                        || columnType.form() == Form.OWN_OFFSET
                        || columnType.tokeniser().isActive());
    this.recentFields = new Object[columnTypes.size()][0];
    this.recentBits = new long[columnTypes.size()][0];
  }

  /** Whether {@link #parse} takes these values. */
  public boolean accepts(@Nullable Object[] fields) {
    for (int c = 0; hasObjects && c < columnTypes.length; c++) {
      if (!columnTypes[c].accepts(fields[c])) {
        return false;
      }
    }
    return true;
  }

  public ParsedRow parse(@Nullable Object[] fields) {
    long[] bits = new long[columnTypes.length];
    @Nullable Object[] objects = hasObjects ? new Object[bits.length] : NO_OBJECTS;
    for (int c = 0; c < bits.length; c++) {
      ColumnType columnType = columnTypes[c];
      Object field = fields[c];
      if (columnType.kind() == Kind.NUMBER) {
        bits[c] = Double.doubleToLongBits(columnType.number(field) + 0.0);
      } else if (columnType.kind() == Kind.VECTOR) {
        InputRow vector = columnType.vector(field);
        objects[c] = vector;
        bits[c] = vector == null ? 0 : vector.hash(1);
      } else if (columnType.kind() == Kind.DATE && columnType.form() == Form.OWN_OFFSET) {
        Moment moment = columnType.moment(field);
        objects[c] = moment;
        bits[c] = Double.doubleToLongBits(columnType.place(moment));
      } else if (columnType.kind() != Kind.UNUSED) {
        bits[c] =
            field == null || TypedValues.isCollection(field)
                ? read(columnType, field)
                : remembered(c, field);
        if (columnType.tokeniser().isActive() && bits[c] != ParsedRow.MISSING) {
          objects[c] = columnType.tokeniser().tokens(field);
        }
      }
    }
    return new ParsedRow(bits, objects);
  }

  private long remembered(int column, Object field) {
    if (recentFields[column].length == 0) {
      recentFields[column] = new Object[REMEMBERED];
      recentBits[column] = new long[REMEMBERED];
    }
    int slot = ((field.hashCode() * 0x9E3779B9) >>> 16) % REMEMBERED;
    if (!field.equals(recentFields[column][slot])) {
      recentBits[column][slot] = read(columnTypes[column], field);
      recentFields[column][slot] = field;
    }
    return recentBits[column][slot];
  }

  private static long read(ColumnType columnType, @Nullable Object field) {
    return columnType.kind() == Kind.DATE
        ? Double.doubleToLongBits(columnType.place(field) + 0.0)
        : columnType.category(field);
  }
}
