package sparkfastfood.ml.rows;

import java.io.Serializable;
import java.time.ZoneId;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.catalyst.util.DateTimeUtils;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;
import sparkfastfood.table.ColumnType;
import sparkfastfood.table.TableRow;
import sparkfastfood.table.Tallies;
import sparkfastfood.table.Tally;
import sparkfastfood.table.Tokeniser;

/** A DataFrame's raw columns, as the package {@code table} takes them. */
public final class TableRows {
  private TableRows() {}

  /** The columns with a role. An empty name stands for none. */
  public record Roles(String label, String weight, String group, String marker)
      implements Serializable {}

  /** As Spark reads it, which takes more spellings than Java does. */
  public static ZoneId zone(Dataset<?> data) {
    return DateTimeUtils.getZoneId(data.sparkSession().conf().get("spark.sql.session.timeZone"));
  }

  /** An input whose name is empty is not looked at. */
  public static JavaRDD<TableRow> of(Dataset<?> data, List<String> inputs, Roles roles) {
    List<String> names =
        Stream.concat(
                inputs.stream(), Stream.of(roles.label, roles.weight, roles.group, roles.marker))
            .toList();
    // Selecting costs a conversion of every value, which rows that came from an RDD are otherwise
    // spared.
    ColumnSelection selection = ColumnSelection.of(data.schema(), names, true);
    int count = inputs.size();
    return (selection.whole()
            ? data.toDF()
            : data.select(selection.columns(data.schema()).toArray(Column[]::new)))
        .javaRDD()
        .map(
            row -> {
              @Nullable Object[] fields = new Object[count];
              for (int c = 0; c < count; c++) {
                fields[c] = selection.get(row, c);
              }
              return new TableRow(
                  fields,
                  selection.get(row, count),
                  roles.weight.isEmpty()
                      ? 1
                      : InstanceReader.weight(roles.weight, selection.get(row, count + 1)),
                  selection.get(row, count + 2),
                  Boolean.TRUE.equals(selection.get(row, count + 3)));
            });
  }

  /** The names under which a model reads its columns: empty for those that it does not look at. */
  public static List<String> names(List<ColumnType> columnTypes) {
    return columnTypes.stream()
        .map(columnType -> columnType.kind() == ColumnType.Kind.UNUSED ? "" : columnType.name())
        .toList();
  }

  /** Refuses rows that lack a column which a model reads, or have another kind of values in it. */
  public static void requireInputs(StructType schema, List<ColumnType> columnTypes) {
    Set<String> names = Set.copyOf(names(columnTypes));
    for (ColumnType columnType : columnTypes) {
      if (columnType.kind() == ColumnType.Kind.UNUSED) {
        continue;
      }
      List<StructField> path = Columns.path(schema, columnType.name());
      // Of two inputs whose names differ only in letter case, one must not stand in for the other.
      String found = path.isEmpty() ? "" : Columns.nameOf(schema, path);
      if (path.isEmpty()
          || (!found.equals(columnType.name())
              && found.equalsIgnoreCase(columnType.name())
              && names.contains(found))) {
        throw new IllegalArgumentException(
            "Column '%s' does not exist, and the model was fitted on it. Add it; the columns are %s."
                .formatted(columnType.name(), List.of(schema.fieldNames())));
      }
      StructField field = path.get(path.size() - 1);
      if (!suits(field.dataType(), columnType)) {
        throw new IllegalArgumentException(
            "Column '%s' has type %s, but was fitted as a %s. Give it the same kind of values."
                .formatted(
                    columnType.name(),
                    field.dataType().simpleString(),
                    columnType.form() == ColumnType.Form.MAP ? "map" : columnType.kind()));
      }
      VectorMetadata.requireOrder(field, columnType.elementNames());
    }
  }

  private static boolean suits(DataType type, ColumnType columnType) {
    if (type instanceof StringType || type.equals(DataTypes.NullType)) {
      return true;
    }
    if (columnType.form() == ColumnType.Form.MAP) {
      return type instanceof MapType || type instanceof StructType;
    }
    if (columnType.form() == ColumnType.Form.COLLECTION
        || columnType.tokeniser().style() == Tokeniser.Style.ITEMS) {
      return SparkTypes.isReadable(type);
    }
    return columnType.kind() == ColumnType.Kind.VECTOR
        ? SparkTypes.holdsVectors(type)
            || SparkTypes.holdsLists(type)
            || type instanceof MapType
            || type instanceof StructType
            || (columnType.form() == ColumnType.Form.TUPLE && SparkTypes.isScalar(type))
        : SparkTypes.isScalar(type);
  }

  /**
   * The tallies with each key once. Their shuffle is kept, so only the first fold computes them.
   */
  public static Tallies merged(JavaRDD<Tally> parts, TreeAggregator aggregator) {
    int tasks = Math.min(parts.getNumPartitions(), 4 * parts.context().defaultParallelism());
    JavaRDD<Tally> tallies =
        parts
            .mapToPair(tally -> new Tuple2<>(tally.key(), tally.pack()))
            .reduceByKey(
                (left, right) -> Tally.unpack(left).merge(Tally.unpack(right)).pack(), tasks)
            .map(pair -> Tally.unpack(pair._2()));
    return new Tallies() {
      @Override
      public <S extends Serializable> S fold(
          S zero, Accumulator<S, Tally> add, Accumulator<S, S> merge) {
        // Two references to one method would come out of serialization as the same one.
        return aggregator.aggregate(
            tallies, zero, (sum, tally) -> add.apply(sum, tally), merge::apply);
      }
    };
  }
}
