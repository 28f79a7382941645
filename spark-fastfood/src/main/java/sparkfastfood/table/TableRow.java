package sparkfastfood.table;

import java.io.Serializable;
import java.util.Collection;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.HashSample;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.SplitMix64;
import sparkfastfood.table.text.TypedValues;

/**
 * A row of {@linkplain TypedValues typed values}, before it is parsed.
 *
 * @param label null if there is none
 * @param group null if rows are not grouped
 * @param marked whether the user has set the row aside to validate on
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record TableRow(
    @Nullable Object[] fields,
    @Nullable Object label,
    double weight,
    @Nullable Object group,
    boolean marked)
    implements Serializable {
  public static final int SAMPLE_ROWS = 1 << 14;

  /** Wide tables make for a smaller sample. */
  public static HashSample<TableRow> newSample() {
    return new HashSample<TableRow>(SAMPLE_ROWS, 1 << 20).comparing(TableRow::isCopyOf);
  }

  public HashSample<TableRow> addTo(HashSample<TableRow> sample) {
    return sample.add(hash(), this, 1, size());
  }

  /** Of the values as they are written, and never negative. */
  public long hash() {
    long hash = SplitMix64.hash(TypedValues.hash(label), Double.doubleToLongBits(weight));
    for (Object field : fields) {
      hash = SplitMix64.hash(hash, TypedValues.hash(field));
    }
    return (group == null && !marked
            ? hash
            : SplitMix64.hash(hash + TypedValues.hash(group), marked ? 1 : 2))
        >>> 1;
  }

  /** In values, where a long one counts as several. */
  public int size() {
    int size = 0;
    for (Object field : fields) {
      size +=
          field instanceof InputRow row
              ? 1 + row.nonzeros() / 4
              : field instanceof String text
                  ? 1 + text.length() / 64
                  : field instanceof Collection<?> items
                      ? 1 + items.size()
                      : field instanceof Map<?, ?> entries ? 1 + entries.size() : 1;
    }
    return size;
  }

  /** Whether the other row has the same values in every role. */
  public boolean isCopyOf(TableRow other) {
    return weight == other.weight
        && marked == other.marked
        && TypedValues.areEqual(label, other.label)
        && TypedValues.areEqual(group, other.group)
        && IntStream.range(0, fields.length)
            .allMatch(c -> TypedValues.areEqual(fields[c], other.fields[c]));
  }
}
