package sparkfastfood.kernel;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import sparkfastfood.linalg.Products;
import sparkfastfood.linalg.View;
import sparkfastfood.numeric.InputRow;

/**
 * A batch of so many rows that its products with the weights are matrix products. That pays with
 * many outputs, and with landmarks, whose features are a matrix product too.
 */
final class MatrixBatch<A> extends FeatureBatch<A> {
  private static final int MOST_ROWS = 192;

  /** A wide map's batch has fewer rows, so that it stays in the last-level cache. */
  private static final int MOST_FEATURES = 1 << 21;

  /** Sums move into doubles this often, before single precision has lost much. */
  private static final int BATCHES_PER_DRAIN = 16;

  private final FeatureMap<A> map;
  private final Products<A> products;
  private final A[] features;
  private final A[] byOutput;
  private A[] partial;
  private int rows;
  private int undrained;

  MatrixBatch(FeatureMap<A> map, int outputs) {
    super(map.loops(), map.width(), outputs);
    int capacity = Math.max(1, Math.min(MOST_ROWS, MOST_FEATURES / width) / 48) * 48;
    this.map = map;
    this.products = new Products<>(loops, false);
    this.features = loops.allocate(capacity, width);
    this.byOutput = loops.allocate(outputs, capacity);
    this.partial = loops.allocate(0, 0);
  }

  @Override
  public int capacity() {
    return features.length;
  }

  @Override
  public void compute(List<InputRow> given, A[] weights, double[][] scores) {
    rows = given.size();
    map.writeRows(given, features);
    if (weights.length == 1) {
      for (int r = 0; r < rows; r++) {
        scores[0][r] = loops.dot(features[r], 0, weights[0], width);
      }
      return;
    }
    Stream.of(byOutput).forEach(loops::clear);
    products.add(
        1, View.of(weights), View.of(features), View.of(byOutput), weights.length, rows, width);
    for (int k = 0; k < weights.length; k++) {
      loops.widen(byOutput[k], 0, scores[k], 0, rows);
    }
  }

  @Override
  public void accumulate(double[][] factors) {
    partial = partial.length > 0 ? partial : loops.allocate(totals.length, width);
    for (int k = 0; k < factors.length; k++) {
      loops.narrow(factors[k], 0, 1, byOutput[k], 0, rows);
    }
    products.add(
        1,
        View.of(byOutput),
        View.transposeOf(features),
        View.of(partial),
        partial.length,
        width,
        rows);
    if (++undrained == BATCHES_PER_DRAIN) {
      drain(partial);
      undrained = 0;
    }
  }

  @Override
  public double[][] sums() {
    return drain(partial);
  }

  @Override
  public void copyColumns(A[] out, int column) {
    loops.setColumns(Arrays.copyOf(features, rows), out, column, width);
  }
}
