package sparkfastfood.ml.rows;

import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.BinaryType;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.UserDefinedType;
import org.apache.spark.unsafe.types.CalendarInterval;
import org.jspecify.annotations.Nullable;
import sparkfastfood.table.text.TypedValues;

/**
 * Says which of Spark's types a table may hold, and converts their values into {@linkplain
 * TypedValues typed values}.
 */
public final class SparkTypes {
  private SparkTypes() {}

  /** Whether the type is that of {@code ml.linalg} or {@code mllib.linalg} vectors. */
  public static boolean isVector(DataType type) {
    return type.equals(SQLDataTypes.VectorType())
        || (type instanceof UserDefinedType<?> own
            && own.userClass().equals(org.apache.spark.mllib.linalg.Vector.class));
  }

  /** Whether the type is a vector, or an array of numbers, booleans or such vectors. */
  public static boolean holdsVectors(DataType type) {
    return isVector(type)
        || (type instanceof ArrayType array
            && (array.elementType() instanceof NumericType
                || array.elementType() instanceof BooleanType
                || holdsVectors(array.elementType())));
  }

  /** Whether the type is an array of scalars other than numbers and booleans. */
  public static boolean holdsLists(DataType type) {
    return type instanceof ArrayType array && isScalar(array.elementType()) && !holdsVectors(type);
  }

  public static boolean isScalar(DataType type) {
    return !(type instanceof ArrayType
        || type instanceof MapType
        || type instanceof StructType
        || type instanceof BinaryType
        || type instanceof UserDefinedType<?>
        // Geometry and geography, which Spark 3 lacks.
        || type.typeName().startsWith("geo"));
  }

  /** Whether a column of the type can be an input. A struct is not one input: its fields are. */
  public static boolean isReadable(DataType type) {
    return isScalar(type)
        || holdsVectors(type)
        || holdsLists(type)
        || (type instanceof MapType map && isScalar(map.keyType()) && isScalar(map.valueType()));
  }

  /** Converts a value of a Spark row. */
  public static @Nullable Object typed(@Nullable Object value) {
    return TypedValues.of(value, SparkTypes::adapt);
  }

  private static Object adapt(Object value) {
    if (value instanceof Vector vector) {
      return InputVectors.toRow(vector);
    }
    if (value instanceof org.apache.spark.mllib.linalg.Vector vector) {
      return InputVectors.toRow(vector.asML());
    }
    if (value instanceof scala.collection.Iterable<?> collection) {
      return toJava(collection);
    }
    if (value instanceof Row row && row.schema() != null) {
      Map<String, @Nullable Object> fields = new HashMap<>();
      for (int i = 0; i < row.length(); i++) {
        fields.put(row.schema().fields()[i].name(), row.get(i));
      }
      return fields;
    }
    if (value instanceof CalendarInterval length) {
      return Duration.ofDays(length.days + Math.round(30.436875 * length.months))
          .plus(length.microseconds, ChronoUnit.MICROS);
    }
    return value.toString();
  }

  private static Object toJava(scala.collection.Iterable<?> collection) {
    List<@Nullable Object> items = new ArrayList<>();
    for (scala.collection.Iterator<?> rest = collection.iterator(); rest.hasNext(); ) {
      items.add(rest.next());
    }
    if (!(collection instanceof scala.collection.Map<?, ?>)) {
      return items;
    }
    Map<Object, @Nullable Object> entries = new HashMap<>();
    for (Object item : items) {
      scala.Tuple2<?, ?> entry = (scala.Tuple2<?, ?>) Objects.requireNonNull(item);
      entries.put(entry._1(), entry._2());
    }
    return entries;
  }
}
