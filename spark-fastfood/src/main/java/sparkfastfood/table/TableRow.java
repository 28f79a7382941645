package sparkfastfood.table;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.HashSample;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.SplitMix64;
import sparkfastfood.table.text.Texts;

/**
 * A row of raw cells: text, numbers, booleans, dates, or {@link InputRow} for vectors.
 *
 * @param label null if there is none
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record TableRow(@Nullable Object[] cells, @Nullable Object label, double weight)
    implements Serializable {
  static final int SAMPLE_ROWS = 1 << 14;

  /** Wide tables make for a smaller sample. */
  public static HashSample<TableRow> newSample() {
    return new HashSample<>(SAMPLE_ROWS, 1 << 20);
  }

  public HashSample<TableRow> addTo(HashSample<TableRow> sample) {
    long hash = SplitMix64.hash(hash(label), Double.doubleToLongBits(weight));
    int size = 0;
    for (Object cell : cells) {
      hash = SplitMix64.hash(hash, hash(cell));
      size +=
          cell instanceof InputRow row
              ? 1 + row.nonzeros() / 4
              : cell instanceof String text ? 1 + text.length() / 64 : 1;
    }
    return sample.add(hash >>> 1, this, 1, size);
  }

  private static long hash(@Nullable Object cell) {
    return cell == null
        ? 0
        : cell instanceof InputRow row
            ? row.hash(1)
            : cell instanceof Double number
                ? Double.doubleToLongBits(number)
                : Texts.hash(cell.toString());
  }
}
