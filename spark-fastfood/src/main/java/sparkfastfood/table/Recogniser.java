package sparkfastfood.table;

import java.time.Instant;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sparkfastfood.table.Reading.Kind;
import sparkfastfood.table.text.DateText;
import sparkfastfood.table.text.Moment;
import sparkfastfood.table.text.NumberText;
import sparkfastfood.table.text.Spelling;
import sparkfastfood.table.text.Texts;

/** Decides from a sample of a column's cells how to read them. */
public final class Recogniser {
  /** The reason of a date column whose day and month could be either way round. */
  public static final String ORDER_IN_DOUBT = "both orders of day and month fit";

  /** Up to this share of the cells may be something else in a column of numbers or dates. */
  private static final double RARE = 0.05;

  /** With more different numbers than this, a column is no list of codes. */
  private static final int FEW_NUMBERS = 20;

  private static final int FEW_WORDS = 5;
  private static final Pattern DATE_NAME =
      Pattern.compile(
          "(?i)(?<![a-z])(date|datetime|timestamp|datum|fecha)(?![a-z])|(?-i:[a-z]Date$)");
  private static final Pattern LEADING_ZERO = Pattern.compile("(?:'|=\")?0\\d+\"?");

  private final Reading blank;

  /** Each different text that holds a value, and its share of those that do. */
  private final Map<String, Double> shares = new HashMap<>();

  private final boolean hasNa;
  private final List<String> marks;

  /** The counts are of the trimmed texts in the column, missing ones included. */
  public Recogniser(
      String name, Spelling spelling, ZoneId zone, Map<String, ? extends Number> counts) {
    // Text says nothing of summer time, so its days are all as long.
    this.blank =
        new Reading(
            name,
            Kind.CATEGORY,
            spelling,
            "",
            zone.getRules().getStandardOffset(Instant.EPOCH.plusSeconds(1L << 30)),
            0,
            "");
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

  public Reading asCategory(String reason) {
    Spelling spelling = blank.spelling();
    // Among categories a dash is as good as any other: it may be the opposite of +.
    for (String mark : marks) {
      spelling = spelling.keeping(mark);
    }
    boolean code = hasNa && Spelling.isCode(shares.keySet());
    return blank
        .with(code ? spelling.keeping("NA") : spelling, "")
        .as(Kind.CATEGORY, code ? "NA among them, since the others are such codes" : reason);
  }

  /** With the decimal mark and the unit that most cells show. */
  public Reading asNumber() {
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
    // Letters are a unit only where most cells have them, or 12B would pass for 12.
    String unit =
        units.entrySet().stream()
            .filter(
                entry -> entry.getValue() > 0.5 || !new NumberText(0, entry.getKey()).hasLetters())
            .max(Map.Entry.comparingByValue())
            .map(Map.Entry::getKey)
            .orElse("");
    return blank
        .with(new Spelling(said.missing(), said.notMissing(), comma, said.dayFirst()), unit)
        .as(Kind.NUMBER, "");
  }

  /** Null unless nearly all the cells are dates or times. */
  public @Nullable Reading asDate() {
    if (DATE_NAME.matcher(blank.name()).find()
        && share(text -> DateText.isSerial(NumberText.parseEither(text, false))) > 1 - RARE) {
      return blank.as(Kind.DATE, "from a spreadsheet's serial numbers");
    }
    // Most columns fail at once, and parsing all their cells twice would be slow.
    List<String> some = shares.keySet().stream().limit(200).toList();
    if (shares.isEmpty()
        || (some.size() == 200
            && 4
                    * some.stream()
                        .filter(text -> moment(text, true) != null || moment(text, false) != null)
                        .count()
                < some.size())) {
      return null;
    }
    double dayFirst = share(text -> moment(text, true) != null);
    double monthFirst = share(text -> moment(text, false) != null);
    if (Math.max(dayFirst, monthFirst) < 1 - 2 * RARE) {
      return null;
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
        .with(new Spelling(said.missing(), said.notMissing(), said.decimalComma(), chosen), "")
        .as(Kind.DATE, doubt ? ORDER_IN_DOUBT : "");
  }

  private @Nullable Moment moment(String text, boolean dayFirst) {
    return DateText.parse(text, dayFirst, blank.zone());
  }

  /** Whatever the cells suggest. */
  public Reading recognise() {
    Reading date = asDate();
    return date != null ? date : numberOrCategory();
  }

  public Reading numberOrCategory() {
    Reading number = asNumber();
    List<String> words =
        shares.keySet().stream()
            .filter(text -> Double.isNaN(number.number(text)))
            .sorted()
            .toList();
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
    Optional<String> code =
        words.stream().filter(word -> word.chars().anyMatch(Character::isDigit)).findFirst();
    boolean codes =
        numbers <= FEW_NUMBERS
            ? code.isPresent() || wordShare > RARE
            : wordShare > RARE
                && (words.size() > FEW_WORDS || (code.isPresent() && wordShare > 4 * RARE));
    return codes
        ? asCategory("since it holds values such as " + Texts.quote(code.orElse(words.get(0))))
        : number;
  }
}
