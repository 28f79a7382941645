package sparkfastfood.model.explain;

import java.io.Serializable;
import java.util.List;
import java.util.function.Supplier;
import sparkfastfood.model.TrainingDistributions;
import sparkfastfood.numeric.HashSample;
import sparkfastfood.numeric.SplitMix64;
import sparkfastfood.table.ColumnType;
import sparkfastfood.table.ParsedRow;

/**
 * Counts rows in the bins of a model's training histograms. Gathered in parts and merged. Columns
 * are counted over every row, and predictions, which cost far more, over a sample.
 */
public final class ShiftCounts implements Serializable {
  private static final long serialVersionUID = 1L;

  private final long[][] columns;
  private final int predictionBins;

  /** The bin of each sampled row's prediction. */
  private final HashSample<Integer> predictions =
      new HashSample<>(TrainingDistributions.ROWS, Long.MAX_VALUE);

  private long rows;

  public ShiftCounts(TrainingDistributions training) {
    this.columns =
        training.columns().stream()
            .map(column -> new long[column.counts().length])
            .toArray(long[][]::new);
    this.predictionBins = training.predictions().counts().length;
  }

  public void add(
      TrainingDistributions training,
      List<ColumnType> types,
      ParsedRow row,
      Supplier<double[]> prediction) {
    for (int c = 0; c < columns.length; c++) {
      columns[c][training.binOf(types.get(c), c, row)]++;
    }
    // With its position in the hash, each copy of a repeated row has its own chance.
    long hash = row.hash(SplitMix64.hash(1, rows++)) >>> 1;
    if (predictions.wants(hash)) {
      predictions.add(hash, training.binOf(prediction.get()), 1, 1);
    }
  }

  public void merge(ShiftCounts other) {
    for (int c = 0; c < columns.length; c++) {
      for (int b = 0; b < columns[c].length; b++) {
        columns[c][b] += other.columns[c][b];
      }
    }
    predictions.merge(other.predictions);
    rows += other.rows;
  }

  public long rows() {
    return rows;
  }

  public long[] column(int column) {
    return columns[column].clone();
  }

  public long[] predictions() {
    long[] counts = new long[predictionBins];
    predictions.items().forEach(held -> counts[held.item()] += Math.round(held.weight()));
    return counts;
  }
}
