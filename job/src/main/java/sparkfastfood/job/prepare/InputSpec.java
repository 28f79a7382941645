package sparkfastfood.job.prepare;

import java.io.Serializable;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.linalg.DenseVector;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;
import sparkfastfood.job.read.FieldParser;
import sparkfastfood.table.text.Texts;

/**
 * A column that the model reads.
 *
 * @param width for vectors, their size
 */
public record InputSpec(String name, InputKind kind, int width) implements Serializable {
  /**
   * The missing values of format version 1, whose categories may be spelled like the later ones.
   */
  private static final Set<String> FIRST_MISSING =
      Set.of("", "na", "n/a", "#n/a", "?", "nan", "null");

  /** What the pipeline takes. Only those of format version 1 take numbers and categories. */
  public enum InputKind {
    NUMBER,
    CATEGORY,
    VECTOR,
    RAW
  }

  /** The type is that of the table's column. */
  StructField field(DataType type) {
    return switch (kind) {
      case NUMBER -> DataTypes.createStructField(name, DataTypes.DoubleType, true);
      case CATEGORY -> DataTypes.createStructField(name, DataTypes.StringType, true);
      case VECTOR ->
          new StructField(
              name,
              SQLDataTypes.VectorType(),
              true,
              new AttributeGroup("vector", width).toMetadata());
      case RAW -> DataTypes.createStructField(name, type, true);
    };
  }

  /** The value as the pipeline takes it, or null if it is missing or of no use. */
  @Nullable Object clean(@Nullable Object field, FieldParser parser) {
    return switch (kind) {
      case NUMBER -> Double.isNaN(parser.number(field)) ? null : (Object) parser.number(field);
      case CATEGORY -> {
        String text = field == null ? "" : Texts.trim(field.toString());
        yield FIRST_MISSING.contains(text.toLowerCase(Locale.ROOT))
                || parser.spelling().missing().contains(text)
            ? null
            : text;
      }
      case VECTOR ->
          Optional.ofNullable(vector(field)).filter(vector -> vector.size() == width).orElse(null);
      case RAW -> field;
    };
  }

  private static @Nullable Vector vector(@Nullable Object field) {
    if (!(field instanceof scala.collection.Seq<?> array)) {
      return field instanceof Vector vector ? vector : null;
    }
    scala.collection.Iterator<?> items = array.iterator();
    return new DenseVector(
        IntStream.range(0, array.length())
            .mapToDouble(
                i -> items.next() instanceof Number number ? number.doubleValue() : Double.NaN)
            .toArray());
  }
}
