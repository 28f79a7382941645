package sparkfastfood.ml;

import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import sparkfastfood.ml.rows.SparkTypes;

/**
 * Tells a program that reads or writes tables how the table estimators see Spark's types and
 * values.
 */
public final class SparkValues {
  private SparkValues() {}

  /**
   * Whether a column of this type may be named in {@code inputCols}. A struct may: those of its
   * fields that can be read are.
   */
  public static boolean isReadable(DataType type) {
    return type instanceof StructType || SparkTypes.isReadable(type);
  }

  /**
   * Converts a value of a {@code Row} into one that needs neither Spark nor Scala, and that a
   * {@code Predictor} reads alike.
   */
  public static @Nullable Object of(@Nullable Object value) {
    return SparkTypes.typed(value);
  }
}
