package sparkfastfood.table;

import java.io.Serializable;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.HashSample;
import sparkfastfood.numeric.ParamException;
import sparkfastfood.table.text.Spelling;
import sparkfastfood.table.text.Texts;

/**
 * Counts the distinct values of the label, or a sample of them if there are many thousands, and
 * decides from them whether it holds classes or numbers. Tasks each build one, and those are
 * merged.
 */
public final class LabelCensus implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Room for the most classes, and for further spellings of them. */
  private static final int MAX_TEXTS = 1 << 14;

  /** So many values are enough to show how numbers are spelt. */
  private static final int NUMBER_TEXTS = 1 << 12;

  /** Numbered classes have this many rows each on average, at least. */
  private static final int ROWS_OF_CLASS = 3;

  private static final Pattern CLASS_NAME =
      Pattern.compile("(?i).*(class|label|categor|cluster|type|code).*");

  /** What the label is to be taken for. */
  public enum Goal {
    NUMBERS,
    CLASSES,
    EITHER
  }

  /**
   * How the label is read, and why.
   *
   * @param evidence what in the values decided between classes and numbers, for a message
   */
  public record InferredLabel(Label label, String evidence, List<Note> notes) {}

  private final HashSample<String> texts =
      new HashSample<String>(MAX_TEXTS, Long.MAX_VALUE).comparing(String::equals);

  public LabelCensus add(@Nullable Object field) {
    String text = field == null ? "" : Texts.of(field);
    if (!text.isEmpty()) {
      texts.add(Texts.hash(text) >>> 1, text, 1, 1);
    }
    return this;
  }

  public LabelCensus merge(LabelCensus other) {
    texts.merge(other.texts);
    return this;
  }

  /** Returns each class's share of the rows. */
  public double[] shares(Label label) {
    double[] counts = new double[label.classes().size()];
    ToDoubleFunction<@Nullable Object> encoder = label.encoder();
    for (HashSample.Held<String> held : texts.items()) {
      double found = encoder.applyAsDouble(held.item());
      if (label.holdsClasses() && found >= 0) {
        counts[(int) found] += held.weight();
      }
    }
    return label.holdsClasses() ? MathArrays.normalizeArray(counts, 1) : counts;
  }

  /** Refuses a class that a model has no output for. */
  public void requireKnown(Label label) {
    ToDoubleFunction<@Nullable Object> encoder = label.encoder();
    for (HashSample.Held<String> held : texts.items()) {
      if (label.holdsClasses() && encoder.applyAsDouble(held.item()) == Label.UNKNOWN) {
        throw Label.newClass(Texts.quote(held.item()));
      }
    }
  }

  /** Decides whether the label holds classes, and which. */
  public InferredLabel read(String name, Spelling spelling, Goal goal, boolean exactly) {
    InferredLabel inferred =
        read(name, spelling, goal, exactly, goal == Goal.CLASSES ? MAX_TEXTS : NUMBER_TEXTS);
    return goal == Goal.EITHER && inferred.label.holdsClasses() && texts.distinct() > NUMBER_TEXTS
        ? read(name, spelling, Goal.CLASSES, exactly)
        : inferred;
  }

  /**
   * Whether a label that is regressed on looks like numbered classes. Its whole numbers must
   * repeat. It must also be named like a class, or run from 0 or 1 without gaps and be as common at
   * both ends as in the middle.
   */
  public boolean resemblesClasses(Label label) {
    ToDoubleFunction<@Nullable Object> encoder = label.encoder();
    List<HashSample.Held<String>> held = texts.items();
    Histogram numbers =
        Histogram.of(
            held.size(), i -> encoder.applyAsDouble(held.get(i).item()), i -> held.get(i).weight());
    int size = numbers.size();
    if (label.holdsClasses()
        || size <= Label.FEW_VALUES
        || !texts.isComplete()
        || numbers.total() < ROWS_OF_CLASS * size
        || Arrays.stream(numbers.values()).anyMatch(number -> number != Math.rint(number))) {
      return false;
    }
    String name = label.columnType().name();
    if (CLASS_NAME.matcher(name).matches() || SchemaInference.namesIdentifier(name)) {
      return true;
    }
    int tenth = size / 10;
    double ends =
        Math.min(
            Arrays.stream(numbers.counts(), 0, tenth).sum(),
            Arrays.stream(numbers.counts(), size - tenth, size).sum());
    return (numbers.values()[0] == 0 || numbers.values()[0] == 1)
        && numbers.values()[size - 1] <= 1.05 * size
        && ends / tenth >= 0.6 * numbers.total() / size;
  }

  private InferredLabel read(
      String name, Spelling spelling, Goal goal, boolean exactly, int mostTexts) {
    String quoted = Texts.quote(name);
    Map<String, Double> counts = new HashMap<>();
    texts.items().stream().limit(mostTexts).forEach(held -> counts.put(held.item(), held.weight()));
    TypeDetector detector = new TypeDetector(name, spelling, ZoneOffset.UTC, counts);
    ColumnType duration = goal == Goal.CLASSES ? null : detector.asDuration();
    ColumnType columnType =
        duration != null
            ? duration
            : goal == Goal.NUMBERS ? detector.asNumber() : detector.numberOrCategory();
    boolean numeric = columnType.kind() == ColumnType.Kind.NUMBER;
    boolean hadNa = counts.containsKey("NA");
    counts.keySet().removeIf(columnType.spelling()::isMissing);
    double present = counts.values().stream().mapToDouble(Double::doubleValue).sum();
    if (present < 2) {
      throw new IllegalArgumentException(
          "The data set is empty, or nearly: it has %d usable row(s) with a label in %s. Give it more."
              .formatted((long) present, quoted));
    }
    List<Note> notes = new ArrayList<>();
    if (numeric && goal != Goal.CLASSES) {
      dropWords(counts, columnType, present, notes);
    }
    // In a table of letters, a and A are what is to be told apart.
    boolean exact =
        exactly
            || (counts.size() > Label.FEW_VALUES
                && counts.keySet().stream().allMatch(text -> text.length() == 1));
    List<String> classes = classes(counts, columnType, exact);
    if (classes.size() < 2) {
      throw new ParamException(
          "The label %s has the single value %s, so there is nothing to learn. Check labelCol."
              .formatted(quoted, Texts.quote(classes.get(0))),
          "labelCol");
    }
    boolean few =
        classes.size() == 2
            || (2L * classes.size() <= present
                && Label.areFewAndWhole(
                    classes.stream().mapToDouble(columnType::number).toArray()));
    boolean holdsClasses = goal == Goal.EITHER ? !numeric || few : goal == Goal.CLASSES;
    if (holdsClasses && (classes.size() > Label.MAX_CLASSES || !texts.isComplete())) {
      throw new ParamException(
          "The label %s is over the limit of %d classes. Check labelCol, or regress on it."
              .formatted(quoted, Label.MAX_CLASSES),
          "labelCol");
    }
    if (hadNa && !numeric) {
      notes.add(
          classes.contains("NA")
              ? Note.of("Took the label 'NA' for a class.")
                  .to("skip its rows", "missingValues", "NA")
              : Note.of("Took the label 'NA' for a missing one, so its rows are skipped.")
                  .to("make it a class", "notMissingValues", "NA"));
    }
    if (!numeric && classes.size() < counts.size()) {
      notes.add(
          Note.of(
                  "Read %d spellings of the label as %d classes."
                      .formatted(counts.size(), classes.size()))
              .to("keep letter case apart", "exactLabels", "true"));
    }
    String word = numeric || columnType.reason().isEmpty() ? "" : detector.firstWord();
    String evidence =
        !numeric
            ? word.isEmpty() ? "text" : "values such as " + Texts.quote(word)
            : few
                ? "only " + classes.size() + " different numbers"
                : duration != null ? "lengths of time" : "a range of numbers";
    ColumnType plain = numeric ? columnType : columnType.in(ColumnType.Form.PLAIN, "");
    return new InferredLabel(
        new Label(
            plain, holdsClasses ? classes : List.of(), exact, classes.get(classes.size() / 2)),
        evidence,
        notes);
  }

  private static void dropWords(
      Map<String, Double> counts, ColumnType columnType, double present, List<Note> notes) {
    List<String> words =
        counts.keySet().stream()
            .filter(text -> !Double.isFinite(columnType.number(text)))
            .sorted()
            .toList();
    if (words.isEmpty()) {
      return;
    }
    String example = Texts.quote(words.get(0));
    if (words.stream().mapToDouble(counts::get).sum() > present / 10) {
      throw new ParamException(
          "The label %s holds text such as %s, so it cannot be regressed on. Classify it, or set missingValues or another labelCol."
              .formatted(Texts.quote(columnType.name()), example),
          "labelCol",
          "missingValues");
    }
    notes.add(
        Note.of(
            "Skipped the rows whose label is no finite number, such as %s.".formatted(example)));
    words.forEach(counts::remove);
  }

  /** Returns the classes, each in its commonest spelling. Numbers are in ascending order. */
  private static List<String> classes(
      Map<String, Double> counts, ColumnType columnType, boolean exact) {
    Map<String, String> spellings = new HashMap<>();
    counts.entrySet().stream()
        .sorted(
            Map.Entry.<String, Double>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
        .forEachOrdered(
            field ->
                spellings.put(Label.identity(field.getKey(), columnType, exact), field.getKey()));
    Map<String, Double> numbers =
        spellings.values().stream().collect(Collectors.toMap(text -> text, columnType::number));
    return spellings.values().stream()
        .sorted(
            Comparator.<String, Double>comparing(numbers::get)
                .thenComparing(Texts::identity)
                .thenComparing(Comparator.naturalOrder()))
        .toList();
  }
}
