package sparkfastfood.table;

import java.io.Serializable;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import sparkfastfood.linalg.Cores;
import sparkfastfood.numeric.HashSample;
import sparkfastfood.table.ColumnType.Kind;
import sparkfastfood.table.text.Spelling;

/**
 * Fits the statistics behind a {@link FeatureEncoder}.
 *
 * <p>It runs on the driver, a column to a thread. Quantiles come from a sample of parsed rows.
 * Counts, ranges and target sums come from {@link Tallies} of all the rows, which tasks gather
 * under a {@link TablePlan}. The tallies are folded once for the totals, and once more if any
 * column is target encoded. The time is bound by that one pass over the rows, and by the shuffle of
 * one tally for each category.
 */
public final class EncoderTrainer {
  private static final int PIECES = 16;

  /**
   * The numeric columns share this many features for their piecewise-linear encodings. If that
   * leaves each fewer than {@link #LEAST_PIECES}, none gets one.
   */
  private static final int PIECE_BUDGET = 600;

  private static final int LEAST_PIECES = 4;

  private final List<ColumnSpec> specs;
  private final List<ColumnType> columnTypes;
  private final List<ParsedRow> sample;
  private final double[] copies;
  private final List<Histogram> numbers;

  /** Takes a sample of distinct rows, and in {@code copies} how often each occurs. */
  public EncoderTrainer(
      List<ColumnSpec> specs,
      List<ColumnType> columnTypes,
      List<ParsedRow> sample,
      double[] copies) {
    this.specs = specs;
    this.columnTypes = columnTypes;
    this.sample = sample;
    this.copies = copies;
    this.numbers =
        Cores.map(
            columnTypes.size(),
            c ->
                Histogram.of(
                    holdsNumbers(c) ? sample.size() : 0,
                    r -> sample.get(r).number(c),
                    r -> copies[r]));
  }

  private boolean holdsNumbers(int column) {
    return columnTypes.get(column).kind() == Kind.NUMBER
        || columnTypes.get(column).kind() == Kind.DATE;
  }

  /** Returns a plan that target encodes the categories, if these rows have a label. */
  public TablePlan planTargetEncoding(List<HashSample.Held<TableRow>> rows, Spelling spelling) {
    Map<Object, Double> labels = SchemaInference.count(rows, TableRow::label);
    if (labels.isEmpty()
        || columnTypes.stream().noneMatch(columnType -> columnType.kind() == Kind.CATEGORY)) {
      return TablePlan.withoutTargetEncoding(columnTypes);
    }
    ColumnType asNumber =
        new TypeDetector("label", spelling, ZoneOffset.UTC, SchemaInference.texts(labels))
            .asNumber();
    return new TablePlan(
        columnTypes,
        IntStream.range(0, columnTypes.size()).filter(this::isSureToBeUsed).toArray(),
        LabelEncoder.fit(labels, asNumber));
  }

  private boolean isSureToBeUsed(int column) {
    if (holdsNumbers(column)) {
      return numbers.get(column).size() > 1;
    }
    Map<Long, Double> counts = new HashMap<>();
    for (int r = 0; r < copies.length; r++) {
      counts.merge(sample.get(r).key(column), copies[r], Double::sum);
    }
    return counts.size() > 1
        && (columnTypes.get(column).kind() == Kind.VECTOR
            || Collections.max(counts.values()) >= CategoryEncoder.LEAST_ROWS);
  }

  /** The result of the first fold over the tallies: each column's own tally, or its census. */
  private static final class Totals implements Serializable {
    private static final long serialVersionUID = 1L;
    final Map<Integer, Tally> wholes = new HashMap<>();
    final Map<Integer, CategoryCensus> censuses = new HashMap<>();

    Totals add(Tally tally, int targets) {
      if (tally.category == Tally.WHOLE) {
        wholes.put(tally.column, tally);
      } else {
        censuses.computeIfAbsent(tally.column, column -> new CategoryCensus(targets)).add(tally);
      }
      return this;
    }

    Totals merge(Totals other) {
      wholes.putAll(other.wholes);
      other.censuses.forEach(
          (column, census) -> censuses.merge(column, census, CategoryCensus::merge));
      return this;
    }

    Tally whole(int column) {
      return Objects.requireNonNull(wholes.get(column));
    }
  }

  /** Returns the statistics of each column, from tallies that were gathered under the plan. */
  public List<ColumnStats> fit(TablePlan plan, Tallies tallies) {
    int targets = plan.targets();
    Totals totals =
        tallies.fold(new Totals(), (sum, tally) -> sum.add(tally, targets), Totals::merge);
    Map<Integer, ColumnStats.Others> encodings =
        TargetEncodingTrainer.fit(specs, targets, totals.censuses, tallies);
    int piecewiseColumns =
        columnTypes.stream()
                .mapToInt(
                    columnType ->
                        columnType.vectorWidth() <= VectorEncoder.SHORT
                            ? columnType.vectorWidth()
                            : 0)
                .sum()
            + (int) numbers.stream().filter(column -> column.size() > 2).count();
    int share = Math.min(PIECES, PIECE_BUDGET / Math.max(1, piecewiseColumns) - 1);
    int pieces = share < LEAST_PIECES ? 0 : share;
    // Without pieces a kernel cannot warp a number, so the columns' relative scales matter.
    double sharedRange =
        pieces > 0
            ? 0
            : NumberScale.sharedRange(
                totals.wholes.values().stream()
                    .filter(whole -> columnTypes.get(whole.column).kind() == Kind.NUMBER)
                    .mapToDouble(whole -> whole.max(0) - whole.min(0))
                    .toArray());
    return Cores.map(
        columnTypes.size(),
        c -> {
          ColumnType columnType = columnTypes.get(c);
          ColumnStats stats =
              switch (columnType.kind()) {
                case NUMBER, DATE ->
                    NumberEncoder.fit(
                        columnType, numbers.get(c), totals.whole(c), pieces, sharedRange);
                case VECTOR -> vectors(c, totals.whole(c), pieces);
                case CATEGORY ->
                    CategoryEncoder.fit(
                        columnType,
                        Objects.requireNonNull(totals.censuses.get(c)),
                        specs.get(c).hint() == ColumnSpec.Hint.CATEGORY,
                        encodings.getOrDefault(c, ColumnStats.Others.NONE),
                        totals.wholes.containsKey(c) ? (long) totals.whole(c).sums[0] : 0);
                case UNUSED -> ColumnStats.unused(columnType);
              };
          return stats.hashing(Arrays.binarySearch(plan.hashed(), c) >= 0);
        });
  }

  private ColumnStats vectors(int column, Tally tally, int pieces) {
    int[] present =
        IntStream.range(0, sample.size())
            .filter(r -> sample.get(r).vector(column) != null)
            .toArray();
    return VectorEncoder.fit(
        columnTypes.get(column),
        IntStream.of(present).mapToObj(r -> sample.get(r).vector(column)).toList(),
        i -> copies[present[i]],
        tally,
        pieces);
  }
}
