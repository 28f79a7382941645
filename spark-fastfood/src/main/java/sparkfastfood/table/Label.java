package sparkfastfood.table;

import java.io.Serializable;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.SavedAs;
import sparkfastfood.table.text.Moment;
import sparkfastfood.table.text.NumberText;
import sparkfastfood.table.text.Spelling;
import sparkfastfood.table.text.Texts;
import sparkfastfood.table.text.TruthText;

/**
 * The column to predict.
 *
 * @param classes each class as it was typed; empty for regression
 * @param exact whether classes that differ only in letter case are apart
 * @param example a typical value
 */
public record Label(
    @SavedAs("reading") ColumnType columnType,
    @SavedAs("classes") List<String> classes,
    @SavedAs("exact") boolean exact,
    @SavedAs("example") String example)
    implements Serializable {
  /** Whole numbers with up to this many different values are taken for classes. */
  public static final int FEW_VALUES = 20;

  /** The limit of every classifier. */
  public static final int MAX_CLASSES = 10_000;

  /** A double, however it is printed, needs no more significant digits than this. */
  private static final int DOUBLE_DIGITS = 17;

  /** What {@link #encoder} gives for a class that training never saw. */
  public static final int UNKNOWN = -1;

  /** The one rule by which numbers are taken for classes. */
  public static boolean areFewAndWhole(double[] numbers) {
    return Arrays.stream(numbers).allMatch(number -> number == Math.rint(number))
        && Arrays.stream(numbers)
                .map(number -> number + 0.0)
                .distinct()
                .limit(FEW_VALUES + 1)
                .count()
            <= FEW_VALUES;
  }

  /** The refusal of a refit on rows of a class that the model lacks. */
  public static IllegalArgumentException newClass(String name) {
    return new IllegalArgumentException(
        "The label holds the class %s, which the model does not have, and a refit cannot add one. Fit a new model, or leave those rows out."
            .formatted(name));
  }

  public boolean holdsClasses() {
    return !classes.isEmpty();
  }

  public Label respelled(Spelling said) {
    return new Label(columnType.respelled(said), classes, exact, example);
  }

  /** 1, +1 and 1.0 are one class, as are Yes and YES unless the labels are exact. */
  static String identity(String text, ColumnType columnType, boolean exact) {
    NumberText number =
        NumberText.parseEither(text, Boolean.TRUE.equals(columnType.spelling().decimalComma()));
    return number != null
            && !number.hasLetters()
            && Math.abs(number.value()) <= 1e15
            && !isFinerThanDouble(text)
        ? Double.toString(number.value() + 0.0)
        : exact ? text : Texts.identity(text);
  }

  /**
   * Returns a function from a value to its number or its class's position, or NaN if it is missing.
   */
  public ToDoubleFunction<@Nullable Object> encoder() {
    if (classes.isEmpty()) {
      return field -> {
        double number = columnType.number(field);
        // A label in another unit than the commonest is still a label.
        NumberText decorated =
            Double.isNaN(number) && columnType.spelling().text(field) != null
                ? NumberText.parseEither(
                    Texts.of(field), Boolean.TRUE.equals(columnType.spelling().decimalComma()))
                : null;
        double value = decorated == null ? number : decorated.value();
        return Double.isFinite(value) ? value : Double.NaN;
      };
    }
    Map<String, Integer> byText = new HashMap<>();
    Map<String, Integer> byIdentity = new HashMap<>();
    for (int k = 0; k < classes.size(); k++) {
      byText.put(classes.get(k), k);
      byIdentity.putIfAbsent(identity(classes.get(k), columnType, false), k);
    }
    boolean numbers = classes.stream().allMatch(text -> Double.isFinite(columnType.number(text)));
    String pair = TruthText.pairOf(classes);
    return field -> {
      String text = field == null ? "" : Texts.of(field);
      Integer found =
          byText.containsKey(text)
              ? byText.get(text)
              : byIdentity.get(
                  identity(
                      pair.isEmpty() ? text : TruthText.respell(text, pair), columnType, false));
      if (found == null
          && field instanceof Instant instant
          && Moment.ofTyped(instant, ZoneOffset.UTC) != null) {
        // Models before format 4 named such a class as a java.sql.Timestamp prints.
        found = byText.get(java.sql.Timestamp.from(instant).toString());
      }
      return found != null
          ? found
          : columnType.spelling().text(text) == null || (numbers && Spelling.isInfinity(text))
              ? Double.NaN
              : UNKNOWN;
    };
  }

  /**
   * Returns the positive class: of two, the one that means yes or else the rarer; of more, the
   * commonest.
   */
  public int positiveClass(double[] shares) {
    if (classes.size() != 2) {
      return IntStream.range(0, shares.length)
          .boxed()
          .max(Comparator.comparingDouble(k -> shares[k]))
          .orElse(0);
    }
    if (classes.stream().allMatch(text -> Double.isFinite(columnType.number(text)))) {
      return 1;
    }
    return IntStream.of(1, 0)
        .filter(
            k ->
                Boolean.TRUE.equals(TruthText.parse(classes.get(k)))
                    || Set.of("+", "positive").contains(Texts.identity(classes.get(k))))
        .findFirst()
        .orElse(shares[0] < shares[1] ? 0 : 1);
  }

  private static boolean isFinerThanDouble(String text) {
    return text.length() > DOUBLE_DIGITS
        && text.matches("-?\\d{1,40}\\.\\d{1,40}")
        && new BigDecimal(text).stripTrailingZeros().precision() > DOUBLE_DIGITS;
  }
}
