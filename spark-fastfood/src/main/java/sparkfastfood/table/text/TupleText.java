package sparkfastfood.table.text;

import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a few numbers in one value: (40.2, -73.2), [1.5, 2, 3] or POINT (4.9 52.4). */
public final class TupleText {
  private static final int LONGEST = 4000;
  private static final Pattern BRACKETS = Pattern.compile("(?i)(?:point ?)?[(\\[{](.*)[)\\]}]");
  private static final Pattern SEPARATOR = Pattern.compile(" *[,; ] *");

  private TupleText() {}

  /** Null unless the text is two or more numbers. */
  public static double @Nullable [] parse(String text) {
    String plain = text.length() > LONGEST ? "" : Texts.plain(text);
    Matcher brackets = BRACKETS.matcher(plain);
    double[] numbers =
        Stream.of(SEPARATOR.split(brackets.matches() ? brackets.group(1).trim() : plain, -1))
            .mapToDouble(part -> NumberText.bare(part, '.'))
            .toArray();
    return numbers.length > 1 && Arrays.stream(numbers).noneMatch(Double::isNaN) ? numbers : null;
  }
}
