package sparkfastfood.table;

import java.io.Serializable;

/** An input column of a fit, and what the schema or the user says of its type. */
public record ColumnSpec(String name, Hint hint) implements Serializable {
  /** How a column is to be read. */
  public enum Hint {
    NONE,
    NUMBER,
    CATEGORY,
    TEXT,
    LIST,
    TIME,
    NESTED
  }
}
