package sparkfastfood.job.read;

import java.io.Serializable;
import java.time.ZoneOffset;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sparkfastfood.table.text.DateText;
import sparkfastfood.table.text.NumberText;
import sparkfastfood.table.text.Spelling;

/**
 * Reads fields as one file writes them.
 *
 * @param spelling with the decimal mark only where the flags or the file's head give evidence of it
 */
public record FieldParser(Spelling spelling) implements Serializable {
  /** Takes the decimal mark from the flag, or else from the fields at the head of a file. */
  static FieldParser detect(Stream<String> fields, boolean semicolons, ReadOptions options) {
    Spelling said = options.spelling();
    if (said.decimalComma() != null) {
      return new FieldParser(said);
    }
    int pointVotes = 0;
    int commaVotes = 0;
    String ambiguous = null;
    for (String field : (Iterable<String>) fields::iterator) {
      int vote = NumberText.commaVote(field);
      if (vote == 0 && (semicolons || field.contains(",")) && NumberText.isAmbiguous(field)) {
        // Where these currencies come first, the point is the decimal mark.
        vote = field.matches("[-(]?[$£¥₹].*") ? -1 : 0;
        ambiguous = field;
      }
      pointVotes += vote < 0 ? 1 : 0;
      commaVotes += vote > 0 ? 1 : 0;
    }
    if (pointVotes + commaVotes == 0 && ambiguous != null) {
      throw new BadInputException(
          "%s could be a decimal or a number of thousands. Say which mark is the decimal: --decimal point or --decimal comma.",
          BadInputException.quote(ambiguous));
    }
    return new FieldParser(
        new Spelling(
            said.missing(),
            said.notMissing(),
            pointVotes + commaVotes == 0 ? null : (Boolean) (commaVotes > pointVotes),
            said.dayFirst()));
  }

  static FieldParser plain(ReadOptions options) {
    return new FieldParser(options.spelling());
  }

  public boolean decimalComma() {
    return Boolean.TRUE.equals(spelling.decimalComma());
  }

  /** The field as trimmed text, or null if it holds no value. */
  public @Nullable String text(@Nullable Object field) {
    return spelling.text(field);
  }

  /** The field as a finite number, in whatever unit, or NaN. */
  public double number(@Nullable Object field) {
    String text = field instanceof Number ? null : text(field);
    NumberText parsed = text == null ? null : NumberText.parseEither(text, decimalComma());
    double value =
        field instanceof Number typed
            ? typed.doubleValue()
            : parsed == null ? Double.NaN : parsed.value();
    return Double.isFinite(value) && !spelling.isMissing(value) ? value : Double.NaN;
  }

  /** Whether text is a number with either decimal mark, and with no unit of letters. */
  public static boolean resemblesNumber(String text) {
    NumberText number = NumberText.parseEither(text, false);
    return number != null && !number.hasLetters();
  }

  /** Whether text is a number, with any unit, or a date: anything but a name. */
  static boolean isQuantity(String text) {
    return NumberText.parseEither(text, false) != null
        || Spelling.isInfinity(text)
        || (text.chars().anyMatch(Character::isDigit)
            && Stream.of(true, false)
                .anyMatch(dayFirst -> DateText.parse(text, dayFirst, ZoneOffset.UTC) != null));
  }

  /** A number as this file would write it. */
  public String format(double value) {
    String text =
        value == Math.rint(value) && Math.abs(value) < 1e15
            ? Long.toString((long) value)
            : Double.toString(value);
    return decimalComma() ? text.replace('.', ',') : text;
  }
}
