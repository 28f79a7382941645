package sparkfastfood.table;

import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Turns one column's parsed values into features. Thread-safe. */
public interface ColumnEncoder {
  /** The value of a one-hot or missing-value feature. Two categories are then about 1 apart. */
  double FLAG = 0.7;

  /** How a value compares with the training data. */
  enum Familiarity {
    FAMILIAR,
    MISSING,
    UNREADABLE,
    NEW,
    FAR
  }

  /**
   * Features that belong together, such as the pieces of one number.
   *
   * @param suffix gives, for each feature, what is added to the column's name to name it
   */
  record Part(int width, IntFunction<String> suffix) {
    static Part single(String suffix) {
      return new Part(1, none -> suffix);
    }
  }

  List<Part> parts();

  /** Appends the features. Target encodings leave out the labels of the given fold. */
  void encode(ParsedRow row, int column, int fold, Values out);

  /** Compares a value with the training data. The row must have been parsed from that value. */
  Familiarity familiarity(ParsedRow row, int column, @Nullable Object field);
}
