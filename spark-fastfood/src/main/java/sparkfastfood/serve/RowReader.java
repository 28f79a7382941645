package sparkfastfood.serve;

import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.table.ColumnType;

/** Takes the values of a model's columns out of a row that is given as a map. Thread-safe. */
final class RowReader {
  private final List<ColumnType> columnTypes;
  private final int[] inputs;

  RowReader(List<ColumnType> columnTypes, int[] inputs) {
    this.columnTypes = columnTypes;
    this.inputs = inputs;
  }

  /** One value for each column, null where it is missing or the model does not use it. */
  @Nullable Object[] read(Map<String, ?> row) {
    @Nullable Object[] fields = new Object[columnTypes.size()];
    for (int c : inputs) {
      fields[c] = typed(find(row, columnTypes.get(c).name()), columnTypes.get(c));
    }
    return fields;
  }

  private @Nullable Object find(Map<String, ?> row, String name) {
    Object field = row.get(name);
    if (field != null || row.containsKey(name)) {
      return field;
    }
    for (Map.Entry<String, ?> other : row.entrySet()) {
      if (name.equalsIgnoreCase(other.getKey())) {
        return other.getValue();
      }
    }
    return null;
  }

  /** Arrays and collections take the form that Spark's do. */
  private static @Nullable Object typed(@Nullable Object field, ColumnType columnType) {
    if (field == null || !(field.getClass().isArray() || field instanceof Collection)) {
      return field instanceof CharSequence text ? text.toString() : field;
    }
    List<?> items =
        field instanceof Collection<?> some
            ? new ArrayList<>(some)
            : IntStream.range(0, Array.getLength(field))
                .mapToObj(i -> Array.get(field, i))
                .toList();
    return columnType.kind() != ColumnType.Kind.VECTOR
        ? items
        : items.isEmpty()
            ? null
            : InputRow.dense(
                items.stream()
                    .mapToDouble(
                        item -> item instanceof Number number ? number.doubleValue() : Double.NaN)
                    .toArray());
  }
}
