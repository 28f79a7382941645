package sparkfastfood.table;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.Batches;
import sparkfastfood.numeric.SplitMix64;
import sparkfastfood.table.ColumnType.Kind;

/**
 * Tells the tasks of the second pass how to parse and count the rows. It is made from the first
 * pass's sample.
 *
 * @param hashed the columns that assign a row to a fold: those that the sample shows will be in use
 * @param label null if categories are not target encoded
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record TablePlan(List<ColumnType> columnTypes, int[] hashed, @Nullable LabelEncoder label)
    implements Serializable {
  /** A task holds this many categories' tallies before it sends them on. */
  private static final int BUFFER = 1 << 16;

  /** For a fit that learns from categories in its own way. */
  public static TablePlan withoutTargetEncoding(List<ColumnType> columnTypes) {
    return new TablePlan(columnTypes, new int[0], null);
  }

  int targets() {
    return label == null ? 0 : label.targets();
  }

  /**
   * Counts the rows. One key may occur in several of the tallies.
   *
   * @param lenient whether a row with a vector of the wrong size is skipped
   */
  public Iterator<Tally> tally(Iterator<TableRow> rows, boolean lenient) {
    RowParser parser = new RowParser(columnTypes);
    Counter counter = new Counter();
    return Batches.of(
        rows,
        () -> {
          while (!counter.isFull() && rows.hasNext()) {
            TableRow row = rows.next();
            if (!lenient || parser.accepts(row.fields())) {
              counter.add(row, parser.parse(row.fields()));
            }
          }
          return counter.drain();
        });
  }

  public Counter newCounter() {
    return new Counter();
  }

  /** Counts parsed rows. Not thread-safe. */
  public final class Counter {
    private final ColumnType[] columns = columnTypes.toArray(ColumnType[]::new);
    private final Map<Long, Tally> categories = new HashMap<>();
    private final @Nullable Tally[] wholes = new Tally[columns.length];

    public boolean isFull() {
      return categories.size() >= BUFFER;
    }

    /** What has been counted since the last call. */
    public List<Tally> drain() {
      List<Tally> tallies = new ArrayList<>(categories.values());
      Stream.of(wholes).filter(Objects::nonNull).forEach(tallies::add);
      categories.clear();
      Arrays.fill(wholes, null);
      return tallies;
    }

    public void add(TableRow row, ParsedRow parsed) {
      double[] targets = label == null ? null : label.targets(row.label());
      int fold = targets == null ? 0 : FeatureEncoder.fold(parsed, hashed, columnTypes::get);
      for (int c = 0; c < columns.length; c++) {
        ColumnType columnType = columns[c];
        Object field = row.fields()[c];
        if (columnType.kind() == Kind.CATEGORY) {
          addCategory(c, parsed.key(c), field, targets, row.weight(), fold);
        } else if (columnType.kind() == Kind.VECTOR) {
          VectorEncoder.tally(columnType, parsed.vector(c), whole(c));
        } else if (columnType.kind() != Kind.UNUSED) {
          NumberEncoder.tally(columnType, field, parsed.number(c), whole(c));
        }
      }
    }

    private void addCategory(
        int column,
        long key,
        @Nullable Object field,
        double @Nullable [] targets,
        double weight,
        int fold) {
      Tally tally =
          categories.computeIfAbsent(
              SplitMix64.hash(key, column),
              none -> CategoryCensus.newTally(column, key, targets()));
      CategoryCensus.tally(tally, targets, weight, fold);
      if (key != ParsedRow.MISSING && !tally.text.equals(field)) {
        tally.example(Objects.toString(columns[column].spelling().text(field), ""));
      }
      if (field instanceof String text && text.length() > Tokeniser.LONGEST) {
        whole(column).sums[0]++;
      }
    }

    /**
     * Returns the tally of a whole column. For categories, it counts the values that are too long.
     */
    private Tally whole(int column) {
      Tally tally = wholes[column];
      if (tally == null) {
        tally =
            columns[column].kind() == Kind.VECTOR
                ? VectorEncoder.newTally(column, columns[column].vectorWidth())
                : NumberEncoder.newTally(column);
        wholes[column] = tally;
      }
      return tally;
    }
  }
}
