package sparkfastfood.table.text;

import java.util.Arrays;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.InputRow;

/**
 * Reads a vector that was written as text: (40.2, -73.2), POINT (4.9 52.4), a JSON array, or what
 * NumPy, PyTorch, Spark and LIBSVM print.
 */
public final class TupleText {
  private static final String BRACKETS = "()[]{}";

  /** What programs write before a bracket. */
  private static final Pattern WRAPPER =
      Pattern.compile(
          "(?i)point|(np\\.)?array|tensor|(dense)?vector|list|(np\\.)?(float|u?int)\\d+");

  private static final Pattern NO_NUMBER = Pattern.compile("(?i)nan|null|none|[-+]?inf(inity)?");
  private static final Pattern ELLIPSIS =
      Pattern.compile("(?<=[\\s,])(\\.\\.\\.|…)(?=[\\s,\\]]|$)");
  private static final Pattern SPARK_SPARSE =
      Pattern.compile("\\( ?(\\d{1,9}), ?(\\[[^\\]]*+\\]), ?(\\[[^\\]]*+\\]) ?\\)");

  private TupleText() {}

  /**
   * Returns the numbers, with NaN for any that is missing or infinite; or null if the text holds
   * anything else.
   */
  public static double @Nullable [] parse(String text) {
    String plain = Texts.plain(text);
    DoubleStream.Builder numbers = DoubleStream.builder();
    boolean awaitsNumber = true;
    for (int at = 0; at < plain.length(); ) {
      int end = at;
      while (end < plain.length() && !isPunctuation(plain.charAt(end))) {
        end++;
      }
      if (end == at) {
        char mark = plain.charAt(at++);
        if (mark == ',' || mark == ';') {
          if (awaitsNumber) {
            return null; // An empty place would shift all that follow it.
          }
          awaitsNumber = true;
        }
        continue;
      }
      String word = plain.substring(at, end);
      double number = NumberText.bare(word, '.');
      if (!Double.isNaN(number) || NO_NUMBER.matcher(word).matches()) {
        numbers.add(number);
        awaitsNumber = false;
      } else if (!word.startsWith("dtype=")
          && !(WRAPPER.matcher(word).matches()
              && (plain.startsWith("(", end) || plain.startsWith(" (", end)))) {
        return null;
      }
      at = end;
    }
    double[] found = numbers.build().toArray();
    return found.length > 0 ? found : null;
  }

  private static boolean isPunctuation(char c) {
    return c == ' ' || c == ',' || c == ';' || c == '"' || BRACKETS.indexOf(c) >= 0;
  }

  /** As {@link #parse}, but also takes Spark's sparse form, {@code (size,[indices],[values])}. */
  public static @Nullable InputRow vector(String text) {
    Matcher sparse = SPARK_SPARSE.matcher(Texts.trim(text));
    if (sparse.matches()) {
      return sparse(
          Integer.parseInt(sparse.group(1)),
          Objects.requireNonNullElse(parse(sparse.group(2)), new double[0]),
          Objects.requireNonNullElse(parse(sparse.group(3)), new double[0]));
    }
    double[] numbers = parse(text);
    return numbers == null ? null : InputRow.dense(numbers);
  }

  /**
   * Reads LIBSVM's {@code 8:1 3301:0.5}, whose indices count from the given one. Returns null for
   * any other text.
   */
  public static @Nullable InputRow libsvm(String text, int width, int firstIndex) {
    String[] pairs = Texts.plain(text).split(" ", -1);
    double[] indices = new double[pairs.length];
    double[] values = new double[pairs.length];
    for (int k = 0; k < pairs.length; k++) {
      int colon = pairs[k].indexOf(':');
      values[k] = colon < 0 ? Double.NaN : NumberText.bare(pairs[k].substring(colon + 1), '.');
      if (Double.isNaN(values[k])) {
        return null;
      }
      indices[k] = NumberText.bare(pairs[k].substring(0, colon), '.') - firstIndex;
    }
    return sparse(width, indices, values);
  }

  /**
   * Returns the vector, or null unless the indices, in any order, are distinct whole numbers from 0
   * to below the width.
   */
  public static @Nullable InputRow sparse(int width, double[] indices, double[] values) {
    if (indices.length != values.length) {
      return null;
    }
    long[] order = new long[indices.length];
    for (int k = 0; k < order.length; k++) {
      if (!(indices[k] >= 0 && indices[k] < width && indices[k] == Math.rint(indices[k]))) {
        return null;
      }
      order[k] = (long) indices[k] << 32 | k;
    }
    Arrays.sort(order);
    int[] sorted = new int[order.length];
    double[] moved = new double[order.length];
    for (int k = 0; k < order.length; k++) {
      sorted[k] = (int) (order[k] >> 32);
      moved[k] = values[(int) order[k]];
      if (k > 0 && sorted[k] == sorted[k - 1]) {
        return null;
      }
    }
    return new InputRow(width, sorted, moved);
  }

  /**
   * Whether the text is a vector that was printed with an ellipsis in place of most of its numbers.
   */
  public static boolean isElided(String text) {
    Matcher ellipsis = ELLIPSIS.matcher(text);
    if (!ellipsis.find()) {
      return false;
    }
    double[] shown = parse(ellipsis.replaceAll("0"));
    return shown != null && shown.length > 2;
  }
}
