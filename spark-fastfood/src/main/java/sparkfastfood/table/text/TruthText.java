package sparkfastfood.table.text;

import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The words for true and false. */
public final class TruthText {
  private static final List<String> TRUE = List.of("true", "yes", "t", "y", "on", "1");
  private static final List<String> FALSE = List.of("false", "no", "f", "n", "off", "0");

  private TruthText() {}

  /** Null unless the text is such a word. */
  public static @Nullable Boolean parse(String text) {
    String word = text.length() > 8 ? "" : Texts.identity(text);
    return TRUE.contains(word) ? Boolean.TRUE : FALSE.contains(word) ? Boolean.FALSE : null;
  }

  /** The word for true of the pair that the texts are, or empty if they are no such pair. */
  public static String pairOf(Collection<String> texts) {
    Set<String> words = texts.stream().limit(32).map(Texts::identity).collect(Collectors.toSet());
    return IntStream.range(0, TRUE.size())
        .filter(pair -> words.equals(Set.of(TRUE.get(pair), FALSE.get(pair))))
        .mapToObj(TRUE::get)
        .findFirst()
        .orElse("");
  }

  /** The text as that pair would have it, or unchanged if it is no word for true or false. */
  public static String respell(String text, String pair) {
    Boolean truth = parse(text);
    return truth == null ? text : truth ? pair : FALSE.get(TRUE.indexOf(pair));
  }
}
