package sparkfastfood.job.read;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.UUID;
import java.util.function.UnaryOperator;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import sparkfastfood.job.read.ParquetFooter.Leaf;

/**
 * Converts the Parquet values that Spark reads only as bytes or longs, at any depth: half floats to
 * floats, UUIDs to text, and nanoseconds to timestamps.
 */
final class ParquetColumns {
  private ParquetColumns() {}

  static Column decoded(StructField field, List<Leaf> leaves) {
    Column column = functions.col("`" + field.name().replace("`", "``") + "`");
    return leaves.stream().allMatch(Leaf.ORDINARY::equals)
        ? column
        : decoder(field.dataType(), leaves.iterator()).apply(column).as(field.name());
  }

  /** Spark's type has its primitives in the same order as Parquet's schema. */
  private static UnaryOperator<Column> decoder(DataType type, Iterator<Leaf> leaves) {
    if (type instanceof ArrayType array) {
      UnaryOperator<Column> element = decoder(array.elementType(), leaves);
      return column -> functions.transform(column, (Column item) -> element.apply(item));
    }
    if (type instanceof MapType map) {
      UnaryOperator<Column> key = decoder(map.keyType(), leaves);
      UnaryOperator<Column> value = decoder(map.valueType(), leaves);
      return column ->
          functions.transform_values(
              functions.transform_keys(column, (k, v) -> key.apply(k)), (k, v) -> value.apply(v));
    }
    if (type instanceof StructType struct) {
      List<UnaryOperator<Column>> fields = new ArrayList<>();
      for (StructField field : struct.fields()) {
        UnaryOperator<Column> own = decoder(field.dataType(), leaves);
        fields.add(column -> own.apply(column.getField(field.name())).as(field.name()));
      }
      return column ->
          functions.when(
              column.isNotNull(),
              functions.struct(
                  fields.stream().map(field -> field.apply(column)).toArray(Column[]::new)));
    }
    Leaf leaf = leaves.hasNext() ? leaves.next() : Leaf.ORDINARY;
    if (!type.equals(leaf.isRefused() ? DataTypes.BinaryType : DataTypes.LongType)) {
      return column -> column;
    }
    UDF1<byte @Nullable [], @Nullable Float> half = ParquetColumns::halfFloat;
    UDF1<byte @Nullable [], @Nullable String> uuid = ParquetColumns::uuid;
    return column ->
        switch (leaf) {
          case ORDINARY -> column;
          case HALF_FLOAT -> functions.udf(half, DataTypes.FloatType).apply(column);
          case UUID -> functions.udf(uuid, DataTypes.StringType).apply(column);
          case NANOSECONDS -> timestamp(column);
          case LOCAL_NANOSECONDS -> timestamp(column).cast(DataTypes.TimestampNTZType);
        };
  }

  private static Column timestamp(Column nanoseconds) {
    return functions.timestamp_micros(
        functions.call_function("div", nanoseconds, functions.lit(1000L)));
  }

  /** IEEE 754 binary16, little-endian: a sign, 5 bits of exponent and 10 of fraction. */
  private static @Nullable Float halfFloat(byte @Nullable [] bytes) {
    if (bytes == null) {
      return null;
    }
    int exponent = (bytes[1] >> 2) & 31;
    int fraction = ((bytes[1] & 3) << 8) | (bytes[0] & 255);
    float size =
        exponent == 31
            ? (fraction == 0 ? Float.POSITIVE_INFINITY : Float.NaN)
            : exponent == 0
                ? Math.scalb((float) fraction, -24)
                : Math.scalb((float) (1024 + fraction), exponent - 25);
    return bytes[1] < 0 ? -size : size;
  }

  private static @Nullable String uuid(byte @Nullable [] bytes) {
    if (bytes == null) {
      return null;
    }
    ByteBuffer halves = ByteBuffer.wrap(bytes);
    return new UUID(halves.getLong(0), halves.getLong(Long.BYTES)).toString();
  }
}
