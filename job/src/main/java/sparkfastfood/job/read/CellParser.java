package sparkfastfood.job.read;

import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads cells as one file writes them.
 *
 * @param grouping whether the other mark may group thousands, which needs evidence of the decimal
 * @param missing further cells that mean "no value"
 */
public record CellParser(boolean decimalComma, boolean grouping, List<String> missing)
    implements Serializable {
  private static final Set<String> MISSING = Set.of("", "na", "n/a", "#n/a", "?", "nan", "null");
  private static final Pattern COMMA_GROUPS =
      Pattern.compile("[-+]?[1-9]\\d{0,2}(,\\d{3})+(\\.\\d*)?");
  private static final Pattern POINT_GROUPS =
      Pattern.compile("[-+]?[1-9]\\d{0,2}(\\.\\d{3})+(,\\d*)?");
  private static final Pattern SPACE_GROUPS =
      Pattern.compile("[-+]?[1-9]\\d{0,2}([\\h']\\d{3})+([.,]\\d*)?");
  private static final Pattern NUMBER_LIKE =
      Pattern.compile(
          "[-+(<>~\\p{Sc}\\h]*(\\d[\\d'\\h]*[.,]?\\d*([.,]\\d+)?|[.,]\\d+)([eE][-+]?\\d+)?[-)%\\p{Sc}\\h]*");

  /** Takes the decimal mark from the flag, or else from the cells at the head of a file. */
  static CellParser detect(Stream<String> cells, boolean semicolons, ReadOptions options) {
    if (options.decimal != null) {
      return new CellParser(options.decimal == ReadOptions.Decimal.COMMA, true, options.missing);
    }
    CellParser point = new CellParser(false, true, options.missing);
    CellParser comma = new CellParser(true, true, options.missing);
    int pointVotes = 0;
    int commaVotes = 0;
    String ambiguous = null;
    for (String cell : (Iterable<String>) cells::iterator) {
      double asPoint = point.number(cell);
      double asComma = comma.number(cell);
      if (Double.isNaN(asPoint) != Double.isNaN(asComma)) {
        pointVotes += Double.isNaN(asComma) ? 1 : 0;
        commaVotes += Double.isNaN(asPoint) ? 1 : 0;
      } else if (Double.compare(asPoint, asComma) != 0 && (semicolons || cell.contains(","))) {
        ambiguous = cell;
      }
    }
    if (pointVotes + commaVotes > 0) {
      // A file with both marks gets no grouping, so that the rarer is reported and not misread.
      return new CellParser(
          commaVotes > pointVotes, pointVotes == 0 || commaVotes == 0, options.missing);
    }
    if (ambiguous != null) {
      throw new BadInputException(
          "%s could be a decimal or a number of thousands. Say which mark is the decimal: --decimal point or --decimal comma.",
          BadInputException.quote(ambiguous));
    }
    return plain(options);
  }

  static CellParser plain(ReadOptions options) {
    return new CellParser(false, false, options.missing);
  }

  /** Without the spaces round it, no-break ones included. */
  public static String trim(String cell) {
    int from = 0;
    int to = cell.length();
    while (from < to && isSpace(cell.charAt(from))) {
      from++;
    }
    while (from < to && isSpace(cell.charAt(to - 1))) {
      to--;
    }
    return cell.substring(from, to);
  }

  private static boolean isSpace(char c) {
    return c <= ' ' || (c >= 0xA0 && (Character.isSpaceChar(c) || c == 0xFEFF || c == 0x200B));
  }

  /** The cell as trimmed text, or null if it holds no value. */
  public @Nullable String text(@Nullable Object cell) {
    String text = cell == null ? "" : trim(cell.toString());
    boolean absent =
        (text.length() <= 4 && MISSING.contains(text.toLowerCase(Locale.ROOT)))
            || missing.contains(text);
    return absent ? null : text;
  }

  /** The cell as a finite number, or NaN. */
  public double number(@Nullable Object cell) {
    if (cell instanceof Number number && missing.isEmpty()) {
      return Double.isFinite(number.doubleValue()) ? number.doubleValue() : Double.NaN;
    }
    String text = cell == null ? "" : trim(cell.toString());
    if (text.isEmpty() || missing.contains(text)) {
      return Double.NaN;
    }
    text = text.replace('\u2212', '-');
    double plain = parse(text);
    if (!Double.isNaN(plain) || Character.isLetter(text.charAt(0))) {
      return plain;
    }
    if (grouping && (decimalComma ? POINT_GROUPS : COMMA_GROUPS).matcher(text).matches()) {
      return parse(text.replace(decimalComma ? "." : ",", ""));
    }
    return SPACE_GROUPS.matcher(text).matches() ? parse(text.replaceAll("[\\h']", "")) : Double.NaN;
  }

  /** Stricter than Java, which would take 3d, 0x1p3 and Infinity. */
  private double parse(String text) {
    char mark = decimalComma ? ',' : '.';
    long whole = 0;
    boolean digitsOnly = text.length() <= 15;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c >= '0' && c <= '9') {
        whole = 10 * whole + (c - '0');
      } else if (c == mark || c == '-' || c == '+' || c == 'e' || c == 'E') {
        digitsOnly = false;
      } else {
        return Double.NaN;
      }
    }
    try {
      double value = digitsOnly ? (double) whole : Double.parseDouble(text.replace(mark, '.'));
      return Double.isFinite(value) ? value : Double.NaN;
    } catch (NumberFormatException notANumber) {
      return Double.NaN;
    }
  }

  /** Whether text is a number in some dress: another decimal mark, a currency, a percent sign. */
  public static boolean resemblesNumber(String text) {
    return text.length() <= 40 && NUMBER_LIKE.matcher(text).matches();
  }

  /** A number as this file would write it. */
  public String format(double value) {
    String text =
        value == Math.rint(value) && Math.abs(value) < 1e15
            ? Long.toString((long) value)
            : Double.toString(value);
    return decimalComma ? text.replace('.', ',') : text;
  }
}
