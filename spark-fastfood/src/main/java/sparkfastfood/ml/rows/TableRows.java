package sparkfastfood.ml.rows;

import java.io.Serializable;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.util.DateTimeUtils;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.BinaryType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.UserDefinedType;
import org.apache.spark.unsafe.types.CalendarInterval;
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

  public static boolean holdsVectors(DataType type) {
    return type.equals(SQLDataTypes.VectorType())
        || (type instanceof ArrayType array && array.elementType() instanceof NumericType);
  }

  public static boolean holdsTexts(DataType type) {
    return type instanceof ArrayType array && array.elementType() instanceof StringType;
  }

  public static boolean isNested(DataType type) {
    return !holdsVectors(type)
        && (type instanceof ArrayType
            || type instanceof MapType
            || type instanceof StructType
            || type instanceof BinaryType
            || type instanceof UserDefinedType<?>);
  }

  /** As Spark reads it, which takes more spellings than Java does. */
  public static ZoneId zone(Dataset<?> data) {
    return DateTimeUtils.getZoneId(data.sparkSession().conf().get("spark.sql.session.timeZone"));
  }

  /**
   * A vector or an array of numbers becomes an {@link InputRow}, and one of texts a list. An empty
   * one is missing.
   */
  static @Nullable Object field(@Nullable Object value) {
    if (value == null || value instanceof String || value instanceof Number) {
      return value;
    }
    if (value instanceof scala.collection.Seq<?> array) {
      List<@Nullable Object> items = new ArrayList<>();
      for (scala.collection.Iterator<?> rest = array.iterator(); rest.hasNext(); ) {
        items.add(rest.next());
      }
      if (items.stream().anyMatch(String.class::isInstance)) {
        return items;
      }
    }
    if (value instanceof CalendarInterval length) {
      return Duration.ofDays(length.days + Math.round(30.436875 * length.months))
          .plus(length.microseconds, java.time.temporal.ChronoUnit.MICROS);
    }
    Vector vector =
        value instanceof Vector || value instanceof scala.collection.Seq<?>
            ? InputVectors.toVector(value)
            : null;
    return vector == null ? value : vector.size() == 0 ? null : InputVectors.toRow(vector);
  }

  /** An input whose name is empty is not looked at. */
  public static JavaRDD<TableRow> of(Dataset<?> data, List<String> inputs, Roles roles) {
    List<String> names =
        Stream.concat(
                inputs.stream(), Stream.of(roles.label, roles.weight, roles.group, roles.marker))
            .toList();
    List<String> wanted = names.stream().filter(name -> !name.isEmpty()).distinct().toList();
    List<String> present = List.of(data.columns());
    // Selecting costs a conversion of every value, which rows that came from an RDD are otherwise
    // spared.
    boolean asItIs =
        new HashSet<>(present).containsAll(wanted) && 4 * wanted.size() >= 3 * present.size();
    Map<String, Integer> places = new HashMap<>();
    List<String> given = asItIs ? present : wanted;
    IntStream.range(0, given.size()).forEach(i -> places.putIfAbsent(given.get(i), i));
    int[] positions =
        names.stream()
            .mapToInt(name -> name.isEmpty() ? -1 : places.getOrDefault(name, -1))
            .toArray();
    int count = inputs.size();
    return (asItIs
            ? data.toDF()
            : data.select(
                wanted.stream()
                    .map(name -> Columns.named(data.schema(), name))
                    .toArray(Column[]::new)))
        .javaRDD()
        .map(
            row -> {
              @Nullable Object[] fields = new Object[count];
              for (int c = 0; c < count; c++) {
                fields[c] = at(row, positions[c]);
              }
              return new TableRow(
                  fields,
                  at(row, positions[count]),
                  roles.weight.isEmpty()
                      ? 1
                      : InstanceReader.weight(roles.weight, at(row, positions[count + 1])),
                  at(row, positions[count + 2]),
                  Boolean.TRUE.equals(at(row, positions[count + 3])));
            });
  }

  private static @Nullable Object at(Row row, int position) {
    return position < 0 ? null : field(row.get(position));
  }

  /** The names under which a model reads its columns: empty for those that it does not look at. */
  public static List<String> names(List<ColumnType> columnTypes) {
    return columnTypes.stream()
        .map(columnType -> columnType.kind() == ColumnType.Kind.UNUSED ? "" : columnType.name())
        .toList();
  }

  /** Refuses rows that lack a column which a model reads, or have another kind of values in it. */
  public static void requireInputs(StructType schema, List<ColumnType> columnTypes) {
    for (ColumnType columnType : columnTypes) {
      if (columnType.kind() == ColumnType.Kind.UNUSED) {
        continue;
      }
      if (!Columns.exists(schema, columnType.name())) {
        throw new IllegalArgumentException(
            "Column '%s' does not exist, and the model was fitted on it. Add it; the columns are %s."
                .formatted(columnType.name(), List.of(schema.fieldNames())));
      }
      DataType type = Columns.field(schema, "inputCols", columnType.name()).dataType();
      boolean suits =
          holdsTexts(type)
              ? columnType.tokeniser().style() == Tokeniser.Style.ITEMS
              : !isNested(type)
                  && (holdsVectors(type) == (columnType.kind() == ColumnType.Kind.VECTOR)
                      || columnType.form() == ColumnType.Form.TUPLE);
      if (!suits && !type.equals(DataTypes.NullType)) {
        throw new IllegalArgumentException(
            "Column '%s' has type %s, but was fitted as a %s. Give it the same kind of values."
                .formatted(columnType.name(), type.simpleString(), columnType.kind()));
      }
    }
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
