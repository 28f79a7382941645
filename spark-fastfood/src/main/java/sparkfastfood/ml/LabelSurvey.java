package sparkfastfood.ml;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import sparkfastfood.ml.rows.SparkTypes;
import sparkfastfood.ml.rows.TreeAggregator;
import sparkfastfood.table.ColumnType;
import sparkfastfood.table.Label;
import sparkfastfood.table.LabelCensus;
import sparkfastfood.table.Note;

/**
 * What a label holds, by the rule that the table estimators go by. It tells a program which of them
 * to use.
 *
 * @serial exclude
 */
@SuppressWarnings("InvalidBlockTag") // Javadoc crashes on the fields' types without it.
public final class LabelSurvey implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Counts start at 0 or 1, and fall off over at least this many values. */
  private static final int LEAST_COUNTS = 4;

  private final Label label;
  private final String evidence;
  private final List<Note> notes;
  private final double[] shares;
  private final boolean resemblesClasses;

  private LabelSurvey(LabelCensus.InferredLabel verdict, LabelCensus census) {
    this.label = verdict.label();
    this.evidence = verdict.evidence();
    this.notes = verdict.notes();
    this.shares = census.shares(label);
    this.resemblesClasses = census.resemblesClasses(label);
  }

  /**
   * Takes one pass over the label's values.
   *
   * @param stage gives the label's name and spelling
   * @param holdsClasses null to let the values decide
   */
  public static LabelSurvey of(
      JavaRDD<?> fields, TableClassifierParams stage, @Nullable Boolean holdsClasses) {
    LabelCensus census =
        new TreeAggregator(stage.getAggregationDepth())
            .aggregate(
                fields,
                new LabelCensus(),
                (sum, field) -> sum.add(SparkTypes.typed(field)),
                LabelCensus::merge);
    LabelCensus.InferredLabel verdict =
        census.read(
            stage.getLabelCol(),
            ColumnSpecs.spelling(stage),
            holdsClasses == null
                ? LabelCensus.Goal.EITHER
                : holdsClasses ? LabelCensus.Goal.CLASSES : LabelCensus.Goal.NUMBERS,
            stage.getExactLabels());
    return new LabelSurvey(verdict, census);
  }

  Label label() {
    return label;
  }

  double[] shares() {
    return shares;
  }

  /** Each as it was typed; empty for numbers. */
  public List<String> classes() {
    return label.classes();
  }

  /**
   * Its position: of two classes the one that says yes or else the rarer, and of more the
   * commonest.
   */
  public int positiveClass() {
    return label.positiveClass(shares);
  }

  /** What in the values decided between classes and numbers, such as "a range of numbers". */
  public String evidence() {
    return evidence;
  }

  public List<TableNote> notes() {
    return notes.stream().map(TableNote::of).toList();
  }

  /**
   * A typical value, if the label holds lengths of time as text; those are predicted in seconds.
   */
  public Optional<String> duration() {
    return Optional.of(label.example())
        .filter(text -> label.columnType().form() == ColumnType.Form.DURATION);
  }

  /** Whether the classes are whole numbers from 0 or 1 that grow ever rarer towards the largest. */
  public boolean resemblesCounts() {
    double[] numbers = label.classes().stream().mapToDouble(label.columnType()::number).toArray();
    int last = numbers.length - 1;
    return numbers.length >= LEAST_COUNTS
        && Label.areFewAndWhole(numbers)
        && (numbers[0] == 0 || numbers[0] == 1)
        && numbers[2] == numbers[0] + 2
        && shares[last] < shares[0]
        && shares[last] < StatUtils.max(shares) / 10
        && shares[last - 1] < StatUtils.max(shares) / 3;
  }

  /**
   * Turns a value into a number or a class's position: NaN if it holds no label, and -1 for a class
   * that was not seen.
   */
  public ToDoubleFunction<@Nullable Object> encoder() {
    ToDoubleFunction<@Nullable Object> encoder = label.encoder();
    return field -> encoder.applyAsDouble(SparkTypes.typed(field));
  }

  /** Whether the label is regressed on, but looks like numbered classes. */
  public boolean resemblesClasses() {
    return resemblesClasses;
  }
}
