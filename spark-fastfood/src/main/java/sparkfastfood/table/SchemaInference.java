package sparkfastfood.table;

import java.time.Duration;
import java.time.LocalTime;
import java.time.Period;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.Temporal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import sparkfastfood.linalg.Cores;
import sparkfastfood.numeric.HashSample;
import sparkfastfood.table.ColumnType.Form;
import sparkfastfood.table.ColumnType.Kind;
import sparkfastfood.table.text.Spelling;
import sparkfastfood.table.text.Texts;
import sparkfastfood.table.text.TypedValues;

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

  /** Why a fit that does not split text leaves out a column of lists. */
  public static final String LISTS = "lists, which only TableRegressor and TableClassifier read";

  private static final Pattern IDENTIFIER_NAME =
      Pattern.compile(
          "(?i)(.*[_ .-])?(id|index|key|no|nr|number)|unnamed.*|__index_level_\\d+__|(?-i:.*[a-z]I[dD])");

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
    if (spec.hint() == ColumnSpec.Hint.LEFT_OUT) {
      return blank.as(Kind.UNUSED, spec.reason());
    }
    if (TypedValues.isCollection(first)) {
      return ofCollections(spec, blank, counts);
    }
    if (first instanceof Temporal) {
      // A time of day belongs to no zone, and as text it is read in UTC.
      ColumnType times = first instanceof LocalTime ? blank.with(ZoneOffset.UTC) : blank;
      return spec.hint() == ColumnSpec.Hint.CATEGORY
          ? times.in(Form.TIME, "").as(Kind.CATEGORY, "")
          : times.as(Kind.DATE, "");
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
          case NONE, VECTOR, VECTOR_FROM_ZERO, LEFT_OUT ->
              first instanceof Number ? typedNumbers(detector, first) : detector.detect();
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
            : spec.hint() == ColumnSpec.Hint.LIST ? tokens.asList() : tokens.choose());
  }

  /** Typed numbers have no leading zeros or words, but may be dates such as 20140825. */
  private static ColumnType typedNumbers(TypeDetector detector, Object first) {
    ColumnType date = detector.asDate();
    boolean codes = !(first instanceof Double) && detector.holdsLongCodes();
    return date != null
        ? date
        : codes ? detector.asCategory(TypeDetector.LONG_CODES) : detector.asNumber();
  }

  private ColumnType ofCollections(ColumnSpec spec, ColumnType blank, Map<Object, Double> counts) {
    ColumnType vectors = CollectionTypes.infer(spec, blank, counts, splitsText);
    if (vectors != null) {
      return vectors;
    }
    Map<String, Double> texts = texts(counts);
    TypeDetector detector = new TypeDetector(spec.name(), spelling, zone, texts);
    // Quoted numbers with fractions are a vector too.
    ColumnType quoted =
        spec.hint() == ColumnSpec.Hint.NONE
                && texts.keySet().stream().anyMatch(text -> text.contains("."))
            ? detector.asTuple()
            : null;
    if (quoted != null) {
      return quoted;
    }
    if (!splitsText) {
      return blank.as(Kind.UNUSED, LISTS);
    }
    ColumnType lists = detector.asCategory("").in(Form.COLLECTION, "");
    return spec.hint() == ColumnSpec.Hint.CATEGORY
        ? lists
        : lists.with(
            spec.hint() == ColumnSpec.Hint.TEXT
                ? new TokeniserChooser(texts).asText()
                : new Tokeniser(Tokeniser.Style.ITEMS, ","));
  }

  /** Refuses a column of vectors that are over the limit. */
  public static void requireWidth(String name, int width) {
    if (width > MAX_VECTOR_WIDTH) {
      throw new IllegalArgumentException(
          "Column %s holds vectors of %d values, over the limit of %d. Hash them into fewer."
              .formatted(Texts.quote(name), width, MAX_VECTOR_WIDTH));
    }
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
