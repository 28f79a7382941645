package sparkfastfood.learn.local;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.linalg.Cholesky;
import sparkfastfood.linalg.Matrices;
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

  /** The features' products; and below them each target's with the features. */
  private final float[][] sums;

  /** The last chunk's weighted features, and below them its targets: a column for each row. */
  private float[][] columns = {};

  PrimalLeafSolver(FeatureMap<float[]> map, int targets) {
    this.map = map;
    this.targets = targets;
    this.sums =
        Arrays.copyOf(Matrices.lowerTriangle(Simd.floats(), map.width()), map.width() + targets);
    Arrays.setAll(sums, i -> i < map.width() ? sums[i] : new float[map.width()]);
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
    PRODUCTS.addGram(View.of(columns), rows.size(), sums);
  }

  Cholesky<float[]> factor(double ridge) {
    double trace = IntStream.range(0, map.width()).mapToDouble(i -> sums[i][i]).sum();
    // A cell of great weight gets a penalty that outweighs its rounding errors.
    return Cholesky.of(
        PRODUCTS,
        Arrays.copyOf(sums, map.width()),
        Math.max(ridge, trace * Simd.floats().epsilon()));
  }

  /** Copies of the right-hand sides of some targets. */
  float[][] moments(int first, int count) {
    return Stream.of(sums)
        .skip(map.width() + first)
        .limit(count)
        .map(float[]::clone)
        .toArray(float[][]::new);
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
        View.of(factor(ridge).solveSystem(moments(first, count))),
        rows.size(),
        count,
        map.width());
  }
}
