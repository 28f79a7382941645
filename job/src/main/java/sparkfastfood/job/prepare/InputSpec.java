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
import sparkfastfood.job.read.CellParser;
import sparkfastfood.table.text.Texts;

/**
 * A column that the model reads.
 *
 * @param width for vectors, their size
 */
public record InputSpec(String name, Kind kind, int width) implements Serializable {
  /** The missing cells of format version 1, whose categories may be spelled like the later ones. */
  private static final Set<String> FIRST_MISSING =
      Set.of("", "na", "n/a", "#n/a", "?", "nan", "null");

  /** What the pipeline takes. Only those of format version 1 take numbers and categories. */
  public enum Kind {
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

  /** The cell as the pipeline takes it, or null if it is missing or of no use. */
  @Nullable Object clean(@Nullable Object cell, CellParser parser) {
    return switch (kind) {
      case NUMBER -> Double.isNaN(parser.number(cell)) ? null : (Object) parser.number(cell);
      case CATEGORY -> {
        String text = cell == null ? "" : Texts.trim(cell.toString());
        yield FIRST_MISSING.contains(text.toLowerCase(Locale.ROOT))
                || parser.spelling().missing().contains(text)
            ? null
            : text;
      }
      case VECTOR ->
          Optional.ofNullable(vector(cell)).filter(vector -> vector.size() == width).orElse(null);
      case RAW -> cell;
    };
  }

  private static @Nullable Vector vector(@Nullable Object cell) {
    if (!(cell instanceof scala.collection.Seq<?> array)) {
      return cell instanceof Vector vector ? vector : null;
    }
    scala.collection.Iterator<?> items = array.iterator();
    return new DenseVector(
        IntStream.range(0, array.length())
            .mapToDouble(
                i -> items.next() instanceof Number number ? number.doubleValue() : Double.NaN)
            .toArray());
  }
}
