package sparkfastfood.serve;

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

/** Serves a table's model, and counts the values that are unlike training's. */
final class ServedTable implements ServedModel {
  private static final List<Familiarity> COUNTED =
      List.of(Familiarity.MISSING, Familiarity.UNREADABLE, Familiarity.NEW, Familiarity.FAR);

  private final TableModel model;
  private final TableFunction function;
  private final Export.Options options;
  private final List<ColumnType> columnTypes;
  private final int[] inputs;
  private final RowReader reader;
  private final AtomicLongArray counts;

  @SuppressWarnings("ThreadLocalUsage") // Each parser caches values that this model has read.
  private final ThreadLocal<RowParser> parsers;

  private @Nullable Shapley shapley;

  ServedTable(TableModel model, Export.Options options) {
    this.model = model;
    this.function = model.function();
    this.options = options;
    this.columnTypes = function.columnTypes();
    this.inputs = function.inputs();
    this.reader = new RowReader(columnTypes, inputs);
    this.counts = new AtomicLongArray(columnTypes.size() * COUNTED.size());
    List<ColumnType> own = columnTypes;
    this.parsers = ThreadLocal.withInitial(() -> new RowParser(own));
  }

  @Override
  public List<String> columns() {
    return IntStream.of(inputs).mapToObj(c -> columnTypes.get(c).name()).toList();
  }

  @Override
  public List<String> classes() {
    return model.label().classes();
  }

  @Override
  public String vectorColumn() {
    if (inputs.length != 1 || columnTypes.get(inputs[0]).kind() != ColumnType.Kind.VECTOR) {
      throw new IllegalStateException(
          "This model's input is not a single vector. Give a map with the keys " + columns() + ".");
    }
    return columnTypes.get(inputs[0]).name();
  }

  @Override
  public double predict(Map<String, ?> row, boolean strict) {
    if (classes().isEmpty()) {
      return function.predict(parse(row, strict))[0];
    }
    int chosen = classify(row, strict);
    ColumnType label = model.label().columnType();
    return label.kind() == ColumnType.Kind.NUMBER ? label.number(classes().get(chosen)) : chosen;
  }

  @Override
  public int classify(Map<String, ?> row, boolean strict) {
    return model.classify(probabilities(row, strict), options.threshold());
  }

  @Override
  public double[] probabilities(Map<String, ?> row, boolean strict) {
    return function.predict(parse(row, strict));
  }

  Predictor.Interval interval(Map<String, ?> row, boolean strict, double coverage) {
    TableFunction.Estimate found = function.estimate(parse(row, strict), coverage);
    return new Predictor.Interval(found.prediction(), found.lower(), found.upper());
  }

  Map<String, Double> contributions(Map<String, ?> row, boolean strict) {
    return shapley().contributions(parse(row, strict));
  }

  /** Of a regression, or of the positive class. */
  double baseValue() {
    return baseValue(classes().isEmpty() ? 0 : model.positiveClass());
  }

  double baseValue(int output) {
    return shapley().baseValue(output);
  }

  Map<String, Predictor.OddCells> oddValues() {
    Map<String, Predictor.OddCells> byColumn = new LinkedHashMap<>();
    for (int c : inputs) {
      int at = c * COUNTED.size();
      byColumn.put(
          columnTypes.get(c).name(),
          new Predictor.OddCells(
              counts.get(at), counts.get(at + 1), counts.get(at + 2), counts.get(at + 3)));
    }
    return byColumn;
  }

  private synchronized Shapley shapley() {
    shapley = shapley != null ? shapley : new Shapley(model);
    return shapley;
  }

  private ParsedRow parse(Map<String, ?> row, boolean strict) {
    @Nullable Object[] fields = strict ? reader.readStrictly(row) : reader.read(row);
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
