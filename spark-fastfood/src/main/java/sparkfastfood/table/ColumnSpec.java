package sparkfastfood.table;

import java.io.Serializable;

/** A column that is offered to a fit, and what the schema or the user says of it. */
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
