package sparkfastfood.model.explain;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import sparkfastfood.linalg.Cores;
import sparkfastfood.model.RowModel;
import sparkfastfood.table.ParsedRow;

/**
 * Permutation importance: how much the predictions change when each row takes one column's value
 * from the next row. It needs no labels.
 */
public final class Permutation {
  private static final int MOST_ROWS = 512;
  private static final int LEAST_ROWS = 4;

  /** Bounds the predictions times the columns, so that a wide table is scored on fewer rows. */
  private static final long BUDGET = 1 << 22;

  private static final int MOST_PREDICTIONS = 6000;

  private Permutation() {}

  /** The row from which the given row takes its value. */
  public static int donor(int row, int rows) {
    return (row + 1) % rows;
  }

  /**
   * Half the mean squared change for each column, which for an additive effect is its variance.
   *
   * @param before each row's outputs
   * @param after the same, once a column's values are permuted
   */
  public static double[] changes(
      List<double[]> before, int columns, IntFunction<List<double[]>> after) {
    return Cores.map(
            columns,
            column -> {
              List<double[]> moved = after.apply(column);
              return IntStream.range(0, before.size())
                  .mapToDouble(
                      r -> Math.pow(MathArrays.distance(before.get(r), moved.get(r)), 2) / 2)
                  .average()
                  .orElse(0);
            })
        .stream()
        .mapToDouble(Double::doubleValue)
        .toArray();
  }

  /** Each column's share of those changes. The rows must be in a random order. */
  public static double[] shares(RowModel model, List<ParsedRow> sample) {
    int[] inputs = model.inputs();
    double[] shares = new double[model.encoder().columns().size()];
    long predictions = Math.min(MOST_PREDICTIONS, BUDGET / model.encoder().columns().size());
    List<ParsedRow> rows =
        sample.subList(
            0,
            (int)
                Math.min(
                    sample.size(),
                    Math.max(
                        LEAST_ROWS,
                        Math.min(MOST_ROWS, predictions / Math.max(1, inputs.length)))));
    List<double[]> before = rows.stream().map(model::predict).toList();
    double[] changes =
        changes(
            before,
            inputs.length,
            i ->
                IntStream.range(0, rows.size())
                    .mapToObj(
                        r -> {
                          ParsedRow mixed = rows.get(r).copy();
                          return mixed.take(inputs[i], sample.get(donor(r, sample.size())))
                              ? model.predict(mixed)
                              : before.get(r);
                        })
                    .toList());
    double total = Arrays.stream(changes).sum();
    for (int i = 0; total > 0 && i < inputs.length; i++) {
      shares[inputs[i]] = changes[i] / total;
    }
    return shares;
  }
}
