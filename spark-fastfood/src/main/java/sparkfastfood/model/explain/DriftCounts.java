package sparkfastfood.model.explain;

import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.table.ColumnEncoder;

/** Counts, for each column, the values that are unlike training's. Gathered in parts and merged. */
@SuppressWarnings("EnumOrdinal") // The counts are never saved.
public final class DriftCounts implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int LONGEST_EXAMPLE = 100;

  private final long[][] counts;
  private final String[] examples;

  public DriftCounts(int columns) {
    this.counts = new long[columns][ColumnEncoder.Familiarity.values().length];
    this.examples = new String[columns];
    Arrays.fill(examples, "");
  }

  public void add(int column, ColumnEncoder.Familiarity verdict, @Nullable Object field) {
    counts[column][verdict.ordinal()]++;
    if (verdict != ColumnEncoder.Familiarity.FAMILIAR
        && verdict != ColumnEncoder.Familiarity.MISSING
        && examples[column].isEmpty()) {
      String text =
          field instanceof InputRow row ? "a vector of size " + row.width() : String.valueOf(field);
      examples[column] = text.substring(0, Math.min(text.length(), LONGEST_EXAMPLE));
    }
  }

  public DriftCounts merge(DriftCounts other) {
    for (int c = 0; c < counts.length; c++) {
      for (int v = 0; v < counts[c].length; v++) {
        counts[c][v] += other.counts[c][v];
      }
      examples[c] = examples[c].isEmpty() ? other.examples[c] : examples[c];
    }
    return this;
  }

  public long count(int column, ColumnEncoder.Familiarity verdict) {
    return counts[column][verdict.ordinal()];
  }

  /** The text of one value that was unreadable, unseen or far; empty if there was none. */
  public String example(int column) {
    return examples[column];
  }
}
