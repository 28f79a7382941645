package sparkfastfood.ml.rows;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.ml.attribute.Attribute;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.attribute.BinaryAttribute;
import org.apache.spark.ml.attribute.NominalAttribute;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * Finds, checks and adds columns. A name is taken as typed, and only failing that as a struct's
 * field.
 */
public final class Columns {
  private Columns() {}

  public static String quoted(String name) {
    return "`" + name.replace("`", "``") + "`";
  }

  /** The column must exist. */
  public static Column named(StructType schema, String name) {
    return functions.col(
        path(schema, name).stream()
            .map(field -> quoted(field.name()))
            .collect(Collectors.joining(".")));
  }

  public static StructField field(StructType schema, String param, String name) {
    List<StructField> path = path(schema, name);
    if (path.isEmpty()) {
      throw new IllegalArgumentException(
          "Column '%s' does not exist. Set %s to one of %s."
              .formatted(name, param, Arrays.toString(schema.fieldNames())));
    }
    return path.get(path.size() - 1);
  }

  /** Whether two names, however they are spelled, are of one column. */
  public static boolean areSame(StructType schema, String one, String other) {
    List<StructField> path = other.isEmpty() ? List.of() : path(schema, other);
    return !path.isEmpty() && path.equals(path(schema, one));
  }

  /** The name that a column has in the schema, unless it is absent or a struct's field. */
  public static Optional<String> wholeColumn(StructType schema, String name) {
    List<StructField> path = name.isEmpty() ? List.of() : path(schema, name);
    return path.size() == 1 ? Optional.of(path.get(0).name()) : Optional.empty();
  }

  /**
   * Returns the name that finds a field: its path joined by dots, in backticks only if that would
   * find another.
   */
  public static String nameOf(StructType schema, List<StructField> path) {
    String plain = path.stream().map(StructField::name).collect(Collectors.joining("."));
    return path.size() == 1 || path(schema, plain).equals(path)
        ? plain
        : path.stream().map(field -> quoted(field.name())).collect(Collectors.joining("."));
  }

  public static boolean exists(StructType schema, String name) {
    return !path(schema, name).isEmpty();
  }

  /** The fields from the top down to the named one, or none. */
  public static List<StructField> path(StructType schema, String name) {
    for (StructField field : schema.fields()) {
      if (name.equals(field.name())) {
        return List.of(field);
      }
    }
    for (StructField field : schema.fields()) {
      if (name.equals(quoted(field.name()))) {
        return List.of(field);
      }
    }
    for (StructField field : schema.fields()) {
      for (String spelled : List.of(field.name(), quoted(field.name()))) {
        if (name.equalsIgnoreCase(spelled)) {
          return List.of(field);
        }
        List<StructField> rest =
            field.dataType() instanceof StructType struct && name.startsWith(spelled + ".")
                ? path(struct, name.substring(spelled.length() + 1))
                : List.of();
        if (!rest.isEmpty()) {
          return Stream.concat(Stream.of(field), rest.stream()).toList();
        }
      }
    }
    return List.of();
  }

  /** The classes that a label's metadata declares, or 0. */
  public static int declaredClasses(StructField label) {
    Attribute attribute =
        label.dataType() instanceof NumericType ? Attribute.fromStructField(label) : null;
    if (attribute instanceof NominalAttribute nominal && nominal.getNumValues().isDefined()) {
      return (int) nominal.getNumValues().get();
    }
    return attribute instanceof BinaryAttribute ? 2 : 0;
  }

  public static void requireVectors(StructType schema, String param, String name) {
    DataType type = field(schema, param, name).dataType();
    if (!SparkTypes.holdsVectors(type)) {
      throw new IllegalArgumentException(
          "Column '%s' has type %s, but %s takes vectors, or arrays of numbers. Build it with VectorAssembler."
              .formatted(name, type.simpleString(), param));
    }
  }

  public static void requireScalars(StructType schema, String param, String name) {
    DataType type = field(schema, param, name).dataType();
    if (!SparkTypes.isScalar(type)) {
      throw new IllegalArgumentException(
          "Column '%s' has type %s, but %s takes numbers, text or booleans."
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
    Metadata metadata =
        size > 0 ? new AttributeGroup("vector", size).toMetadata() : Metadata.empty();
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
