package sparkfastfood.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.table.text.ListText;
import sparkfastfood.table.text.NumberText;
import sparkfastfood.table.text.Spelling;
import sparkfastfood.table.text.Texts;
import sparkfastfood.table.text.TupleText;

/** Reads a typed value as a vector, in whichever dense or sparse form it is given. */
public final class VectorParser {
  private VectorParser() {}

  /**
   * Returns the vector, or null if the value is none. Only a form that does not state its size is
   * given the width; the caller checks that of any other.
   *
   * @param firstIndex where the indices of LIBSVM text start. A map's start at 0, as a Spark
   *     vector's do.
   */
  public static @Nullable InputRow parse(@Nullable Object value, int width, int firstIndex) {
    if (value instanceof InputRow row) {
      return row;
    }
    if (value instanceof String text) {
      return text.indexOf(':') >= 0
          ? TupleText.libsvm(text, width, firstIndex)
          : TupleText.vector(text);
    }
    if (value instanceof Map<?, ?> entries && entries.containsKey("values")) {
      return ofSparkJson(entries);
    }
    if (value instanceof Map<?, ?> entries) {
      double[] indices = numbers(entries.keySet());
      double[] values = numbers(entries.values());
      return indices == null || values == null ? null : TupleText.sparse(width, indices, values);
    }
    double[] values = value instanceof List<?> items ? numbers(items) : null;
    return values == null ? null : InputRow.dense(values);
  }

  /**
   * Returns a map's amounts at the positions of their keys, which are sorted. Other keys are
   * ignored.
   */
  static @Nullable InputRow ofAmounts(@Nullable Object value, List<String> keys) {
    Object given = value instanceof String text ? ListText.entries(Texts.trim(text)) : value;
    if (!(given instanceof Map<?, ?> entries)) {
      return null;
    }
    List<Object> amounts = new ArrayList<>();
    DoubleStream.Builder positions = DoubleStream.builder();
    entries.forEach(
        (key, amount) -> {
          int position = Collections.binarySearch(keys, (String) key);
          // A null is an absent key, since a struct cannot tell them apart.
          if (position >= 0 && amount != null) {
            positions.add(position);
            amounts.add(amount);
          }
        });
    double[] values = numbers(amounts);
    return values == null
        ? null
        : TupleText.sparse(keys.size(), positions.build().toArray(), values);
  }

  /** Returns the items as numbers, with NaN for a missing one, or null if any is something else. */
  private static double @Nullable [] numbers(Collection<?> items) {
    double[] numbers = new double[items.size()];
    int count = 0;
    for (Object item : items) {
      double number = item instanceof Number typed ? typed.doubleValue() : Double.NaN;
      String text = item instanceof Number ? null : Spelling.UNSAID.text(item);
      if (text != null && !Spelling.isInfinity(text)) {
        number =
            NumberText.bare(text.equals("true") ? "1" : text.equals("false") ? "0" : text, '.');
        if (Double.isNaN(number)) {
          return null;
        }
      }
      numbers[count++] = number;
    }
    return numbers;
  }

  /**
   * Returns the vector with NaN in place of each of the user's codes for a missing value, such as
   * -999.
   */
  static InputRow withoutMissingCodes(InputRow row, Spelling spelling) {
    double[] values = row.values();
    for (String code : spelling.missing()) {
      NumberText number = NumberText.parseEither(code, false);
      // Zero is left to the encoder, since a sparse vector does not store it.
      if (number != null && number.value() != 0) {
        double widened = (float) number.value();
        values =
            Arrays.stream(values)
                .map(value -> value == number.value() || value == widened ? Double.NaN : value)
                .toArray();
      }
    }
    return spelling.missing().isEmpty() ? row : new InputRow(row.width(), row.indices(), values);
  }

  /**
   * Reads the object as which Spark writes a vector to JSON: its values, and if it is sparse its
   * size and indices.
   */
  private static @Nullable InputRow ofSparkJson(Map<?, ?> fields) {
    double[] size = numbers(Collections.singleton(fields.get("size")));
    InputRow values = parse(fields.get("values"), 0, 0);
    if (size == null || Double.isNaN(size[0])) {
      return values;
    }
    InputRow indices = parse(fields.get("indices"), 0, 0);
    return TupleText.sparse(
        (int) size[0],
        indices == null ? new double[0] : indices.dense(),
        values == null ? new double[0] : values.dense());
  }
}
