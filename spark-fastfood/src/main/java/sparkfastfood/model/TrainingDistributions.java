package sparkfastfood.model;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import sparkfastfood.linalg.Cores;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.SavedAs;
import sparkfastfood.numeric.SplitMix64;
import sparkfastfood.table.ColumnType;
import sparkfastfood.table.ParsedRow;

/**
 * How a model's columns and its predictions were distributed in training, for measuring drift.
 *
 * <p>Text and lists are measured by their number of tokens, and a vector by its projection on one
 * fixed random direction. Predictions are measured by the value, by a probability for two classes,
 * or by the likeliest class for more.
 *
 * @param columns one for each of the model's columns
 * @param time the column that orders the rows, which is expected to move on; or -1
 */
public record TrainingDistributions(
    @SavedAs("columns") List<Distribution> columns,
    @SavedAs("predictions") Distribution predictions,
    @SavedAs("time") int time)
    implements Serializable {
  /** Sampling so many rows adds about 0.005 to an index. */
  public static final int ROWS = 2048;

  /** The sample must be in a random order. */
  public static TrainingDistributions of(RowModel model, List<ParsedRow> sample, int time) {
    List<ParsedRow> rows = sample.subList(0, Math.min(ROWS, sample.size()));
    List<ColumnType> types = model.columnTypes();
    List<double[]> predictions = Cores.each(rows, model::predict);
    return new TrainingDistributions(
        IntStream.range(0, types.size()).mapToObj(c -> of(types.get(c), c, rows)).toList(),
        predictions.get(0).length > 2
            ? Distribution.ofCategories(
                predictions.stream().mapToLong(TrainingDistributions::likeliest).toArray())
            : Distribution.ofNumbers(
                predictions.stream().mapToDouble(outputs -> outputs[0]).toArray()),
        time);
  }

  private static Distribution of(ColumnType type, int column, List<ParsedRow> rows) {
    return isCategory(type)
        ? Distribution.ofCategories(rows.stream().mapToLong(row -> row.key(column)).toArray())
        : Distribution.ofNumbers(
            rows.stream().mapToDouble(row -> number(type, column, row)).toArray());
  }

  /** The bin of a row's value in one column's distribution. */
  public int binOf(ColumnType type, int column, ParsedRow row) {
    return isCategory(type)
        ? columns.get(column).binOfCategory(row.key(column))
        : columns.get(column).binOfNumber(number(type, column, row));
  }

  /** The bin of a row's prediction. */
  public int binOf(double[] prediction) {
    return prediction.length > 2
        ? predictions.binOfCategory(likeliest(prediction))
        : predictions.binOfNumber(prediction[0]);
  }

  private static boolean isCategory(ColumnType type) {
    return type.kind() == ColumnType.Kind.CATEGORY && !type.tokeniser().isActive();
  }

  private static double number(ColumnType type, int column, ParsedRow row) {
    return switch (type.kind()) {
      case NUMBER, DATE -> row.number(column);
      case CATEGORY -> row.tokens(column).length;
      case VECTOR -> {
        InputRow vector = row.vector(column);
        yield vector == null ? Double.NaN : projection(vector);
      }
      case UNUSED -> Double.NaN;
    };
  }

  private static double projection(InputRow vector) {
    double sum = 0;
    for (int k = 0; k < vector.values().length; k++) {
      sum += vector.values()[k] * ((double) SplitMix64.hash(1, vector.index(k)) / Long.MAX_VALUE);
    }
    return sum;
  }

  private static long likeliest(double[] probabilities) {
    int best = 0;
    for (int k = 1; k < probabilities.length; k++) {
      best = probabilities[k] > probabilities[best] ? k : best;
    }
    return best;
  }
}
