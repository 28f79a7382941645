package sparkfastfood.table;

import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.table.ColumnType.Form;
import sparkfastfood.table.ColumnType.Kind;
import sparkfastfood.table.text.DateText;
import sparkfastfood.table.text.DurationText;
import sparkfastfood.table.text.Moment;
import sparkfastfood.table.text.NumberText;
import sparkfastfood.table.text.Spelling;
import sparkfastfood.table.text.Texts;
import sparkfastfood.table.text.TruthText;
import sparkfastfood.table.text.TupleText;

/**
 * Detects whether a column of text holds dates, durations, numbers, vectors or categories, and how
 * they are spelt, from a sample of its values.
 */
public final class TypeDetector {

  static final String LONG_CODES = "since it has more digits than a number holds";

  /** Up to this share of the values may be something else in a column of numbers or dates. */
  private static final double RARE = 0.05;

  /** With more different numbers than this, a column is no list of codes. */
  private static final int FEW_NUMBERS = 20;

  private static final int FEW_WORDS = 5;

  /** So many whole numbers are a vector even without brackets. */
  private static final int LONG_TUPLE = 8;

  private static final String ELIDED =
      "vectors that were cut short with '...' when they were written (write them out in full)";

  private static final Pattern DATE_NAME =
      Pattern.compile(
          "(?i)(?<![a-z])(date|datetime|timestamp|datum|fecha)(?![a-z])|(?-i:[a-z]Date$)");
  private static final Pattern TIME_NAME =
      Pattern.compile("(?i).*(time|date|stamp|epoch|created|updated|(?<![a-z])(ts|at|when)$).*");

  /** A double tells apart whole numbers of up to 15 digits. */
  private static final Pattern LONG_CODE = Pattern.compile("\\d{16,}");

  /** A column that fails on so many of its values is not parsed further. */
  private static final int FIRST_LOOK = 100;

  private static final Pattern LEADING_ZERO = Pattern.compile("(?:'|=\")?0\\d+\"?");

  private final ColumnType blank;

  /** Each different text that holds a value, and its share of those that do. */
  private final Map<String, Double> shares = new HashMap<>();

  private final boolean hasNa;
  private final List<String> marks;

  /** The counts are of the trimmed texts in the column, missing ones included. */
  public TypeDetector(
      String name, Spelling spelling, ZoneId zone, Map<String, ? extends Number> counts) {
    this.blank = ColumnType.blank(name, spelling, zone);
    this.marks = Stream.of("-", "--", "---", ".").filter(counts::containsKey).toList();
    this.hasNa = counts.containsKey("NA");
    counts.forEach(
        (text, count) -> {
          if (!spelling.isMissing(text)) {
            shares.put(text, count.doubleValue());
          }
        });
    double total = share(text -> true);
    shares.replaceAll((text, count) -> count / total);
  }

  private double share(Predicate<String> test) {
    return shares.entrySet().stream()
        .filter(entry -> test.test(entry.getKey()))
        .mapToDouble(Map.Entry::getValue)
        .sum();
  }

  /** Returns the share of values that pass the test, or 0 if most of the first few fail. */
  private double shareIfMost(Predicate<String> test) {
    return shares.size() > FIRST_LOOK
            && shares.keySet().stream().limit(FIRST_LOOK).filter(test).count() < FIRST_LOOK / 4
        ? 0
        : share(test);
  }

  public ColumnType asCategory(String reason) {
    Spelling spelling = blank.spelling();
    // Among categories a dash is as good as any other: it may be the opposite of +.
    for (String mark : marks) {
      spelling = spelling.keeping(mark);
    }
    boolean code = hasNa && Spelling.isCode(shares.keySet());
    String pair = TruthText.pairOf(shares.keySet());
    return blank
        .with(code ? spelling.keeping("NA") : spelling)
        .in(pair.isEmpty() ? Form.PLAIN : Form.FLAG, pair)
        .as(Kind.CATEGORY, code ? "NA among them, since the others are such codes" : reason);
  }

  /** With the decimal mark and the unit that most values show. */
  public ColumnType asNumber() {
    Spelling said = blank.spelling();
    boolean comma =
        said.decimalComma() != null
            ? said.decimalComma()
            : shares.keySet().stream().mapToInt(NumberText::commaVote).sum() > 0;
    Map<String, Double> units = new TreeMap<>();
    shares.forEach(
        (text, share) -> {
          NumberText number = NumberText.parseEither(text, comma);
          if (number != null && !number.unit().isEmpty()) {
            units.merge(number.unit(), share, Double::sum);
          }
        });
    // Letters are a unit only where most values have them, or 12B would pass for 12.
    String unit =
        units.entrySet().stream()
            .filter(
                entry -> entry.getValue() > 0.5 || !new NumberText(0, entry.getKey()).hasLetters())
            .max(Map.Entry.comparingByValue())
            .map(Map.Entry::getKey)
            .orElse("");
    return blank
        .with(new Spelling(said.missing(), said.notMissing(), comma, said.dayFirst()))
        .in(TruthText.pairOf(shares.keySet()).equals("1") ? Form.FLAG : Form.PLAIN, unit)
        .as(Kind.NUMBER, "");
  }

  /** Null unless nearly all the values are lengths of time, and not just numbers in one unit. */
  @Nullable ColumnType asDuration() {
    return shareIfMost(text -> !Double.isNaN(DurationText.parse(text))) > 1 - RARE
            && share(text -> NumberText.parseEither(text, false) == null) > 2 * RARE
        ? blank.in(Form.DURATION, "").as(Kind.NUMBER, "")
        : null;
  }

  /**
   * Returns null unless nearly all the values are vectors of one size, such as coordinates or
   * embeddings. Vectors that were printed with an ellipsis give a column that is left out.
   */
  @Nullable ColumnType asTuple() {
    if (shareIfMost(TupleText::isElided) > 0.5) {
      return blank.as(Kind.UNUSED, ELIDED);
    }
    List<String> first = shares.keySet().stream().limit(FIRST_LOOK).toList();
    List<InputRow> vectors =
        first.stream().map(TupleText::vector).filter(Objects::nonNull).toList();
    int width = vectors.stream().mapToInt(InputRow::width).max().orElse(0);
    if (width < 2 || width > SchemaInference.MAX_VECTOR_WIDTH) {
      return null;
    }
    // Whole numbers may as well be a list of ids, or without brackets a code such as 555 0123.
    List<double[]> arrays = vectors.stream().map(InputRow::values).toList();
    boolean measured =
        vectors.stream().anyMatch(vector -> vector.indices() != null)
            || !CollectionTypes.areWhole(arrays)
            || !CollectionTypes.resembleIds(arrays);
    ColumnType tuples = blank.in(Form.TUPLE, "").asVectors(width, List.of());
    Predicate<String> isVector =
        text ->
            tuples.vector(text) != null
                && (text.contains(".")
                    || (measured
                        && (width >= LONG_TUPLE || text.endsWith("]") || text.endsWith(")"))));
    return share(isVector) > 1 - RARE ? tuples : null;
  }

  /**
   * Null unless the values count the time since 1970, in this century unless the name says time.
   */
  private @Nullable ColumnType asEpoch() {
    boolean named = TIME_NAME.matcher(blank.name()).matches();
    Predicate<String> plausible =
        text -> {
          Moment moment = Moment.ofEpoch(NumberText.bare(text, '.'));
          return moment != null
              && moment.instant() >= (named ? 3e8 : 1e9)
              && moment.instant() < (named ? 4e9 : 2e9);
        };
    DoubleSummaryStatistics seconds =
        shares.keySet().stream()
            .limit(FIRST_LOOK)
            .filter(plausible)
            .mapToDouble(
                text ->
                    Objects.requireNonNull(Moment.ofEpoch(NumberText.bare(text, '.'))).instant())
            .summaryStatistics();
    boolean spread =
        seconds.getCount() > FEW_NUMBERS
            && seconds.getMax() - seconds.getMin() > 86_400
            && !SchemaInference.namesIdentifier(blank.name());
    return (named || spread) && shareIfMost(plausible) > 1 - RARE
        ? blank.in(Form.EPOCH, "").with(ZoneOffset.UTC).as(Kind.DATE, "from counts since 1970")
        : null;
  }

  boolean holdsLongCodes() {
    return shareIfMost(text -> LONG_CODE.matcher(text).matches()) > 1 - RARE;
  }

  /** Null unless nearly all the values are dates or times. */
  public @Nullable ColumnType asDate() {
    if (DATE_NAME.matcher(blank.name()).find()
        && share(text -> DateText.isSerial(NumberText.parseEither(text, false))) > 1 - RARE) {
      return blank.as(Kind.DATE, "from a spreadsheet's serial numbers");
    }
    double dayFirst =
        shareIfMost(text -> moment(text, true) != null || moment(text, false) != null) == 0
            ? 0
            : share(text -> moment(text, true) != null);
    double monthFirst = shareIfMost(text -> moment(text, false) != null);
    if (Math.max(dayFirst, monthFirst) < 1 - 2 * RARE) {
      return asEpoch();
    }
    Spelling said = blank.spelling();
    boolean doubt =
        said.dayFirst() == null
            && dayFirst == monthFirst
            && shares.keySet().stream()
                .anyMatch(text -> !Objects.equals(moment(text, true), moment(text, false)));
    // Only the United States puts the month first, with slashes and a decimal point.
    boolean european =
        Boolean.TRUE.equals(said.decimalComma()) || share(text -> text.contains("/")) < 0.5;
    boolean chosen =
        said.dayFirst() != null
            ? said.dayFirst()
            : dayFirst == monthFirst ? european : dayFirst > monthFirst;
    return blank
        .with(new Spelling(said.missing(), said.notMissing(), said.decimalComma(), chosen))
        .with(zone(chosen))
        .in(doubt ? Form.EITHER_ORDER : Form.PLAIN, "")
        .as(Kind.DATE, "");
  }

  /** Values that give their offsets choose the zone, so that one instant is always one hour. */
  private ZoneId zone(boolean dayFirst) {
    ZoneId unsaid = ZoneOffset.ofTotalSeconds(1);
    List<Moment> zoned =
        shares.keySet().stream()
            .limit(10 * FIRST_LOOK)
            .map(text -> DateText.parse(text, dayFirst, unsaid))
            .filter(moment -> moment != null && !moment.zone().equals(unsaid))
            .toList();
    return zoned.isEmpty() ? blank.zone() : Moment.commonZone(zoned);
  }

  private @Nullable Moment moment(String text, boolean dayFirst) {
    return DateText.parse(text, dayFirst, blank.zone());
  }

  /** Returns the type that the values suggest. */
  public ColumnType detect() {
    ColumnType date = asDate();
    ColumnType duration = asDuration();
    // 10:30 is a time of day, unless other values go past the day's end.
    if (duration != null
        && (date == null
            || share(text -> !(date.place(text) < 86_400) && !Double.isNaN(duration.number(text)))
                > 0)) {
      return duration;
    }
    ColumnType plain =
        date != null ? date : holdsLongCodes() ? asCategory(LONG_CODES) : numberOrCategory();
    return plain.kind() == Kind.CATEGORY ? Objects.requireNonNullElse(asTuple(), plain) : plain;
  }

  /** The first value that made a column of mostly numbers one of codes, or empty. */
  String firstWord() {
    ColumnType number = asNumber();
    List<String> words = words(number);
    return words.size() == shares.size() || words.isEmpty() ? "" : example(words);
  }

  private List<String> words(ColumnType number) {
    return shares.keySet().stream()
        .filter(text -> Double.isNaN(number.number(text)))
        .sorted()
        .toList();
  }

  private static String example(List<String> words) {
    return words.stream()
        .filter(word -> word.chars().anyMatch(Character::isDigit))
        .findFirst()
        .orElse(words.get(0));
  }

  public ColumnType numberOrCategory() {
    ColumnType number = asNumber();
    List<String> words = words(number);
    double wordShare = words.stream().mapToDouble(shares::get).sum();
    int numbers = shares.size() - words.size();
    if (numbers == 0 || (wordShare > 0.5 && (numbers <= FEW_NUMBERS || words.size() > FEW_WORDS))) {
      return asCategory("");
    }
    if (share(
                text ->
                    text.length() > 1
                        && text.charAt(0) <= '='
                        && LEADING_ZERO.matcher(text).matches())
            > RARE / 10
        && share(text -> text.contains(".") || text.contains(",")) == 0) {
      return asCategory("since it has leading zeros");
    }
    boolean code = words.stream().anyMatch(word -> word.chars().anyMatch(Character::isDigit));
    boolean codes =
        numbers <= FEW_NUMBERS
            ? code || wordShare > RARE
            : wordShare > RARE && (words.size() > FEW_WORDS || (code && wordShare > 4 * RARE));
    return codes
        ? asCategory("since it holds values such as " + Texts.quote(example(words)))
        : number;
  }
}
