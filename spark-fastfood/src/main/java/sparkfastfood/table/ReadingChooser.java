package sparkfastfood.table;

import java.time.Duration;
import java.time.Period;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import sparkfastfood.linalg.Cores;
import sparkfastfood.numeric.HashSample;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.table.Reading.Form;
import sparkfastfood.table.Reading.Kind;
import sparkfastfood.table.text.Moment;
import sparkfastfood.table.text.Spelling;
import sparkfastfood.table.text.Texts;

/**
 * Decides from a sample's cells how each column is read.
 *
 * @param zone the session's
 * @param splitsText whether text and lists are split into tokens
 */
public record ReadingChooser(
    Spelling spelling, ZoneId zone, Counters counters, boolean splitsText) {
  public static final int MAX_VECTOR_WIDTH = 1 << 22;

  private static final Pattern IDENTIFIER_NAME =
      Pattern.compile("(?i)(.*[_ .-])?(id|index|key|no|nr|number)|unnamed.*|(?-i:.*[a-z]I[dD])");

  /** What a counter is called by programs, or when it has no name. */
  private static final Pattern COUNTER_NAME =
      Pattern.compile("(?i)|#|_?c\\d+|(.*[_ .-])?(row|line|serial|record|idx|num|obs)(names)?");

  /** A count of the rows starts by this number, even if some rows are held out. */
  private static final int FIRST_COUNT = 5;

  /** Which whole numbers that never repeat are left out. */
  public enum Counters {
    KEEP,
    /** Those that are named like an identifier, or run through a range. */
    DROP,
    /**
     * The same, but a run may be an input that was swept, so it must also be named as a counter.
     */
    DROP_NAMED,
    /** Or it must start from 1: in a file sorted by class, such a run gives the label away. */
    DROP_NAMED_OR_FROM_ONE
  }

  static boolean namesIdentifier(String name) {
    return IDENTIFIER_NAME.matcher(name).matches();
  }

  /**
   * Decides how each offered column is read.
   *
   * @param coverage the share of the table's rows that the sample holds
   */
  public List<Reading> read(
      List<Offer> offers, List<HashSample.Held<TableRow>> sample, double coverage) {
    return Cores.map(
        offers.size(),
        i -> {
          Map<Object, Double> counts = count(sample, row -> row.cells()[i]);
          Reading reading = read(offers.get(i), counts);
          return offers.size() > 1
                  && offers.get(i).hint() == Offer.Hint.NONE
                  && reading.kind() == Kind.NUMBER
                  && isCounter(reading, counts, coverage)
              ? reading.as(Kind.UNUSED, ColumnFacts.IDENTIFIER)
              : reading;
        });
  }

  static Map<Object, Double> count(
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

  static Map<String, Double> texts(Map<Object, Double> counts) {
    Map<String, Double> texts = new HashMap<>();
    counts.forEach((cell, count) -> texts.merge(Texts.of(cell), count, Double::sum));
    return texts;
  }

  /** The counts are of each different cell. */
  public Reading read(Offer offer, Map<Object, Double> counts) {
    Reading blank = Reading.blank(offer.name(), spelling, zone);
    Object first = counts.isEmpty() ? "" : counts.keySet().iterator().next();
    if (offer.hint() == Offer.Hint.NESTED) {
      return blank.as(Kind.UNUSED, "nested");
    }
    if (first instanceof InputRow) {
      return blank.asVectors(commonestWidth(offer.name(), counts));
    }
    if (offer.hint() != Offer.Hint.CATEGORY && Moment.ofTyped(first, zone) != null) {
      return blank.as(Kind.DATE, "");
    }
    if (first instanceof Duration || first instanceof Period) {
      return blank.in(Form.DURATION, "").as(Kind.NUMBER, "");
    }
    Map<String, Double> texts = texts(counts);
    Recogniser recogniser = new Recogniser(offer.name(), spelling, zone, texts);
    Reading reading =
        switch (offer.hint()) {
          case CATEGORY, TEXT, LIST -> recogniser.asCategory("");
          case NUMBER ->
              Objects.requireNonNullElseGet(recogniser.asDuration(), recogniser::asNumber);
          case TIME -> Objects.requireNonNullElseGet(recogniser.asDate(), recogniser::asNumber);
          case NONE, NESTED ->
              first instanceof Collection
                  ? recogniser.asCategory("")
                  : first instanceof Number
                      ? typedNumbers(recogniser, first)
                      : recogniser.recognise();
        };
    if (!splitsText || reading.kind() != Kind.CATEGORY || offer.hint() == Offer.Hint.CATEGORY) {
      return reading;
    }
    texts.keySet().removeIf(reading.spelling()::isMissing);
    TokeniserChooser tokens = new TokeniserChooser(texts);
    return reading.with(
        offer.hint() == Offer.Hint.TEXT
            ? tokens.asText()
            : first instanceof Collection
                ? new Tokeniser(Tokeniser.Style.ITEMS, ",")
                : offer.hint() == Offer.Hint.LIST ? tokens.asList() : tokens.choose());
  }

  /** They have no leading zeros or words, but may be dates such as 20140825. */
  private static Reading typedNumbers(Recogniser recogniser, Object first) {
    Reading date = recogniser.asDate();
    boolean codes =
        !(first instanceof Double || first instanceof Float) && recogniser.holdsLongCodes();
    return date != null
        ? date
        : codes ? recogniser.asCategory(Recogniser.LONG_CODES) : recogniser.asNumber();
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

  private boolean isCounter(Reading reading, Map<Object, Double> counts, double coverage) {
    if (counters == Counters.KEEP
        || !reading.unit().isEmpty()
        || reading.form() == Form.DURATION
        || counts.entrySet().stream()
            .anyMatch(
                cell -> cell.getValue() > 1 && Double.isFinite(reading.number(cell.getKey())))) {
      return false;
    }
    double[] numbers =
        counts.keySet().stream()
            .mapToDouble(reading::number)
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    if (numbers.length < CategoryCoder.ROWS_TO_TELL_IDENTIFIERS
        || Arrays.stream(numbers).anyMatch(number -> number != Math.rint(number))) {
      return false;
    }
    double last = numbers[numbers.length - 1];
    boolean years = numbers[0] >= 1500 && last <= 2200;
    boolean run = !years && last - numbers[0] + 1 <= 2 * numbers.length / coverage;
    boolean fromOne = numbers[0] >= 0 && numbers[0] <= FIRST_COUNT / coverage;
    return namesIdentifier(reading.name())
        || (run
            && (counters == Counters.DROP
                || COUNTER_NAME.matcher(reading.name()).matches()
                || (fromOne && counters == Counters.DROP_NAMED_OR_FROM_ONE)));
  }
}
