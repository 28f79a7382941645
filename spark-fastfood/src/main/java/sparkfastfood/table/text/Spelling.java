package sparkfastfood.table.text;

import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.SavedAs;

/**
 * What a user has said of how values are written.
 *
 * @param missing further values that mean "no value"
 * @param notMissing values that are values, though they usually mean none
 * @param decimalComma null where the values decide
 * @param dayFirst null where the values decide
 */
public record Spelling(
    @SavedAs("missing") List<String> missing,
    @SavedAs("notMissing") List<String> notMissing,
    @SavedAs("decimalComma") @Nullable Boolean decimalComma,
    @SavedAs("dayFirst") @Nullable Boolean dayFirst)
    implements Serializable {
  public static final Spelling UNSAID = new Spelling(List.of(), List.of(), null, null);

  private static final Set<String> MISSING =
      Set.of(
          "", "na", "n/a", "n.a.", "<na>", "nan", "nat", "null", "(null)", "\\n", "?", ".", "-",
          "--", "---", "–", "—", "−");
  private static final Pattern SHEET_ERROR =
      Pattern.compile("#(N/A|N/V|NV|N/D|NB|[\\p{Lu}/0_¡¿ ]{3,14}[!?]|#+)|Err:\\d{3}");
  private static final Pattern INFINITY = Pattern.compile("(?i)[-+−]?(inf|infinity|∞|1\\.#inf)");

  /** Whether trimmed text holds no value. */
  public boolean isMissing(String text) {
    if (missing.contains(text)) {
      return true;
    }
    NumberText number =
        missing.isEmpty() ? null : NumberText.parseEither(text, Boolean.TRUE.equals(decimalComma));
    if (number != null && isMissing(number.value())) {
      return true;
    }
    boolean digit =
        !text.isEmpty()
            && text.charAt(text.length() - 1) >= '0'
            && text.charAt(text.length() - 1) <= '9';
    boolean usual =
        (!digit && text.length() <= 6 && MISSING.contains(text.toLowerCase(Locale.ROOT)))
            || ((text.startsWith("#") || text.startsWith("Err:"))
                && SHEET_ERROR.matcher(text).matches());
    return usual && notMissing.stream().noneMatch(text::equalsIgnoreCase);
  }

  /** Whether a number is one of the codes for no value, such as -999. */
  public boolean isMissing(double number) {
    for (String code : missing) {
      NumberText parsed = NumberText.parseEither(code, false);
      if (parsed != null && parsed.value() == number) {
        return true;
      }
    }
    return Double.isNaN(number);
  }

  /** The value as trimmed text, or null if it holds no value. */
  public @Nullable String text(@Nullable Object field) {
    String text = field == null ? "" : Texts.of(field);
    return text.isEmpty() || isMissing(text) ? null : text;
  }

  public static boolean isInfinity(String text) {
    return text.length() <= 9 && INFINITY.matcher(text).matches();
  }

  /**
   * Whether NA is a code, such as that of North America, going by the other values of its column.
   */
  public static boolean isCode(Collection<String> values) {
    List<String> others =
        values.stream().filter(text -> !UNSAID.isMissing(text)).distinct().toList();
    long codes =
        others.stream()
            .filter(text -> text.matches("[A-Z]{2,5}") && !text.matches("YES|NO|TRUE|FALSE"))
            .count();
    return codes >= 2
        && codes >= 0.8 * others.size()
        && others.stream().anyMatch(text -> text.length() == 2 && !text.equals("NO"));
  }

  public Spelling keeping(String value) {
    return missing.contains(value)
        ? this
        : new Spelling(
            missing,
            Stream.concat(notMissing.stream(), Stream.of(value)).toList(),
            decimalComma,
            dayFirst);
  }
}
