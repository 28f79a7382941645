package sparkfastfood.table;

import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Turns one column's cells into values. Thread-safe. */
public interface ColumnEncoder {
  /** The value of a flag or of a category's own place: two categories are then 1 apart. */
  double FLAG = 0.7;

  /** How a cell compares with those that were fitted on. */
  enum Familiarity {
    FAMILIAR,
    MISSING,
    UNREADABLE,
    NEW,
    FAR
  }

  /**
   * Values that belong together.
   *
   * @param suffix by position: what is added to the column's name to name the value
   */
  record Part(int width, IntFunction<String> suffix) {
    static Part single(String suffix) {
      return new Part(1, none -> suffix);
    }
  }

  List<Part> parts();

  /** The fold is the row's, for values that were learned from labels. */
  void encode(ParsedRow row, int column, int fold, Values out);

  /** The cell is the one that was parsed. */
  Familiarity familiarity(ParsedRow row, int column, @Nullable Object field);
}
