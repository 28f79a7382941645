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
import sparkfastfood.table.ColumnType.Form;
import sparkfastfood.table.ColumnType.Kind;
import sparkfastfood.table.text.Moment;
import sparkfastfood.table.text.Spelling;
import sparkfastfood.table.text.Texts;

/**
 * Infers each column's {@link ColumnType} from a sample of rows. The user's hint comes first, then
 * the values' Java type, and for text the {@link TypeDetector}.
 *
 * @param zone the session's time zone
 * @param splitsText whether text and lists are split into tokens
 */
public record SchemaInference(
    Spelling spelling, ZoneId zone, Counters counters, boolean splitsText) {
  public static final int MAX_VECTOR_WIDTH = 1 << 22;

  private static final Pattern IDENTIFIER_NAME =
      Pattern.compile("(?i)(.*[_ .-])?(id|index|key|no|nr|number)|unnamed.*|(?-i:.*[a-z]I[dD])");

  /** The names that programs give to a row number, or to a column without a name. */
  private static final Pattern COUNTER_NAME =
      Pattern.compile("(?i)|#|_?c\\d+|(.*[_ .-])?(row|line|serial|record|idx|num|obs)(names)?");

  /** A column of row numbers starts at or below this, even if some rows are held out. */
  private static final int FIRST_COUNT = 5;

  /** Which whole numbers that never repeat are left out. */
  public enum Counters {
    KEEP,
    /** Those that are named like an identifier, or are consecutive. */
    DROP,
    /**
     * As {@link #DROP}, but consecutive numbers may be a real input, so they must be named like a
     * row number.
     */
    DROP_NAMED,
    /**
     * As {@link #DROP_NAMED}, and also consecutive numbers from 1: in a file sorted by class, they
     * leak the label.
     */
    DROP_NAMED_OR_FROM_ONE
  }

  static boolean namesIdentifier(String name) {
    return IDENTIFIER_NAME.matcher(name).matches();
  }

  /**
   * Infers the type of each column.
   *
   * @param coverage the share of the table's rows that the sample holds
   */
  public List<ColumnType> read(
      List<ColumnSpec> specs, List<HashSample.Held<TableRow>> sample, double coverage) {
    return Cores.map(
        specs.size(),
        i -> {
          Map<Object, Double> counts = count(sample, row -> row.fields()[i]);
          ColumnType columnType = read(specs.get(i), counts);
          return specs.size() > 1
                  && specs.get(i).hint() == ColumnSpec.Hint.NONE
                  && columnType.kind() == Kind.NUMBER
                  && isCounter(columnType, counts, coverage)
              ? columnType.as(Kind.UNUSED, ColumnStats.IDENTIFIER)
              : columnType;
        });
  }

  static Map<Object, Double> count(
      List<HashSample.Held<TableRow>> rows, Function<TableRow, @Nullable Object> pick) {
    Map<Object, Double> counts = new LinkedHashMap<>();
    for (HashSample.Held<TableRow> row : rows) {
      Object field = pick.apply(row.item());
      if (field != null) {
        counts.merge(field, row.weight(), Double::sum);
      }
    }
    return counts;
  }

  static Map<String, Double> texts(Map<Object, Double> counts) {
    Map<String, Double> texts = new HashMap<>();
    counts.forEach((field, count) -> texts.merge(Texts.of(field), count, Double::sum));
    return texts;
  }

  /** Infers the type of one column, given how often each distinct value occurs. */
  public ColumnType read(ColumnSpec spec, Map<Object, Double> counts) {
    ColumnType blank = ColumnType.blank(spec.name(), spelling, zone);
    Object first = counts.isEmpty() ? "" : counts.keySet().iterator().next();
    if (spec.hint() == ColumnSpec.Hint.NESTED) {
      return blank.as(Kind.UNUSED, "nested");
    }
    if (first instanceof InputRow) {
      return blank.asVectors(commonestWidth(spec.name(), counts));
    }
    if (spec.hint() != ColumnSpec.Hint.CATEGORY && Moment.ofTyped(first, zone) != null) {
      return blank.as(Kind.DATE, "");
    }
    if (first instanceof Duration || first instanceof Period) {
      return blank.in(Form.DURATION, "").as(Kind.NUMBER, "");
    }
    Map<String, Double> texts = texts(counts);
    TypeDetector detector = new TypeDetector(spec.name(), spelling, zone, texts);
    ColumnType columnType =
        switch (spec.hint()) {
          case CATEGORY, TEXT, LIST -> detector.asCategory("");
          case NUMBER -> Objects.requireNonNullElseGet(detector.asDuration(), detector::asNumber);
          case TIME -> Objects.requireNonNullElseGet(detector.asDate(), detector::asNumber);
          case NONE, NESTED ->
              first instanceof Collection
                  ? detector.asCategory("")
                  : first instanceof Number ? typedNumbers(detector, first) : detector.detect();
        };
    if (!splitsText
        || columnType.kind() != Kind.CATEGORY
        || spec.hint() == ColumnSpec.Hint.CATEGORY) {
      return columnType;
    }
    texts.keySet().removeIf(columnType.spelling()::isMissing);
    TokeniserChooser tokens = new TokeniserChooser(texts);
    return columnType.with(
        spec.hint() == ColumnSpec.Hint.TEXT
            ? tokens.asText()
            : first instanceof Collection
                ? new Tokeniser(Tokeniser.Style.ITEMS, ",")
                : spec.hint() == ColumnSpec.Hint.LIST ? tokens.asList() : tokens.choose());
  }

  /** Typed numbers have no leading zeros or words, but may be dates such as 20140825. */
  private static ColumnType typedNumbers(TypeDetector detector, Object first) {
    ColumnType date = detector.asDate();
    boolean codes =
        !(first instanceof Double || first instanceof Float) && detector.holdsLongCodes();
    return date != null
        ? date
        : codes ? detector.asCategory(TypeDetector.LONG_CODES) : detector.asNumber();
  }

  private static int commonestWidth(String name, Map<Object, Double> vectors) {
    Map<Integer, Double> widths = new TreeMap<>();
    vectors.forEach((field, count) -> widths.merge(((InputRow) field).width(), count, Double::sum));
    int width = Collections.max(widths.entrySet(), Map.Entry.comparingByValue()).getKey();
    if (width > MAX_VECTOR_WIDTH) {
      throw new IllegalArgumentException(
          "Column %s holds vectors of %d values, over the limit of %d. Hash them into fewer."
              .formatted(Texts.quote(name), width, MAX_VECTOR_WIDTH));
    }
    return width;
  }

  private boolean isCounter(ColumnType columnType, Map<Object, Double> counts, double coverage) {
    if (counters == Counters.KEEP
        || !columnType.unit().isEmpty()
        || columnType.form() == Form.DURATION
        || counts.entrySet().stream()
            .anyMatch(
                field ->
                    field.getValue() > 1 && Double.isFinite(columnType.number(field.getKey())))) {
      return false;
    }
    double[] numbers =
        counts.keySet().stream()
            .mapToDouble(columnType::number)
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    if (numbers.length < CategoryEncoder.ROWS_TO_TELL_IDENTIFIERS
        || Arrays.stream(numbers).anyMatch(number -> number != Math.rint(number))) {
      return false;
    }
    double last = numbers[numbers.length - 1];
    boolean years = numbers[0] >= 1500 && last <= 2200;
    boolean run = !years && last - numbers[0] + 1 <= 2 * numbers.length / coverage;
    boolean fromOne = numbers[0] >= 0 && numbers[0] <= FIRST_COUNT / coverage;
    return namesIdentifier(columnType.name())
        || (run
            && (counters == Counters.DROP
                || COUNTER_NAME.matcher(columnType.name()).matches()
                || (fromOne && counters == Counters.DROP_NAMED_OR_FROM_ONE)));
  }
}
