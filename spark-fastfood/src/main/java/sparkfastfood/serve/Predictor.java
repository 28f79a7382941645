package sparkfastfood.serve;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sparkfastfood.model.TableFunction;
import sparkfastfood.model.TableModel;
import sparkfastfood.model.explain.Shapley;
import sparkfastfood.model.saved.Export;
import sparkfastfood.table.ColumnEncoder.Familiarity;
import sparkfastfood.table.ColumnType;
import sparkfastfood.table.ParsedRow;
import sparkfastfood.table.RowParser;
import sparkfastfood.table.text.Texts;

/**
 * Predicts single rows from an exported table model, with no Spark. Many threads may share one.
 *
 * <p>A row maps each column's name, in any letter case, to its value: a number, a boolean, a date
 * or time, a collection or array, or the same text as in the training file. A value that is absent
 * or null is missing. One that is unreadable or was never seen is taken as the model takes a
 * missing or a rare one, and is {@linkplain #oddCells counted}.
 */
public final class Predictor {
  /** The ends of an interval, and the prediction between them. */
  public record Interval(double prediction, double lower, double upper) {}

  /**
   * How many of a column's values were unlike training's.
   *
   * @param unseen categories that training did not have
   * @param far numbers or dates far outside the training range
   */
  public record OddCells(long missing, long unreadable, long unseen, long far) {}

  private static final List<Familiarity> COUNTED =
      List.of(Familiarity.MISSING, Familiarity.UNREADABLE, Familiarity.NEW, Familiarity.FAR);

  private final TableModel model;
  private final TableFunction function;
  private final Export.Options options;
  private final List<ColumnType> columnTypes;
  private final int[] inputs;
  private final RowReader reader;
  private final AtomicLongArray counts;

  @SuppressWarnings("ThreadLocalUsage") // Each remembers this model's recent values.
  private final ThreadLocal<RowParser> parsers;

  private @Nullable Shapley shapley;

  private Predictor(Export export) {
    this.model = export.model();
    this.function = model.function();
    this.options = export.options();
    this.columnTypes = function.columnTypes();
    this.inputs = function.inputs();
    this.reader = new RowReader(columnTypes, inputs);
    this.counts = new AtomicLongArray(columnTypes.size() * COUNTED.size());
    List<ColumnType> own = columnTypes;
    this.parsers = ThreadLocal.withInitial(() -> new RowParser(own));
  }

  /**
   * Loads what a table model's {@code export} wrote.
   *
   * @throws IllegalArgumentException if the file is truncated, damaged or newer than this library
   */
  public static Predictor load(Path file) throws IOException {
    try {
      return new Predictor(Export.read(file));
    } catch (NoClassDefFoundError absent) {
      throw new IllegalArgumentException(
          "The export "
              + file
              + " needs "
              + absent.getMessage()
              + ". For the projections dct and fourier, add JTransforms 3.1 to the class path.",
          absent);
    }
  }

  /** The columns that the model looks at. */
  public List<String> columns() {
    return IntStream.of(inputs).mapToObj(c -> columnTypes.get(c).name()).toList();
  }

  /** Each class as it was typed; empty for a regression. */
  public List<String> classes() {
    return model.label().classes();
  }

  /**
   * A regression's mean. For a classifier, the class if those are numbers, and otherwise its
   * position in {@link #classes}.
   */
  public double predict(Map<String, ?> row) {
    double[] prediction = function.predict(parse(row));
    if (classes().isEmpty()) {
      return prediction[0];
    }
    int chosen = model.classify(prediction, options.threshold());
    ColumnType label = model.label().columnType();
    return label.kind() == ColumnType.Kind.NUMBER ? label.number(classes().get(chosen)) : chosen;
  }

  /** The likeliest class, or as the model's threshold has it. */
  public String classify(Map<String, ?> row) {
    requireClasses(true);
    return classes().get(model.classify(function.predict(parse(row)), options.threshold()));
  }

  /** By class, in the order of {@link #classes}. */
  public Map<String, Double> probabilities(Map<String, ?> row) {
    requireClasses(true);
    double[] chances = function.predict(parse(row));
    Map<String, Double> byClass = new LinkedHashMap<>();
    IntStream.range(0, chances.length).forEach(k -> byClass.put(classes().get(k), chances[k]));
    return byClass;
  }

  /** At the coverage that the model had when it was exported. */
  public Interval interval(Map<String, ?> row) {
    return interval(row, options.coverage());
  }

  /** The interval that should hold the given share of labels. */
  public Interval interval(Map<String, ?> row, double coverage) {
    requireClasses(false);
    if (!(coverage > 0 && coverage < 1)) {
      throw new IllegalArgumentException(
          "The coverage is " + coverage + ". Give a share between 0 and 1.");
    }
    TableFunction.Estimate found = function.estimate(parse(row), coverage);
    return new Interval(found.prediction(), found.lower(), found.upper());
  }

  /**
   * Each column's part in the prediction. With the base value they add up to it on the link's
   * scale: the mean or its logarithm, the log odds of the positive class of two, or those of the
   * likeliest of more. It costs about 32 predictions for each column.
   */
  public Map<String, Double> contributions(Map<String, ?> row) {
    return shapley().contributions(parse(row));
  }

  /** What contributions are measured from, in a regression or with two classes. */
  public double baseValue() {
    if (classes().size() > 2) {
      throw new IllegalStateException(
          "Each of the model's classes has its own base value. Call baseValue(class).");
    }
    return shapley().baseValue(classes().isEmpty() ? 0 : model.positiveClass());
  }

  /** The same for rows whose likeliest class is the given one. */
  public double baseValue(String name) {
    if (!classes().contains(name)) {
      throw new IllegalArgumentException(
          "The model has no class " + Texts.quote(name) + ". Give one of classes().");
    }
    return shapley().baseValue(classes().indexOf(name));
  }

  /** For each column, over all the rows so far. */
  public Map<String, OddCells> oddCells() {
    Map<String, OddCells> byColumn = new LinkedHashMap<>();
    for (int c : inputs) {
      int at = c * COUNTED.size();
      byColumn.put(
          columnTypes.get(c).name(),
          new OddCells(counts.get(at), counts.get(at + 1), counts.get(at + 2), counts.get(at + 3)));
    }
    return byColumn;
  }

  private synchronized Shapley shapley() {
    shapley = shapley != null ? shapley : new Shapley(model);
    return shapley;
  }

  private void requireClasses(boolean wanted) {
    if (classes().isEmpty() == wanted) {
      throw new IllegalStateException(
          wanted
              ? "This model is a regression. Call predict or interval."
              : "This model is a classifier. Call classify or probabilities.");
    }
  }

  private ParsedRow parse(Map<String, ?> row) {
    @Nullable Object[] fields = reader.read(row);
    ParsedRow parsed = parsers.get().parse(fields);
    for (int c : inputs) {
      int odd = COUNTED.indexOf(function.encoder().familiarity(parsed, c, fields[c]));
      if (odd >= 0) {
        counts.incrementAndGet(c * COUNTED.size() + odd);
      }
    }
    return parsed;
  }
}
