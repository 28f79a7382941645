package sparkfastfood.job.prepare;

import java.io.Serializable;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import sparkfastfood.job.read.BadInputException;
import sparkfastfood.job.read.CellParser;
import sparkfastfood.job.read.Table;
import sparkfastfood.table.Reading;
import sparkfastfood.table.Recogniser;
import sparkfastfood.table.text.Spelling;
import sparkfastfood.table.text.Texts;

/**
 * The column to predict.
 *
 * @param classes each class as it was typed; empty for regression
 */
public record LabelSpec(String name, List<String> classes) implements Serializable {
  /** Whole numbers with up to this many different values are taken for classes. */
  private static final int FEW_VALUES = 20;

  private static final int MAX_CLASSES = 1000;

  /** What is predicted. */
  public enum Task {
    REGRESSION,
    CLASSIFICATION;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * Decides the task and the classes.
   *
   * @param exact whether labels that differ only in letter case are different classes
   */
  public static LabelSpec infer(
      Table table,
      int column,
      Survey survey,
      @Nullable Task given,
      boolean exact,
      List<String> notes) {
    String name = table.names().get(column);
    String quoted = BadInputException.quote(name);
    Map<String, Double> counts = survey.labelCounts();
    Recogniser recogniser =
        new Recogniser(name, table.dialect().parser().spelling(), ZoneOffset.UTC, counts);
    Reading reading =
        given == Task.REGRESSION ? recogniser.asNumber() : recogniser.numberOrCategory();
    boolean numeric = reading.kind() == Reading.Kind.NUMBER;
    boolean hadNa = counts.containsKey("NA");
    counts.keySet().removeIf(reading.spelling()::isMissing);
    double present = counts.values().stream().mapToDouble(Double::doubleValue).sum();
    if (present < 2) {
      throw new BadInputException(
          "%s has %d usable row(s) with a label to train on. Give it more.",
          table.name(), (long) present);
    }
    if (numeric && given != Task.CLASSIFICATION) {
      dropWords(counts, reading, present, notes);
    }
    List<String> classes = classes(counts, reading, exact || isAlphabet(counts.keySet()));
    if (classes.size() < 2) {
      throw new BadInputException(
          "The label %s has the single value %s, so there is nothing to learn. Check --label.",
          quoted, BadInputException.quote(classes.get(0)));
    }
    boolean few =
        classes.size() == 2
            || (classes.size() <= FEW_VALUES
                && 2L * classes.size() <= present
                && classes.stream()
                    .mapToDouble(reading::number)
                    .allMatch(number -> number == Math.rint(number)));
    Task task = given != null ? given : !numeric || few ? Task.CLASSIFICATION : Task.REGRESSION;
    if (task == Task.CLASSIFICATION && classes.size() > MAX_CLASSES) {
      throw new BadInputException(
          "The label %s is over the limit of %d classes. Check --label and --task.",
          quoted, MAX_CLASSES);
    }
    if (given == null) {
      String evidence =
          !numeric
              ? reading.reason().startsWith("since it holds ")
                  ? reading.reason().substring("since it holds ".length())
                  : "text"
              : few ? "only " + classes.size() + " different numbers" : "a range of numbers";
      notes.add(
          "Inferred %s, since the label %s holds %s; --task overrides."
              .formatted(task, quoted, evidence));
    }
    if (hadNa && !numeric) {
      notes.add(
          classes.contains("NA")
              ? "Took the label 'NA' for a class; --missing NA overrides."
              : "Took the label 'NA' for a missing one, so its rows are skipped; if it is a class, pass --not-missing NA.");
    }
    if (!numeric && classes.size() < counts.size()) {
      notes.add(
          "Read %d spellings of the label as %d classes; --exact-labels keeps letter case apart."
              .formatted(counts.size(), classes.size()));
    }
    return new LabelSpec(name, task == Task.CLASSIFICATION ? classes : List.of());
  }

  private static void dropWords(
      Map<String, Double> counts, Reading reading, double present, List<String> notes) {
    List<String> words =
        counts.keySet().stream()
            .filter(text -> !Double.isFinite(reading.number(text)))
            .sorted()
            .toList();
    if (words.isEmpty()) {
      return;
    }
    String label = BadInputException.quote(reading.name());
    String example = BadInputException.quote(words.get(0));
    if (words.stream().mapToDouble(counts::get).sum() > present / 10) {
      throw new BadInputException(
          "The label %s holds text such as %s, so it cannot be regressed on. Use --task classification, or --missing %s, or another --label.",
          label, example, example);
    }
    notes.add("Skipped the rows whose label is no finite number, such as %s.".formatted(example));
    words.forEach(counts::remove);
  }

  /** In a table of letters, a and A are what is to be told apart. */
  private static boolean isAlphabet(Set<String> labels) {
    return labels.size() > FEW_VALUES && labels.stream().allMatch(label -> label.length() == 1);
  }

  /**
   * 1, +1 and 1.0 are one class, as are Yes and YES, under its commonest spelling. Numbers come in
   * their order.
   */
  private static List<String> classes(Map<String, Double> counts, Reading reading, boolean exact) {
    Map<String, String> spellings = new HashMap<>();
    counts.entrySet().stream()
        .sorted(
            Map.Entry.<String, Double>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
        .forEachOrdered(
            cell -> spellings.put(identity(cell.getKey(), reading::number, exact), cell.getKey()));
    return spellings.values().stream()
        .sorted(
            Comparator.<String>comparingDouble(reading::number)
                .thenComparing(Texts::identity)
                .thenComparing(Comparator.naturalOrder()))
        .toList();
  }

  private static String identity(String text, ToDoubleFunction<String> numbers, boolean exact) {
    double number = CellParser.resemblesNumber(text) ? numbers.applyAsDouble(text) : Double.NaN;
    return Math.abs(number) <= 1e15
        ? Double.toString(number + 0.0)
        : exact ? text : Texts.identity(text);
  }

  public Task task() {
    return classes.isEmpty() ? Task.REGRESSION : Task.CLASSIFICATION;
  }

  /**
   * Turns a cell into the number that a learner takes: NaN for no label, and -1 for a class that
   * training never saw.
   */
  public ToDoubleFunction<@Nullable Object> encoder(CellParser parser) {
    if (classes.isEmpty()) {
      return parser::number;
    }
    Map<String, Integer> byText = new HashMap<>();
    Map<String, Integer> byIdentity = new HashMap<>();
    for (int k = 0; k < classes.size(); k++) {
      byText.put(classes.get(k), k);
      byIdentity.putIfAbsent(identity(classes.get(k), parser::number, false), k);
    }
    boolean numbers = classes.stream().allMatch(CellParser::resemblesNumber);
    return cell -> {
      String text = cell == null ? "" : Texts.trim(cell.toString());
      Integer found =
          byText.containsKey(text)
              ? byText.get(text)
              : byIdentity.get(identity(text, parser::number, false));
      return found != null
          ? found
          : parser.text(text) == null || (numbers && Spelling.isInfinity(text)) ? Double.NaN : -1;
    };
  }
}
