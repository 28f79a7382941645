package sparkfastfood.table.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads the lists and maps that JSON and Python write, such as {@code ["a, b", 'c']} and {@code
 * {"a": 1.5}}.
 */
public final class ListText {
  private static final String ITEM =
      "\\s*+(\"(?:[^\"\\\\]++|\\\\.)*+\"|'(?:[^'\\\\]++|\\\\.)*+'|[-+.\\w]++)\\s*+";
  private static final Pattern NEXT_ITEM =
      Pattern.compile("\\G" + ITEM + "(?:,|\\z)", Pattern.DOTALL);
  private static final Pattern NEXT_ENTRY =
      Pattern.compile("\\G" + ITEM + ":" + ITEM + "(?:,|\\z)", Pattern.DOTALL);
  private static final Pattern ESCAPE =
      Pattern.compile("\\\\(?:u(\\p{XDigit}{4})|(.))", Pattern.DOTALL);

  private ListText() {}

  /** Returns the items of a list in square brackets, or null if the trimmed text is none. */
  public static @Nullable List<@Nullable String> items(String text) {
    List<@Nullable String> items = new ArrayList<>();
    return scan(text, '[', ']', NEXT_ITEM, found -> items.add(unquoted(found.group(1))))
        ? items
        : null;
  }

  /**
   * Returns the entries of a flat map in braces, sorted by key, or null if the trimmed text is
   * none.
   */
  public static @Nullable Map<String, @Nullable String> entries(String text) {
    Map<String, @Nullable String> entries = new TreeMap<>();
    return scan(
            text,
            '{',
            '}',
            NEXT_ENTRY,
            found ->
                entries.put(
                    Objects.toString(unquoted(found.group(1)), ""), unquoted(found.group(2))))
        ? entries
        : null;
  }

  private static boolean scan(
      String text, char open, char close, Pattern next, Consumer<Matcher> sink) {
    if (text.length() < 2 || text.charAt(0) != open || text.charAt(text.length() - 1) != close) {
      return false;
    }
    String inside = text.substring(1, text.length() - 1).trim();
    int end = 0;
    for (Matcher found = next.matcher(inside); found.find(); end = found.end()) {
      sink.accept(found);
    }
    return end == inside.length();
  }

  private static @Nullable String unquoted(String item) {
    if (item.charAt(0) != '"' && item.charAt(0) != '\'') {
      return item.equals("null") || item.equals("None") ? null : item;
    }
    return ESCAPE
        .matcher(item.substring(1, item.length() - 1))
        .replaceAll(
            escape ->
                Matcher.quoteReplacement(
                    escape.group(1) != null
                        ? Character.toString(Integer.parseInt(escape.group(1), 16))
                        : "ntr".contains(escape.group(2)) ? " " : escape.group(2)));
  }
}
