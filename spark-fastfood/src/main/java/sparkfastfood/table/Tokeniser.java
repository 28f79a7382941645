package sparkfastfood.table;

import java.io.Serializable;
import java.text.BreakIterator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.SavedAs;
import sparkfastfood.numeric.SplitMix64;
import sparkfastfood.table.text.ListText;
import sparkfastfood.table.text.Texts;
import sparkfastfood.table.text.TypedValues;
import sparkfastfood.table.text.Unicode13;

/**
 * Splits a value of text, or a list, into hashed tokens. Saved models depend on their exact values.
 *
 * @param separator between a list's items
 * @param portable false in models before format 4, which leave characters later than Unicode 13 to
 *     the JDK, and know a whole list by its spelling
 */
public record Tokeniser(
    @SavedAs("style") Style style,
    @SavedAs("separator") String separator,
    @SavedAs(value = "portable", optional = true) boolean portable)
    implements Serializable {
  public static final Tokeniser NONE = new Tokeniser(Style.NONE, "");

  /** The characters of a value that are read. */
  public static final int LONGEST = 10_000;

  /** Set in the hash of a character n-gram, and clear in any other's. */
  public static final long GRAM = 1;

  private static final int NAME_GRAM = 4;

  /** Only so many of a name's characters give n-grams. */
  private static final int LONGEST_NAME = 100;

  private static final long[] NO_TOKENS = {};
  private static final Pattern SPACES = Pattern.compile("[\\s\\h]+");
  private static final Pattern BRACKETS = Pattern.compile("(?s)[\\[({](.*)[\\])}]");
  private static final Set<Character.UnicodeScript> UNSPACED =
      Set.of(
          Character.UnicodeScript.HAN,
          Character.UnicodeScript.HIRAGANA,
          Character.UnicodeScript.KATAKANA,
          Character.UnicodeScript.THAI,
          Character.UnicodeScript.LAO,
          Character.UnicodeScript.KHMER,
          Character.UnicodeScript.MYANMAR,
          Character.UnicodeScript.TIBETAN);

  /** What a value is split into. */
  public enum Style {
    @SavedAs("NONE")
    NONE,
    /** Words and pairs of them; in a script without spaces, characters and pairs of them. */
    @SavedAs("WORDS")
    WORDS,
    /** The same, and runs of four characters, which a name's variants share. */
    @SavedAs("NAMES")
    NAMES,
    @SavedAs("ITEMS")
    ITEMS
  }

  /** Takes a token, and for a pair of words the second too. */
  public interface TokenSink {
    void accept(long hash, String first, String second);
  }

  public Tokeniser(Style style, String separator) {
    this(style, separator, style != Style.NONE);
  }

  public boolean isActive() {
    return style != Style.NONE;
  }

  /** Returns the hashes of a value's tokens, ascending and distinct. */
  long[] tokens(@Nullable Object field) {
    if (field == null) {
      return NO_TOKENS;
    }
    LongStream.Builder found = LongStream.builder();
    split(field, (hash, first, second) -> found.add(hash));
    long[] tokens = found.build().toArray();
    Arrays.sort(tokens);
    int count = 0;
    for (int i = 0; i < tokens.length; i++) {
      if (i == 0 || tokens[i] != tokens[count - 1]) {
        tokens[count++] = tokens[i];
      }
    }
    return Arrays.copyOf(tokens, count);
  }

  public void split(Object field, TokenSink sink) {
    if (style == Style.ITEMS) {
      items(field).forEach(item -> sink.accept(Texts.hash(Texts.identity(item)) & ~GRAM, item, ""));
      return;
    }
    String text = cut(Texts.of(field));
    List<String> words = portable ? words(text) : jdkWords(Texts.plain(text));
    long before = 0;
    for (int i = 0; i < words.size(); i++) {
      long hash = Texts.hash(words.get(i));
      sink.accept(hash & ~GRAM, words.get(i), "");
      if (i > 0) {
        sink.accept(SplitMix64.hash(before, hash) & ~GRAM, words.get(i - 1), words.get(i));
      }
      before = hash;
    }
    String name = style == Style.NAMES ? " " + String.join(" ", words) + " " : "";
    for (int at = 0; at + NAME_GRAM <= Math.min(name.length(), LONGEST_NAME); at++) {
      String gram = name.substring(at, at + NAME_GRAM);
      sink.accept(Texts.hash(gram) | GRAM, gram, "");
    }
  }

  private static String cut(String text) {
    return text.length() > LONGEST ? text.substring(0, LONGEST) : text;
  }

  /**
   * Returns the text by which a whole list is a category: the same for an array and for any
   * spelling of its items.
   */
  String listText(Object value) {
    boolean asSpelled = !portable && (!TypedValues.isCollection(value) || separator.equals(","));
    return asSpelled ? Texts.of(value) : String.join(separator, items(value));
  }

  /** Returns the items of an array or a map, or of text with or without brackets and quotes. */
  List<String> items(Object value) {
    Object list = value;
    if (!TypedValues.isCollection(value)) {
      String text = Texts.of(value);
      Object json =
          !portable ? null : text.startsWith("{") ? ListText.entries(text) : ListText.items(text);
      list = json != null ? json : splitAtSeparator(text);
    }
    List<String> items = new ArrayList<>();
    for (Object item : TypedValues.items(list)) {
      String text = item == null ? "" : unquoted(Texts.trim(cut(Texts.of(item))));
      if (!text.isEmpty() && items.size() < LONGEST / 2) {
        items.add(text);
      }
    }
    return items;
  }

  private List<String> splitAtSeparator(String text) {
    Matcher brackets = BRACKETS.matcher(text);
    String inside = cut(brackets.matches() ? brackets.group(1) : text);
    List<String> pieces = new ArrayList<>();
    int from = 0;
    for (int to = inside.indexOf(separator); to >= 0; to = inside.indexOf(separator, from)) {
      pieces.add(inside.substring(from, to));
      from = to + separator.length();
    }
    pieces.add(inside.substring(from));
    return pieces;
  }

  private static String unquoted(String item) {
    int last = item.length() - 1;
    return last > 0 && item.charAt(0) == item.charAt(last) && "'\"".indexOf(item.charAt(0)) >= 0
        ? item.substring(1, last)
        : item;
  }

  /**
   * Returns the words in lower case, with emoji and the marks ! and ?, but no other punctuation.
   */
  static List<String> words(String text) {
    String plain = Texts.plain(text);
    int end = Unicode13.endOfRun(plain, 0);
    List<String> words = jdkWords(plain.substring(0, end));
    while (end < plain.length()) {
      // A later character is a word of its own: most are emoji or ideographs.
      int from = plain.offsetByCodePoints(end, 1);
      words.add(plain.substring(end, from));
      end = Unicode13.endOfRun(plain, from);
      words.addAll(jdkWords(plain.substring(from, end)));
    }
    return words;
  }

  private static List<String> jdkWords(String plain) {
    List<String> words = new ArrayList<>();
    BreakIterator boundaries = null;
    for (String run : SPACES.split(plain.toLowerCase(Locale.ROOT), -1)) {
      // The JDK is slow to find that a run of plain letters is one word.
      int end = run.endsWith(".") || run.endsWith(",") ? run.length() - 1 : run.length();
      if (isPlainWord(run, end)) {
        words.add(run.substring(0, end));
        continue;
      }
      boundaries = boundaries != null ? boundaries : BreakIterator.getWordInstance(Locale.ROOT);
      boundaries.setText(run);
      for (int from = 0, to = boundaries.next();
          to != BreakIterator.DONE;
          from = to, to = boundaries.next()) {
        addWord(run.substring(from, to), words);
      }
    }
    return words;
  }

  private static boolean isPlainWord(String run, int end) {
    for (int i = 0; i < end; i++) {
      if (run.charAt(i) < 'a' || run.charAt(i) > 'z') {
        return false;
      }
    }
    return end > 0;
  }

  private static void addWord(String piece, List<String> words) {
    int first = piece.codePointAt(0);
    if (piece.codePoints().anyMatch(Tokeniser::isUnspaced)) {
      piece.codePoints().forEach(c -> words.add(Character.toString(c)));
    } else if (piece.codePoints().anyMatch(Character::isLetterOrDigit)
        || first == '!'
        || first == '?'
        || Character.getType(first) == Character.OTHER_SYMBOL) {
      words.add(piece);
    }
  }

  private static boolean isUnspaced(int codePoint) {
    // Unicode 14 moved these two marks into the Han script.
    return codePoint > 0xDFF
        && codePoint != 0x16FE2
        && codePoint != 0x16FE3
        && UNSPACED.contains(Character.UnicodeScript.of(codePoint));
  }
}
