package sparkfastfood.table;

import java.io.Serializable;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.SplitMix64;
import sparkfastfood.table.Reading.Kind;

/**
 * How each column is read, as the first pass decides from a sample. It makes the second pass's
 * tallies.
 *
 * @param hashed the columns that decide a row's fold: those that the sample shows will be in use
 * @param label null if there is none
 * @param lenient whether a row with a vector of the wrong size is passed over
 */
public record TablePlan(
    List<Reading> readings, List<Integer> hashed, @Nullable LabelCoder label, boolean lenient)
    implements Serializable {
  /** A task holds this many categories' tallies before it sends them on. */
  private static final int BUFFER = 1 << 16;

  int targets() {
    return label == null ? 0 : label.targets();
  }

  /** The rows' tallies, in which one key may come many times. */
  public Iterator<Tally> tally(Iterator<TableRow> rows) {
    Tally[] wholes = new Tally[readings.size()];
    return new Iterator<>() {
      private Iterator<Tally> ready = Collections.emptyIterator();

      @Override
      public boolean hasNext() {
        while (!ready.hasNext() && rows.hasNext()) {
          Map<Long, Tally> categories = new HashMap<>();
          while (categories.size() < BUFFER && rows.hasNext()) {
            add(rows.next(), wholes, categories);
          }
          Stream<Tally> finished =
              rows.hasNext() ? Stream.empty() : Stream.of(wholes).filter(Objects::nonNull);
          ready = Stream.concat(categories.values().stream(), finished).iterator();
        }
        return ready.hasNext();
      }

      @Override
      public Tally next() {
        if (!hasNext()) {
          throw new NoSuchElementException();
        }
        return ready.next();
      }
    };
  }

  private void add(TableRow row, Tally[] wholes, Map<Long, Tally> categories) {
    if (lenient
        && !IntStream.range(0, wholes.length)
            .allMatch(i -> readings.get(i).accepts(row.cells()[i]))) {
      return;
    }
    double[] targets = label == null ? null : label.targets(row.label());
    long hash = 0;
    for (int i = 0; targets != null && i < hashed.size(); i++) {
      hash = 31 * hash + readings.get(hashed.get(i)).hash(row.cells()[hashed.get(i)]);
    }
    for (int i = 0; i < wholes.length; i++) {
      Reading reading = readings.get(i);
      Object cell = row.cells()[i];
      int column = i;
      if (reading.kind() == Kind.CATEGORY) {
        long category = reading.category(cell);
        Tally tally =
            categories.computeIfAbsent(
                SplitMix64.hash(category, column),
                key -> CategoryCensus.newTally(column, category, targets()));
        CategoryCensus.tally(tally, targets, row.weight(), TableCoder.fold(hash));
        tally.example(Objects.toString(reading.spelling().text(cell), ""));
      } else if (reading.kind() == Kind.VECTOR) {
        wholes[i] = wholes[i] != null ? wholes[i] : VectorCoder.newTally(i, reading.vectorWidth());
        VectorCoder.tally(reading, cell, wholes[i]);
      } else if (reading.kind() != Kind.UNUSED) {
        wholes[i] = wholes[i] != null ? wholes[i] : NumberCoder.newTally(i);
        NumberCoder.tally(reading, cell, wholes[i]);
      }
    }
  }
}
