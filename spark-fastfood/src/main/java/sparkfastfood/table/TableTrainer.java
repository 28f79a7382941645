package sparkfastfood.table;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sparkfastfood.linalg.Cores;
import sparkfastfood.numeric.HashSample;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.NamedArrays;
import sparkfastfood.table.Reading.Kind;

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

  /** The most that all the columns' effects take together. */
  private static final long EFFECT_BYTES = 1 << 24;

  private static final Pattern IDENTIFIER_NAME =
      Pattern.compile("(?i)(.*[_ .-])?(id|index|key|no|nr|number)|unnamed.*|(?-i:.*[a-z]I[dD])");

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
  private final Spelling spelling;
  private final ZoneId zone;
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
    this.spelling = spelling;
    this.zone = zone;
    List<HashSample.Held<TableRow>> rows = sample.items();
    this.cells = Cores.map(offers.size(), i -> count(rows, row -> row.cells()[i]));
    List<Reading> readings =
        Cores.map(offers.size(), i -> read(i, dropsSerialNumbers && offers.size() > 1));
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
            effects ? LabelCoder.fit(labels, recogniser("label", labels).asNumber()) : null,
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

  private Recogniser recogniser(String name, Map<Object, Double> counts) {
    Map<String, Double> texts = new HashMap<>();
    counts.forEach((cell, count) -> texts.merge(Texts.of(cell), count, Double::sum));
    return new Recogniser(name, spelling, zone, texts);
  }

  private Reading read(int column, boolean dropsSerialNumbers) {
    Offer offer = offers.get(column);
    Map<Object, Double> counts = cells.get(column);
    Reading blank = new Reading(offer.name, Kind.UNUSED, spelling, "", zone, 0, "nested");
    Object first = counts.isEmpty() ? "" : counts.keySet().iterator().next();
    if (offer.hint == Hint.NESTED) {
      return blank;
    }
    if (first instanceof InputRow) {
      return new Reading(
          offer.name, Kind.VECTOR, spelling, "", zone, commonestWidth(offer.name, counts), "");
    }
    if (offer.hint != Hint.CATEGORY && Moment.ofTyped(first, zone) != null) {
      return blank.as(Kind.DATE, "");
    }
    if (offer.hint == Hint.CATEGORY) {
      return recogniser(offer.name, counts).asCategory("");
    }
    if (offer.hint == Hint.NUMBER) {
      return recogniser(offer.name, counts).asNumber();
    }
    // Typed numbers are no codes, but may be dates such as 20140825.
    Recogniser recogniser = recogniser(offer.name, counts);
    Reading reading =
        first instanceof Number
            ? Objects.requireNonNullElse(recogniser.asDate(), blank.as(Kind.NUMBER, ""))
            : recogniser.recognise();
    return dropsSerialNumbers && reading.kind() == Kind.NUMBER && isSerialNumber(reading, counts)
        ? reading.as(Kind.UNUSED, TableCoder.IDENTIFIER)
        : reading;
  }

  private static int commonestWidth(String name, Map<Object, Double> vectors) {
    Map<Integer, Double> widths = new TreeMap<>();
    vectors.forEach((cell, count) -> widths.merge(((InputRow) cell).width(), count, Double::sum));
    int width = Collections.max(widths.entrySet(), Map.Entry.comparingByValue()).getKey();
    if (width > MAX_VECTOR_WIDTH) {
      throw new IllegalArgumentException(
          "Column %s holds vectors of %d values, over the limit of %d. Hash them into fewer."
              .formatted(Texts.quote(name), width, MAX_VECTOR_WIDTH));
    }
    return width;
  }

  /**
   * Whole numbers that never repeat, are no years, and either count the rows or are named as an
   * identifier.
   */
  private boolean isSerialNumber(Reading reading, Map<Object, Double> counts) {
    double[] numbers =
        counts.keySet().stream()
            .mapToDouble(reading::number)
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    if (numbers.length < CategoryCoder.ROWS_TO_TELL_IDENTIFIERS
        || !reading.unit().isEmpty()
        || Arrays.stream(numbers).anyMatch(number -> number != Math.rint(number))
        || counts.entrySet().stream()
            .anyMatch(
                cell -> cell.getValue() > 1 && Double.isFinite(reading.number(cell.getKey())))) {
      return false;
    }
    double last = numbers[numbers.length - 1];
    boolean years = numbers[0] >= 1500 && last <= 2200;
    double rows = numbers.length * sample.distinct() / sample.items().size();
    return IDENTIFIER_NAME.matcher(reading.name()).matches()
        || (!years && last - numbers[0] + 1 <= 2 * rows);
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
    Map<Integer, NamedArrays> effects = effects(totals.censuses, tallies);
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

  /** Each column's entries, as {@link Effects#write} gives them. */
  private static final class Entries implements Serializable {
    private static final long serialVersionUID = 1L;

    private transient Map<Integer, ByteArrayOutputStream> byColumn = new HashMap<>();

    ByteArrayOutputStream of(int column) {
      return byColumn.computeIfAbsent(column, none -> new ByteArrayOutputStream());
    }

    Entries merge(Entries other) {
      other.byColumn.forEach((column, bytes) -> of(column).writeBytes(bytes.toByteArray()));
      return this;
    }

    private void writeObject(ObjectOutputStream out) throws IOException {
      out.writeObject(
          byColumn.entrySet().stream()
              .collect(
                  Collectors.toMap(Map.Entry::getKey, entry -> entry.getValue().toByteArray())));
    }

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
      byColumn = new HashMap<>();
      ((Map<?, ?>) in.readObject())
          .forEach((column, bytes) -> of((Integer) column).writeBytes((byte[]) bytes));
    }
  }

  private Map<Integer, NamedArrays> effects(
      Map<Integer, CategoryCensus> censuses, Tallies tallies) {
    Map<Integer, Set<Long>> frequent = new HashMap<>();
    censuses.forEach(
        (column, census) -> {
          List<Tally> own =
              CategoryCoder.frequent(census, offers.get(column).hint == Hint.CATEGORY);
          if (plan.targets() > 0 && own.size() < census.categories()) {
            frequent.put(
                column, own.stream().map(tally -> tally.category).collect(Collectors.toSet()));
          }
        });
    Map<Integer, Effects> rules = new HashMap<>();
    frequent.forEach(
        (column, own) ->
            rules.compute(
                column,
                (same, none) ->
                    Objects.requireNonNull(censuses.get(column))
                        .effects(EFFECT_BYTES / frequent.size(), own)));
    if (rules.isEmpty()) {
      return Map.of();
    }
    Entries entries =
        tallies.fold(
            new Entries(),
            (written, tally) -> {
              Effects rule = rules.get(tally.column);
              if (rule != null) {
                rule.write(tally, written.of(tally.column));
              }
              return written;
            },
            Entries::merge);
    return rules.entrySet().stream()
        .collect(
            Collectors.toMap(
                Map.Entry::getKey,
                rule -> rule.getValue().arrays(entries.of(rule.getKey()).toByteArray())));
  }
}
