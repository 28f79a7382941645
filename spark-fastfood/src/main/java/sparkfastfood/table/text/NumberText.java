package sparkfastfood.table.text;

import java.util.Currency;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A number as people write it: with a currency, a percent sign or a unit, grouped digits, or a
 * minus in any of the accountant's forms.
 *
 * @param value the bare number, so 12 for 12%; infinite if it is too large for a double
 * @param unit the currency and the unit, or empty
 */
public record NumberText(double value, String unit) {
  private static final int LONGEST = 400;
  private static final double[] POWERS_OF_TEN =
      IntStream.rangeClosed(0, 15).mapToDouble(power -> Double.parseDouble("1e" + power)).toArray();

  private static final Pattern DECORATED =
      Pattern.compile(
          "(?<before>[-+(]?) ?(?<currency>[A-Z]{0,3}\\p{Sc}|[A-Z]{3} |(?:Rs|Fr|kr|Kr)\\.? ?|%)? ?(?<after>[-+(]?) ?"
              + "(?<digits>\\d(?:[\\d.,']| (?=\\d))*+|[.,]\\d++)(?<exponent>[eE][-+]?\\d++)?(?<close>\\)|-)? ?"
              + "(?<unit>[\\p{Sc}%‰]|[\\p{L}°/][\\p{L}\\p{Sc}°/.^]{0,11}+[23]?(?: \\p{L}{1,8})?)?(?<end>\\)?)");
  private static final Pattern GROUPS =
      Pattern.compile("[1-9]\\d{0,2}(?:,\\d{3})+|[1-9]\\d?(?:,\\d\\d)+,\\d{3}");

  /** Loaded at the first code, since that takes a while. */
  private static final class Currencies {
    static final Set<String> CODES =
        Currency.getAvailableCurrencies().stream()
            .map(Currency::getCurrencyCode)
            .collect(Collectors.toSet());
  }

  /** Null unless the text is a number with the given decimal mark. */
  public static @Nullable NumberText parse(String text, boolean decimalComma) {
    char mark = decimalComma ? ',' : '.';
    double bare = bare(text, mark);
    if (!Double.isNaN(bare)) {
      return new NumberText(bare, "");
    }
    if (text.isEmpty() || text.length() > LONGEST) {
      return null;
    }
    String plain = Texts.plain(text);
    // Spreadsheets keep a number as text in these two ways.
    plain =
        plain.startsWith("'")
            ? plain.substring(1)
            : plain.length() > 3 && plain.startsWith("=\"") && plain.endsWith("\"")
                ? plain.substring(2, plain.length() - 1)
                : plain;
    Matcher parts = DECORATED.matcher(plain);
    return parts.matches() && Unicode13.endOfRun(plain, 0) == plain.length()
        ? decorated(parts, mark)
        : null;
  }

  /** With the given mark, or else with the other, where only that makes sense of the text. */
  public static @Nullable NumberText parseEither(String text, boolean decimalComma) {
    NumberText number = parse(text, decimalComma);
    return number != null || text.indexOf(decimalComma ? '.' : ',') < 0
        ? number
        : parse(text, !decimalComma);
  }

  /** 1 if only a decimal comma explains the text, -1 if only a point does, and otherwise 0. */
  public static int commaVote(String text) {
    return text.indexOf('.') < 0 && text.indexOf(',') < 0
        ? 0
        : (parse(text, true) == null ? 0 : 1) - (parse(text, false) == null ? 0 : 1);
  }

  /** Whether the two decimal marks give the text two different values. */
  public static boolean isAmbiguous(String text) {
    NumberText withPoint = parse(text, false);
    NumberText withComma = withPoint == null ? null : parse(text, true);
    return withPoint != null && withComma != null && withPoint.value != withComma.value;
  }

  /** Whether the unit is made of letters, which may as well be part of a code such as 12B. */
  public boolean hasLetters() {
    return unit.codePoints().anyMatch(Character::isLetter)
        && unit.codePoints().noneMatch(c -> Character.getType(c) == Character.CURRENCY_SYMBOL);
  }

  private static @Nullable NumberText decorated(Matcher parts, char mark) {
    String currency = Objects.toString(parts.group("currency"), "").trim();
    String opening = parts.group("before") + parts.group("after");
    String closing = Objects.toString(parts.group("close"), "") + parts.group("end");
    String signs = opening + closing;
    String digits = ungrouped(parts.group("digits"), mark);
    if (digits == null
        || !List.of("", "+", "-", "()").contains(signs)
        || (currency.length() == 3
            && currency.matches("[A-Z]{3}")
            && !Currencies.CODES.contains(currency))) {
      return null;
    }
    double value = bare(digits + Objects.toString(parts.group("exponent"), ""), mark);
    return Double.isNaN(value)
        ? null
        : new NumberText(
            signs.isEmpty() || signs.equals("+") ? value : -value,
            (currency + Objects.toString(parts.group("unit"), "")).toLowerCase(Locale.ROOT));
  }

  private static @Nullable String ungrouped(String digits, char mark) {
    int end = digits.indexOf(mark) < 0 ? digits.length() : digits.indexOf(mark);
    String whole = digits.substring(0, end).replace('.', ',').replace(' ', ',').replace('\'', ',');
    return whole.indexOf(',') < 0 || GROUPS.matcher(whole).matches()
        ? whole.replace(",", "") + digits.substring(end)
        : null;
  }

  /** NaN for anything else. Stricter than Java, which would take 3d and 0x1p3. */
  public static double bare(String text, char mark) {
    int length = text.length();
    int at = length > 0 && (text.charAt(0) == '-' || text.charAt(0) == '+') ? 1 : 0;
    long whole = 0;
    int digits = 0;
    int point = -1;
    for (; at < length; at++) {
      char c = text.charAt(at);
      if (c >= '0' && c <= '9') {
        whole = 10 * whole + (c - '0');
        digits++;
      } else if (c == mark && point < 0) {
        point = digits;
      } else {
        break;
      }
    }
    if (digits == 0 || (at < length && !isExponent(text, at))) {
      return Double.NaN;
    }
    if (at < length || digits >= POWERS_OF_TEN.length) {
      return Double.parseDouble(text.replace(mark, '.'));
    }
    // Both numbers are exact, so their quotient is rounded as parseDouble would round it.
    return (text.charAt(0) == '-' ? -1 : 1)
        * (whole / POWERS_OF_TEN[point < 0 ? 0 : digits - point]);
  }

  private static boolean isExponent(String text, int at) {
    int first = at + 1 < text.length() && "+-".indexOf(text.charAt(at + 1)) >= 0 ? at + 2 : at + 1;
    return "eE".indexOf(text.charAt(at)) >= 0
        && first < text.length()
        && text.substring(first).chars().allMatch(c -> c >= '0' && c <= '9');
  }
}
