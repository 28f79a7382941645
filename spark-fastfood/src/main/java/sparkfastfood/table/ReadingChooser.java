package sparkfastfood.table;

import java.time.ZoneId;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Pattern;
import sparkfastfood.numeric.HashSample;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.table.Reading.Kind;
import sparkfastfood.table.TableTrainer.Hint;
import sparkfastfood.table.TableTrainer.Offer;
import sparkfastfood.table.text.Moment;
import sparkfastfood.table.text.Spelling;
import sparkfastfood.table.text.Texts;

/** Decides from a sample's cells how each column is read. */
final class ReadingChooser {
  private static final Pattern IDENTIFIER_NAME =
      Pattern.compile("(?i)(.*[_ .-])?(id|index|key|no|nr|number)|unnamed.*|(?-i:.*[a-z]I[dD])");

  private final Spelling spelling;
  private final ZoneId zone;
  private final HashSample<TableRow> sample;
  private final boolean dropsSerialNumbers;

  ReadingChooser(
      Spelling spelling, ZoneId zone, HashSample<TableRow> sample, boolean dropsSerialNumbers) {
    this.spelling = spelling;
    this.zone = zone;
    this.sample = sample;
    this.dropsSerialNumbers = dropsSerialNumbers;
  }

  Recogniser recogniser(String name, Map<Object, Double> counts) {
    Map<String, Double> texts = new HashMap<>();
    counts.forEach((cell, count) -> texts.merge(Texts.of(cell), count, Double::sum));
    return new Recogniser(name, spelling, zone, texts);
  }

  Reading read(Offer offer, Map<Object, Double> counts) {
    Reading blank = new Reading(offer.name(), Kind.UNUSED, spelling, "", zone, 0, "nested");
    Object first = counts.isEmpty() ? "" : counts.keySet().iterator().next();
    if (offer.hint() == Hint.NESTED) {
      return blank;
    }
    if (first instanceof InputRow) {
      return new Reading(
          offer.name(), Kind.VECTOR, spelling, "", zone, commonestWidth(offer.name(), counts), "");
    }
    if (offer.hint() != Hint.CATEGORY && Moment.ofTyped(first, zone) != null) {
      return blank.as(Kind.DATE, "");
    }
    if (offer.hint() == Hint.CATEGORY) {
      return recogniser(offer.name(), counts).asCategory("");
    }
    if (offer.hint() == Hint.NUMBER) {
      return recogniser(offer.name(), counts).asNumber();
    }
    // Typed numbers are no codes, but may be dates such as 20140825.
    Recogniser recogniser = recogniser(offer.name(), counts);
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
    if (width > TableTrainer.MAX_VECTOR_WIDTH) {
      throw new IllegalArgumentException(
          "Column %s holds vectors of %d values, over the limit of %d. Hash them into fewer."
              .formatted(Texts.quote(name), width, TableTrainer.MAX_VECTOR_WIDTH));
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
}
