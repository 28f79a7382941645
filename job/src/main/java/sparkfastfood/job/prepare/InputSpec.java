package sparkfastfood.job.prepare;

import java.io.Serializable;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;
import sparkfastfood.job.read.BadInputException;
import sparkfastfood.job.read.CellParser;

/**
 * A column that the model reads.
 *
 * @param width for vectors, their size
 */
public record InputSpec(String name, Kind kind, int width) implements Serializable {
  /** How the column's cells are read. */
  public enum Kind {
    NUMBER,
    CATEGORY,
    VECTOR
  }

  StructField field() {
    DataType type =
        switch (kind) {
          case NUMBER -> DataTypes.DoubleType;
          case CATEGORY -> DataTypes.StringType;
          case VECTOR -> SQLDataTypes.VectorType();
        };
    return new StructField(
        name,
        type,
        true,
        kind == Kind.VECTOR ? new AttributeGroup(name, width).toMetadata() : Metadata.empty());
  }

  /** The cell as the pipeline takes it, or null if it is missing. */
  @Nullable Object clean(@Nullable Object cell, CellParser parser) {
    return switch (kind) {
      case NUMBER -> number(cell, name, parser);
      case CATEGORY -> parser.text(cell);
      case VECTOR -> vector(cell);
    };
  }

  static @Nullable Double number(@Nullable Object cell, String column, CellParser parser) {
    double number = parser.number(cell);
    if (!Double.isNaN(number)) {
      return number;
    }
    String word = parser.text(cell);
    if (word != null) {
      throw new BadInputException(
          "Column %s is numeric, but holds %s. Mend that cell, or pass --missing %s, or check --decimal.",
          BadInputException.quote(column),
          BadInputException.quote(word),
          BadInputException.quote(word));
    }
    return null;
  }

  private Vector vector(@Nullable Object cell) {
    Vector vector = VectorCells.read(cell, name);
    if (vector.size() != width) {
      throw new BadInputException(
          "Column %s holds a vector of %d values, where the model takes %d. Give it the same features.",
          BadInputException.quote(name), vector.size(), width);
    }
    return vector;
  }
}
