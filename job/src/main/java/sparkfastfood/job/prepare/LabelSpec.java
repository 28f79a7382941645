package sparkfastfood.job.prepare;

import java.io.Serializable;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sparkfastfood.job.read.BadInputException;
import sparkfastfood.job.read.CellParser;

/**
 * The column to predict.
 *
 * @param classes each class as it was typed; empty for regression
 */
public record LabelSpec(String name, List<String> classes) implements Serializable {
  /** Whole numbers with up to this many different values are taken for classes. */
  private static final int FEW_VALUES = 20;

  /** What is predicted. */
  public enum Task {
    REGRESSION,
    CLASSIFICATION;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  static LabelSpec infer(
      String name,
      ColumnProfile profile,
      CellParser parser,
      @Nullable Task given,
      List<String> notes) {
    String column = BadInputException.quote(name);
    boolean numeric = profile.isMeantAsNumbers(parser);
    List<String> classes = classes(profile, parser);
    if (profile.words > 0 && numeric && given != Task.CLASSIFICATION) {
      throw profile.strayWord(name, "--task classification");
    }
    if (!numeric && given == Task.REGRESSION) {
      throw new BadInputException(
          "The label %s holds text such as %s, so it cannot be regressed on. Use --task classification, or another --label.",
          column, BadInputException.quote(profile.someWord));
    }
    if (classes.size() < 2) {
      throw new BadInputException(
          "The label %s has the single value %s in the training rows, so there is nothing to learn. Check --label.",
          column, BadInputException.quote(classes.get(0)));
    }
    boolean few =
        classes.size() == 2
            || (profile.wholeNumbers
                && classes.size() <= FEW_VALUES
                && 2L * classes.size() <= profile.present());
    Task task = given != null ? given : !numeric || few ? Task.CLASSIFICATION : Task.REGRESSION;
    if (task == Task.CLASSIFICATION && profile.hasTooManyValues()) {
      throw new BadInputException(
          "The label %s is over the limit of %d classes. Check --label and --task.",
          column, ColumnProfile.MAX_CATEGORIES);
    }
    if (given == null) {
      String evidence =
          !numeric
              ? "text"
              : few ? "only " + classes.size() + " different numbers" : "a range of numbers";
      notes.add(
          "Inferred %s, since the label %s holds %s; --task overrides."
              .formatted(task, column, evidence));
    }
    return new LabelSpec(name, task == Task.CLASSIFICATION ? classes : List.of());
  }

  /** 1, +1 and 1.0 are one class, under its commonest spelling. Numbers come in their order. */
  private static List<String> classes(ColumnProfile profile, CellParser parser) {
    Map<Object, String> spellings = new HashMap<>();
    profile.counts.entrySet().stream()
        .sorted(Map.Entry.comparingByValue())
        .forEachOrdered(cell -> spellings.put(identity(cell.getKey(), parser), cell.getKey()));
    return spellings.values().stream()
        .sorted(
            Comparator.<String>comparingDouble(parser::number)
                .thenComparing(Comparator.naturalOrder()))
        .toList();
  }

  private static Object identity(String text, CellParser parser) {
    double number = parser.number(text);
    return Double.isNaN(number) || Math.abs(number) > 1e15 ? text : (Object) (number + 0.0);
  }

  public Task task() {
    return classes.isEmpty() ? Task.REGRESSION : Task.CLASSIFICATION;
  }

  /** Turns a cell into the number that a learner takes: -1 for a class that training never saw. */
  Function<@Nullable Object, @Nullable Double> encoder(CellParser parser) {
    if (classes.isEmpty()) {
      return cell -> InputSpec.number(cell, name, parser);
    }
    Map<Object, Double> indices = new HashMap<>();
    for (int k = 0; k < classes.size(); k++) {
      indices.put(identity(classes.get(k), parser), (double) k);
    }
    return cell -> {
      String text = parser.text(cell);
      return text == null ? null : indices.getOrDefault(identity(text, parser), -1.0);
    };
  }
}
