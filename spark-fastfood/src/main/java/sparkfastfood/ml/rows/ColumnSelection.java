package sparkfastfood.ml.rows;

import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Says where named columns are in the rows that a task gets. Spark cannot select a column by a name
 * that occurs twice, in any letter case, so such a table's rows are taken whole, and its columns
 * are found by position.
 *
 * @param whole whether the rows must be the table's own, and not those of {@link #columns}
 * @param paths for each name, its position in the row and then in each struct; empty for an empty
 *     name
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record ColumnSelection(List<String> selected, boolean whole, int[][] paths)
    implements Serializable {
  /**
   * Finds the columns, which must exist.
   *
   * @param wholeIfMost whether to take whole rows also when most of their columns are wanted
   */
  static ColumnSelection of(StructType schema, List<String> names, boolean wholeIfMost) {
    Map<String, Integer> wanted = new LinkedHashMap<>();
    names.stream()
        .filter(name -> !name.isEmpty())
        .forEach(name -> wanted.putIfAbsent(name, wanted.size()));
    boolean whole =
        (wholeIfMost && 4 * wanted.size() >= 3 * schema.length())
            || (hasTwins(schema)
                && wanted.keySet().stream().anyMatch(name -> isAmbiguous(schema, name)));
    int[][] paths =
        names.stream()
            .map(
                name ->
                    name.isEmpty()
                        ? new int[0]
                        : whole
                            ? positions(schema, name)
                            : new int[] {Objects.requireNonNull(wanted.get(name))})
            .toArray(int[][]::new);
    return new ColumnSelection(List.copyOf(wanted.keySet()), whole, paths);
  }

  private static boolean hasTwins(StructType struct) {
    return Stream.of(struct.fieldNames())
                .map(name -> name.toLowerCase(Locale.ROOT))
                .distinct()
                .count()
            < struct.length()
        || Stream.of(struct.fields())
            .anyMatch(field -> field.dataType() instanceof StructType inner && hasTwins(inner));
  }

  private static boolean isAmbiguous(StructType schema, String name) {
    DataType parent = schema;
    for (StructField field : Columns.path(schema, name)) {
      if (Stream.of(((StructType) parent).fieldNames())
              .filter(field.name()::equalsIgnoreCase)
              .count()
          > 1) {
        return true;
      }
      parent = field.dataType();
    }
    return false;
  }

  private static int[] positions(StructType schema, String name) {
    List<StructField> path = Columns.path(schema, name);
    int[] positions = new int[path.size()];
    DataType parent = schema;
    for (int depth = 0; depth < positions.length; depth++) {
      positions[depth] = Arrays.asList(((StructType) parent).fields()).indexOf(path.get(depth));
      parent = path.get(depth).dataType();
    }
    return positions;
  }

  /** The columns to select. */
  List<Column> columns(StructType schema) {
    return whole
        ? List.of(functions.col("*"))
        : selected.stream().map(name -> Columns.named(schema, name)).toList();
  }

  /** Returns the typed value of the name at a position. */
  @Nullable Object get(Row row, int name) {
    Object value = paths[name].length == 0 ? null : row;
    for (int depth = 0; value != null && depth < paths[name].length; depth++) {
      value = ((Row) value).get(paths[name][depth]);
    }
    return SparkTypes.typed(value);
  }
}
