package sparkfastfood.table.text;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import sparkfastfood.numeric.SplitMix64;

/** Normalises, hashes and quotes text. */
public final class Texts {
  private static final Pattern DECIMAL = Pattern.compile("[-+]?\\d{1,40}([.,]\\d{1,40})?");
  private static final Pattern SPACES = Pattern.compile("[\\s\\h]+");
  private static final Pattern INVISIBLE = Pattern.compile("\\p{Cf}");

  private Texts() {}

  /** Removes the spaces around the text, including no-break ones. */
  public static String trim(String text) {
    int from = 0;
    int to = text.length();
    while (from < to && isSpace(text.charAt(from))) {
      from++;
    }
    while (from < to && isSpace(text.charAt(to - 1))) {
      to--;
    }
    return text.substring(from, to);
  }

  private static boolean isSpace(char c) {
    return c <= ' ' || (c >= 0xA0 && (Character.isSpaceChar(c) || c == 0xFEFF || c == 0x200B));
  }

  /** Writes full-width and composed forms, dashes, quotes and spaces each in one way. */
  public static String plain(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c >= 0x7F || c < ' ' || (c == ' ' && i > 0 && text.charAt(i - 1) == ' ')) {
        String normal =
            Unicode13.apply(
                text,
                run ->
                    INVISIBLE
                        .matcher(Normalizer.normalize(run, Normalizer.Form.NFKC))
                        .replaceAll(""));
        StringBuilder plain = new StringBuilder();
        SPACES
            .matcher(normal)
            .replaceAll(" ")
            .codePoints()
            .map(Texts::plain)
            .forEach(plain::appendCodePoint);
        return trim(plain.toString());
      }
    }
    return trim(text);
  }

  private static int plain(int c) {
    if (!Unicode13.has(c)) {
      return c;
    }
    if (Character.isDigit(c)) {
      return '0' + Character.digit(c, 10);
    }
    if (c == 0x2212 || Character.getType(c) == Character.DASH_PUNCTUATION) {
      return '-';
    }
    return c == 0x2018 || c == 0x2019 ? '\'' : c == 0x201C || c == 0x201D ? '"' : c;
  }

  /**
   * Returns a form that is equal for spellings which differ only in letter case, spaces or Unicode
   * form, and for 1, +1 and 1.0.
   */
  public static String identity(String text) {
    String plain = plain(text);
    if (!plain.isEmpty() && plain.charAt(0) <= '9' && DECIMAL.matcher(plain).matches()) {
      return new BigDecimal(plain.replace(',', '.')).stripTrailingZeros().toPlainString();
    }
    return Unicode13.apply(plain, run -> run.toUpperCase(Locale.ROOT).toLowerCase(Locale.ROOT));
  }

  /**
   * Returns the trimmed text by which a value of any type is named. A number of ordinary size has
   * no exponent or empty fraction, and dates and times are in ISO form. An empty array gives the
   * empty text.
   */
  public static String of(Object value) {
    Object typed = TypedValues.of(value);
    if (typed == null) {
      return "";
    }
    if (typed instanceof String text) {
      return trim(text);
    }
    if (typed instanceof Double number) {
      String text = number.toString();
      String plain =
          text.indexOf('E') >= 0 && Math.abs(Math.log10(Math.abs(number))) < 30
              ? new BigDecimal(text).toPlainString()
              : text;
      return plain.endsWith(".0") ? plain.substring(0, plain.length() - 2) : plain;
    }
    if (TypedValues.isCollection(typed)) {
      return TypedValues.items(typed).stream()
          .map(item -> item == null ? "null" : of(item))
          .collect(Collectors.joining(", ", "[", "]"));
    }
    return typed instanceof BigDecimal decimal ? decimal.toPlainString() : typed.toString();
  }

  /** Returns a 64-bit hash. Saved models depend on its exact values. */
  public static long hash(String text) {
    long hash = 0xcbf29ce484222325L;
    for (int i = 0; i < text.length(); i++) {
      hash = (hash ^ text.charAt(i)) * 0x100000001b3L;
    }
    return SplitMix64.hash(hash, 1);
  }

  /** Users' text, short and on one line, for a message. */
  public static String quote(String text) {
    String shown = text.length() > 80 ? text.substring(0, 80) + "..." : text;
    return "'"
        + shown.replaceAll("[\\p{Cc}\\u2028\\u2029\\u202A-\\u202E\\u2066-\\u2069]", " ")
        + "'";
  }
}
