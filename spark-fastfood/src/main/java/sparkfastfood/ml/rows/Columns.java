package sparkfastfood.ml.rows;

import java.util.Arrays;
import java.util.stream.Stream;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Finds, checks and adds columns. A name is always taken as typed, never parsed. */
public final class Columns {
  private Columns() {}

  public static Column named(String name) {
    return functions.col("`" + name.replace("`", "``") + "`");
  }

  public static StructField field(StructType schema, String param, String name) {
    return Stream.of(schema.fields())
        .filter(field -> field.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "Column '%s' does not exist. Set %s to one of %s."
                        .formatted(name, param, Arrays.toString(schema.fieldNames()))));
  }

  public static void requireVectors(StructType schema, String param, String name) {
    DataType type = field(schema, param, name).dataType();
    boolean numbers =
        type instanceof ArrayType array
            && (array.elementType() instanceof DoubleType
                || array.elementType() instanceof FloatType);
    if (!numbers && !type.equals(SQLDataTypes.VectorType())) {
      throw new IllegalArgumentException(
          "Column '%s' has type %s, but %s takes ml.linalg vectors, or arrays of floats or doubles. Build it with VectorAssembler."
              .formatted(name, type.simpleString(), param));
    }
  }

  public static void requireNumbers(StructType schema, String param, String name) {
    DataType type = field(schema, param, name).dataType();
    if (!(type instanceof NumericType)) {
      throw new IllegalArgumentException(
          "Column '%s' has type %s, but %s takes numbers. Cast it, or index classes with StringIndexer."
              .formatted(name, type.simpleString(), param));
    }
  }

  /** The vectors' size where the column's metadata gives it, or else -1. */
  public static int declaredWidth(StructField field) {
    return field.dataType().equals(SQLDataTypes.VectorType())
        ? AttributeGroup.fromStructField(field).size()
        : -1;
  }

  public static StructField vectors(String name, int size) {
    Metadata metadata = size > 0 ? new AttributeGroup(name, size).toMetadata() : Metadata.empty();
    return new StructField(name, SQLDataTypes.VectorType(), true, metadata);
  }

  public static StructField numbers(String name, Metadata metadata) {
    return new StructField(name, DataTypes.DoubleType, true, metadata);
  }

  /** Adds an output's field, unless its name is empty, which is how MLlib turns an output off. */
  public static StructType append(StructType schema, String param, StructField output) {
    if (output.name().isEmpty()) {
      return schema;
    }
    if (Stream.of(schema.fieldNames()).anyMatch(output.name()::equalsIgnoreCase)) {
      throw new IllegalArgumentException(
          "Column '%s' already exists. Set %s to another name, or drop the column."
              .formatted(output.name(), param));
    }
    return schema.add(output);
  }

  /** Adds the output that {@link #append} put in the schema. */
  public static Dataset<Row> append(
      Dataset<Row> data, StructType schema, String name, Column values) {
    return name.isEmpty()
        ? data
        : data.select(functions.col("*"), values.as(name, schema.apply(name).metadata()));
  }
}
