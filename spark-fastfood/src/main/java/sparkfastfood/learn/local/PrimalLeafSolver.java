package sparkfastfood.learn.local;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.linalg.Products;
import sparkfastfood.linalg.View;
import sparkfastfood.numeric.Loops;
import sparkfastfood.numeric.Simd;

/**
 * A cell's normal equations, summed a chunk of rows at a time so that memory does not depend on its
 * size.
 */
final class PrimalLeafSolver {
  static final int CHUNK = 2048;

  private static final Products<float[]> PRODUCTS = new Products<>(Simd.floats(), false);

  private final FeatureMap<float[]> map;
  private final int targets;

  private final NormalEquations equations;

  /** The last chunk's weighted features, and below them its targets: a column for each row. */
  private float[][] columns = {};

  PrimalLeafSolver(FeatureMap<float[]> map, int targets) {
    this.map = map;
    this.targets = targets;
    this.equations = new NormalEquations(PRODUCTS, map.width(), targets);
  }

  void add(List<LeafRow> rows) {
    if (rows.isEmpty()) {
      return;
    }
    int width = map.width();
    if (columns.length == 0 || columns[0].length < Loops.padded(rows.size())) {
      columns = new float[width + targets][Loops.padded(rows.size())];
    }
    map.writeColumns(rows.stream().map(LeafRow::row).toList(), columns, false);
    float[] roots = new float[rows.size()];
    for (int r = 0; r < roots.length; r++) {
      roots[r] = (float) Math.sqrt(rows.get(r).weight());
      for (int k = 0; k < targets; k++) {
        columns[width + k][r] = rows.get(r).residuals()[k];
      }
    }
    for (float[] column : columns) {
      Simd.floats().centreAndScale(column, 0, roots, roots.length);
    }
    equations.add(
        Arrays.copyOf(columns, width),
        Arrays.copyOfRange(columns, width, width + targets),
        rows.size());
  }

  float[][] weights(double ridge, int first, int count) {
    return equations.solve(equations.factor(ridge), IntStream.range(first, first + count));
  }

  /** Some targets' predictions for each of other rows. */
  float[][] predict(double ridge, int first, int count, List<LeafRow> rows) {
    if (rows.isEmpty()) {
      return new float[0][];
    }
    float[][] features = new float[map.width()][Loops.padded(rows.size())];
    map.writeColumns(rows.stream().map(LeafRow::row).toList(), features, false);
    return PRODUCTS.times(
        View.transposeOf(features),
        View.of(weights(ridge, first, count)),
        rows.size(),
        count,
        map.width());
  }
}
