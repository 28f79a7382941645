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
import sparkfastfood.table.Reading.Kind;
import sparkfastfood.table.text.Spelling;

/** Fits a {@link TableCoder}, from a sample of parsed rows and the tallies of them all. */
public final class CoderTrainer {
  private static final int RAMPS = 16;

  /**
   * Many numbers share this many values between their ramps, and get none if that leaves them few.
   */
  private static final int RAMP_BUDGET = 600;

  private static final int LEAST_RAMPS = 4;

  private final List<Offer> offers;
  private final List<Reading> readings;
  private final List<ParsedRow> sample;
  private final double[] copies;
  private final List<Histogram> numbers;

  /** Each row of the sample stands for so many copies. */
  public CoderTrainer(
      List<Offer> offers, List<Reading> readings, List<ParsedRow> sample, double[] copies) {
    this.offers = offers;
    this.readings = readings;
    this.sample = sample;
    this.copies = copies;
    this.numbers =
        Cores.map(
            readings.size(),
            c ->
                Histogram.of(
                    holdsNumbers(c) ? sample.size() : 0,
                    r -> sample.get(r).number(c),
                    r -> copies[r]));
  }

  private boolean holdsNumbers(int column) {
    return readings.get(column).kind() == Kind.NUMBER || readings.get(column).kind() == Kind.DATE;
  }

  /** A plan under which categories get their effects on the label, if these rows have one. */
  public TablePlan planEffects(List<HashSample.Held<TableRow>> rows, Spelling spelling) {
    Map<Object, Double> labels = ReadingChooser.count(rows, TableRow::label);
    if (labels.isEmpty()
        || readings.stream().noneMatch(reading -> reading.kind() == Kind.CATEGORY)) {
      return TablePlan.withoutEffects(readings);
    }
    Reading asNumber =
        new Recogniser("label", spelling, ZoneOffset.UTC, ReadingChooser.texts(labels)).asNumber();
    return new TablePlan(
        readings,
        IntStream.range(0, readings.size()).filter(this::isSureToBeUsed).toArray(),
        LabelCoder.fit(labels, asNumber));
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
        && (readings.get(column).kind() == Kind.VECTOR
            || Collections.max(counts.values()) >= CategoryCoder.LEAST_ROWS);
  }

  /** What the first fold finds: each whole column's tally, and each census. */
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

  /** The tallies must be the plan's. */
  public List<ColumnFacts> fit(TablePlan plan, Tallies tallies) {
    int targets = plan.targets();
    Totals totals =
        tallies.fold(new Totals(), (sum, tally) -> sum.add(tally, targets), Totals::merge);
    Map<Integer, ColumnFacts.Others> effects =
        EffectTrainer.fit(offers, targets, totals.censuses, tallies);
    int ramped =
        readings.stream()
                .mapToInt(
                    reading ->
                        reading.vectorWidth() <= VectorCoder.SHORT ? reading.vectorWidth() : 0)
                .sum()
            + (int) numbers.stream().filter(column -> column.size() > 2).count();
    int share = Math.min(RAMPS, RAMP_BUDGET / Math.max(1, ramped) - 1);
    int ramps = share < LEAST_RAMPS ? 0 : share;
    // Without ramps, the scale is all that a kernel has to go by.
    double sharedRange =
        ramps > 0
            ? 0
            : NumberScale.sharedRange(
                totals.wholes.values().stream()
                    .filter(whole -> readings.get(whole.column).kind() == Kind.NUMBER)
                    .mapToDouble(whole -> whole.max(0) - whole.min(0))
                    .toArray());
    return Cores.map(
        readings.size(),
        c -> {
          Reading reading = readings.get(c);
          ColumnFacts facts =
              switch (reading.kind()) {
                case NUMBER, DATE ->
                    NumberCoder.fit(reading, numbers.get(c), totals.whole(c), ramps, sharedRange);
                case VECTOR -> vectors(c, totals.whole(c), ramps);
                case CATEGORY ->
                    CategoryCoder.fit(
                        reading,
                        Objects.requireNonNull(totals.censuses.get(c)),
                        offers.get(c).hint() == Offer.Hint.CATEGORY,
                        effects.getOrDefault(c, ColumnFacts.Others.NONE),
                        totals.wholes.containsKey(c) ? (long) totals.whole(c).sums[0] : 0);
                case UNUSED -> ColumnFacts.unused(reading);
              };
          return facts.hashing(Arrays.binarySearch(plan.hashed(), c) >= 0);
        });
  }

  private ColumnFacts vectors(int column, Tally tally, int ramps) {
    int[] present =
        IntStream.range(0, sample.size())
            .filter(r -> sample.get(r).vector(column) != null)
            .toArray();
    return VectorCoder.fit(
        readings.get(column),
        IntStream.of(present).mapToObj(r -> sample.get(r).vector(column)).toList(),
        i -> copies[present[i]],
        tally,
        ramps);
  }
}
