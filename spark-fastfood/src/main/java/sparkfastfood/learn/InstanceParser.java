package sparkfastfood.learn;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import sparkfastfood.learn.holdout.TableInstance;
import sparkfastfood.linalg.Cores;
import sparkfastfood.numeric.SplitMix64;
import sparkfastfood.solver.problem.Origin;
import sparkfastfood.table.ColumnType;
import sparkfastfood.table.InvalidRowException;
import sparkfastfood.table.Label;
import sparkfastfood.table.ParsedRow;
import sparkfastfood.table.RowParser;
import sparkfastfood.table.TablePlan;
import sparkfastfood.table.TableRow;
import sparkfastfood.table.Tallies;
import sparkfastfood.table.Tally;
import sparkfastfood.table.text.Spelling;
import sparkfastfood.table.text.Texts;

/**
 * Turns a table's raw rows into {@link TableInstance}s, on whichever machine holds them.
 *
 * @param time the column that orders the rows, or -1
 * @param exposure the column that the label is in proportion to, or -1
 */
public record InstanceParser(
    List<ColumnType> columnTypes, Label label, int time, int exposure, boolean lenient, long seed)
    implements Serializable {
  /** Keeps sums of squares finite. */
  private static final double LARGEST = 1e100;

  public PartitionParser newReader() {
    return new PartitionParser();
  }

  /** Parses rows, and counts them as it goes. Not thread-safe. */
  public final class PartitionParser {
    private final RowParser parser = new RowParser(columnTypes);
    private final ToDoubleFunction<@Nullable Object> labels = label.encoder();
    private final TablePlan.Counter counter =
        TablePlan.withoutTargetEncoding(columnTypes).newCounter();
    private final LabelTotals totals = new LabelTotals(label.classes().size());

    public TablePlan.Counter counter() {
      return counter;
    }

    public LabelTotals totals() {
      return totals;
    }

    /**
     * Null for a row that cannot be learned from. Its key is that of its inputs, until it is {@link
     * #placed}.
     */
    public @Nullable TableInstance read(TableRow row) {
      double value = labels.applyAsDouble(row.label());
      if (Double.isNaN(value)
          || (label.holdsClasses() && value < 0)
          || (lenient && !parser.accepts(row.fields()))) {
        totals.add(null);
        return null;
      }
      if (Math.abs(value) > LARGEST) {
        throw new InvalidRowException(
            "The label %s holds %s. Labels must be numbers up to 1e100: drop such rows."
                .formatted(Texts.quote(label.columnType().name()), value));
      }
      ParsedRow fields = parser.parse(row.fields());
      double amount = exposure < 0 ? 1 : fields.number(exposure);
      if (!(amount > 0 && amount <= LARGEST) && !(amount == 0 && value == 0)) {
        throw new InvalidRowException(
            "The exposure %s holds %s in a row whose label is %s. Give every row with a label an exposure above 0."
                .formatted(
                    Texts.quote(columnTypes.get(exposure).name()),
                    Texts.quote(Objects.toString(row.fields()[exposure], "")),
                    value));
      }
      if (amount == 0) {
        return null;
      }
      long key = fields.hash(seed) >>> 1;
      // A row with no group is a group of its own.
      String group = Spelling.UNSAID.text(row.group());
      TableInstance read =
          new TableInstance(
              fields,
              value / amount,
              row.weight() * amount,
              new Origin(
                  key,
                  group == null ? key : SplitMix64.hash(Texts.hash(Texts.identity(group)), seed),
                  time < 0 ? Double.NaN : fields.number(time),
                  row.marked()));
      counter.add(row, fields);
      totals.add(read);
      return read;
    }
  }

  /**
   * Gives the row a key of its own. Rows with the same inputs must not all fall in one fold, or a
   * table of a few categories could learn nothing from the others.
   */
  public static TableInstance placed(TableInstance row, long copy) {
    Origin was = row.origin();
    long key = SplitMix64.hash(was.key(), copy) >>> 1;
    return new TableInstance(
        row.fields(),
        row.label(),
        row.weight(),
        new Origin(key, was.group() == was.key() ? key : was.group(), was.time(), was.marked()));
  }

  /** A table in this JVM, which comes out the same whatever order its rows came in. */
  public Whole readAll(List<TableRow> rows) {
    List<ParsedPart> parts =
        Cores.inParts(
            rows,
            part -> {
              PartitionParser reader = new PartitionParser();
              return new ParsedPart(
                  part.stream().map(reader::read).filter(Objects::nonNull).toList(),
                  reader.counter.drain(),
                  reader.totals);
            });
    List<TableInstance> sorted =
        parts.stream()
            .flatMap(part -> part.rows.stream())
            .sorted(
                Comparator.<TableInstance>comparingLong(row -> row.origin().key())
                    .thenComparingDouble(TableInstance::label)
                    .thenComparingDouble(TableInstance::weight)
                    .thenComparingLong(row -> row.origin().group())
                    .thenComparing(row -> row.origin().marked()))
            .toList();
    List<TableInstance> placed = new ArrayList<>();
    for (int r = 0, copy = 0; r < sorted.size(); r++) {
      copy =
          r > 0 && sorted.get(r - 1).origin().key() == sorted.get(r).origin().key() ? copy + 1 : 0;
      placed.add(placed(sorted.get(r), copy));
    }
    placed.sort(Comparator.comparingLong(row -> row.origin().key()));
    return new Whole(
        TrainingSet.of(
            placed,
            parts.stream().map(ParsedPart::totals).reduce(LabelTotals::merge).orElseThrow()),
        Tallies.of(parts.stream().flatMap(part -> part.tallies.stream()).iterator()));
  }

  private record ParsedPart(List<TableInstance> rows, List<Tally> tallies, LabelTotals totals) {}

  /** A table's parsed rows, and the counts of their values. */
  public record Whole(TrainingSet trainingSet, Tallies tallies) {}
}
