package sparkfastfood.table;

import java.io.Serializable;
import java.util.List;

/**
 * An input column of a fit, and what the schema or the user says of its type.
 *
 * @param reason why the column is {@link Hint#LEFT_OUT}
 * @param elementNames the names that a vector's metadata gives its elements; empty if there are
 *     none
 */
public record ColumnSpec(String name, Hint hint, String reason, List<String> elementNames)
    implements Serializable {
  /** How a column is to be read. */
  public enum Hint {
    NONE,
    NUMBER,
    CATEGORY,
    TEXT,
    LIST,
    TIME,
    /** Spark's vectors, which unlike arrays are never lists. */
    VECTOR,
    /** Vectors from a LIBSVM file whose indices start at 0. */
    VECTOR_FROM_ZERO,
    LEFT_OUT;

    boolean isVector() {
      return this == VECTOR || this == VECTOR_FROM_ZERO;
    }
  }

  public ColumnSpec(String name, Hint hint) {
    this(name, hint, "", List.of());
  }

  public static ColumnSpec leftOut(String name, String reason) {
    return new ColumnSpec(name, Hint.LEFT_OUT, reason, List.of());
  }
}
