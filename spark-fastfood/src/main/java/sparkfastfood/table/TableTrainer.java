package sparkfastfood.table;

import java.io.Serializable;
import java.time.ZoneId;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sparkfastfood.linalg.Cores;
import sparkfastfood.numeric.HashSample;
import sparkfastfood.numeric.NamedArrays;
import sparkfastfood.table.Reading.Kind;
import sparkfastfood.table.text.Spelling;

/**
 * Fits a {@link TableCoder}: a sample decides how to read each column, and one more pass counts.
 */
public final class TableTrainer {
  public static final int MAX_VECTOR_WIDTH = 1 << 22;

  private static final int RAMPS = 16;

  /**
   * Many numbers share this many values between their ramps, and get none if that leaves them few.
   */
  private static final int RAMP_BUDGET = 600;

  private static final int LEAST_RAMPS = 4;

  /** What the schema or the user says of a column. */
  public enum Hint {
    NONE,
    NUMBER,
    CATEGORY,
    NESTED
  }

  /** A column that is offered. */
  public record Offer(String name, Hint hint) {}

  /**
   * The second pass's tallies, with each key once. They may be folded more than once, and that
   * reads no rows.
   */
  public interface Tallies {
    <S extends Serializable> S fold(S zero, Step<S, Tally> add, Step<S, S> merge);
  }

  /** Changes a summary and returns it. */
  public interface Step<S, T> extends BiFunction<S, T, S>, Serializable {}

  private final List<Offer> offers;
  private final HashSample<TableRow> sample;

  private final List<Map<Object, Double>> cells;
  private final TablePlan plan;

  public TableTrainer(
      List<Offer> offers,
      HashSample<TableRow> sample,
      Spelling spelling,
      ZoneId zone,
      boolean dropsSerialNumbers,
      boolean lenient) {
    this.offers = offers;
    this.sample = sample;
    ReadingChooser chooser =
        new ReadingChooser(spelling, zone, sample, dropsSerialNumbers && offers.size() > 1);
    List<HashSample.Held<TableRow>> rows = sample.items();
    this.cells = Cores.map(offers.size(), i -> count(rows, row -> row.cells()[i]));
    List<Reading> readings =
        Cores.map(offers.size(), i -> chooser.read(offers.get(i), cells.get(i)));
    for (int i = 0; i < readings.size(); i++) {
      cells.get(i).keySet().removeIf(Predicate.not(readings.get(i)::accepts));
    }
    Map<Object, Double> labels = count(rows, TableRow::label);
    boolean effects =
        !labels.isEmpty() && readings.stream().anyMatch(reading -> reading.kind() == Kind.CATEGORY);
    this.plan =
        new TablePlan(
            readings,
            IntStream.range(0, readings.size())
                .filter(i -> effects && isSureToBeUsed(readings.get(i), cells.get(i)))
                .boxed()
                .toList(),
            effects ? LabelCoder.fit(labels, chooser.recogniser("label", labels).asNumber()) : null,
            lenient);
  }

  private static Map<Object, Double> count(
      List<HashSample.Held<TableRow>> rows, Function<TableRow, @Nullable Object> pick) {
    Map<Object, Double> counts = new LinkedHashMap<>();
    for (HashSample.Held<TableRow> row : rows) {
      Object cell = pick.apply(row.item());
      if (cell != null) {
        counts.merge(cell, row.weight(), Double::sum);
      }
    }
    return counts;
  }

  private static boolean isSureToBeUsed(Reading reading, Map<Object, Double> cells) {
    if (reading.kind() == Kind.NUMBER || reading.kind() == Kind.DATE) {
      return cells.keySet().stream()
              .mapToDouble(cell -> reading.place(cell) + 0.0)
              .filter(Double::isFinite)
              .distinct()
              .limit(2)
              .count()
          > 1;
    }
    Map<Long, Double> counts = new HashMap<>();
    cells.forEach((cell, count) -> counts.merge(reading.hash(cell), count, Double::sum));
    return counts.size() > 1
        && (reading.kind() == Kind.VECTOR
            || Collections.max(counts.values()) >= CategoryCoder.LEAST_ROWS);
  }

  public TablePlan plan() {
    return plan;
  }

  /** Whether the sample holds every row, and so few copies of them that counting here is quick. */
  public boolean sampleIsEnough() {
    return sample.isComplete()
        && sample.items().stream().mapToDouble(HashSample.Held::weight).sum()
            <= 4.0 * TableRow.SAMPLE_ROWS;
  }

  /** The tallies of the sample itself. */
  public Tallies ofSample() {
    Map<Long, Tally> merged = new TreeMap<>();
    plan.tally(
            sample.items().stream()
                .flatMap(held -> Collections.nCopies((int) held.weight(), held.item()).stream())
                .iterator())
        .forEachRemaining(tally -> merged.merge(tally.key(), tally, Tally::merge));
    return new Tallies() {
      @Override
      public <S extends Serializable> S fold(S zero, Step<S, Tally> add, Step<S, S> merge) {
        return merged.values().stream().reduce(zero, add, merge::apply);
      }
    };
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
  }

  /** Returns the arrays of the coder. */
  public NamedArrays fit(Tallies tallies) {
    int targets = plan.targets();
    Totals totals =
        tallies.fold(new Totals(), (sum, tally) -> sum.add(tally, targets), Totals::merge);
    Map<Integer, NamedArrays> effects =
        EffectTrainer.fit(offers, plan.targets(), totals.censuses, tallies);
    int numbers =
        plan.readings().stream()
                .mapToInt(
                    reading ->
                        reading.vectorWidth() <= VectorCoder.SHORT ? reading.vectorWidth() : 0)
                .sum()
            + (int)
                IntStream.range(0, offers.size())
                    .filter(
                        i ->
                            plan.readings().get(i).kind() != Kind.VECTOR
                                && totals.wholes.containsKey(i)
                                && cells.get(i).size() > 2)
                    .count();
    int share = Math.min(RAMPS, RAMP_BUDGET / Math.max(1, numbers) - 1);
    int ramps = share < LEAST_RAMPS ? 0 : share;
    // Without ramps, the scale is all that a kernel has to go by.
    double sharedRange =
        ramps > 0
            ? 0
            : NumberScale.sharedRange(
                totals.wholes.values().stream()
                    .filter(whole -> plan.readings().get(whole.column).kind() == Kind.NUMBER)
                    .mapToDouble(whole -> whole.max(0) - whole.min(0))
                    .toArray());
    List<NamedArrays> columns =
        Cores.map(
            offers.size(),
            i -> {
              Reading reading = plan.readings().get(i);
              return reading
                  .arrays()
                  .putNumber(TableCoder.HASHED, plan.hashed().contains(i) ? 1 : 0)
                  .putAll(
                      switch (reading.kind()) {
                        case NUMBER, DATE ->
                            NumberCoder.fit(
                                reading,
                                cells.get(i),
                                Objects.requireNonNull(totals.wholes.get(i)),
                                ramps,
                                sharedRange);
                        case VECTOR ->
                            VectorCoder.fit(
                                reading,
                                cells.get(i),
                                Objects.requireNonNull(totals.wholes.get(i)),
                                ramps);
                        case CATEGORY ->
                            CategoryCoder.fit(
                                reading,
                                Objects.requireNonNull(totals.censuses.get(i)),
                                offers.get(i).hint == Hint.CATEGORY,
                                effects.getOrDefault(i, new NamedArrays()));
                        case UNUSED -> new NamedArrays();
                      });
            });
    NamedArrays arrays = new NamedArrays();
    for (int i = 0; i < columns.size(); i++) {
      arrays.putAll(i + ".", columns.get(i));
    }
    return arrays;
  }
}
