package sparkfastfood.learn.local;

import java.util.stream.IntStream;
import sparkfastfood.linalg.Cholesky;
import sparkfastfood.linalg.Matrices;
import sparkfastfood.linalg.Products;
import sparkfastfood.linalg.View;
import sparkfastfood.numeric.Simd;

/**
 * The normal equations of ridge regression with several targets, summed a block of rows at a time.
 */
public final class NormalEquations {
  private final Products<float[]> products;

  /** The lower triangle of the features' products with each other. */
  private final float[][] gram;

  /** For each target, its products with the features. */
  private final float[][] moments;

  public NormalEquations(Products<float[]> products, int features, int targets) {
    this.products = products;
    this.gram = Matrices.lowerTriangle(Simd.floats(), features);
    this.moments = new float[targets][features];
  }

  /**
   * Adds the first {@code count} columns of both matrices, each of which is one training row.
   *
   * @param targets an empty row stands for zeros, and costs nothing
   */
  public void add(float[][] features, float[][] targets, int count) {
    products.addGram(View.of(features), count, gram);
    int[] given = IntStream.range(0, targets.length).filter(k -> targets[k].length > 0).toArray();
    float[][] sums =
        products.times(
            View.of(features),
            View.of(IntStream.of(given).mapToObj(k -> targets[k]).toArray(float[][]::new)),
            gram.length,
            given.length,
            count);
    for (int j = 0; j < gram.length; j++) {
      for (int i = 0; i < given.length; i++) {
        moments[given[i]][j] += sums[j][i];
      }
    }
  }

  /** The penalty is raised, if need be, to outweigh the rounding errors of the sums. */
  public Cholesky<float[]> factor(double ridge) {
    double trace = IntStream.range(0, gram.length).mapToDouble(i -> gram[i][i]).sum();
    return Cholesky.of(products, gram, Math.max(ridge, trace * Simd.floats().epsilon()));
  }

  /** The weights for all the targets. */
  public float[][] solve(Cholesky<float[]> factor) {
    return solve(factor, IntStream.range(0, moments.length));
  }

  /** The weights for some of the targets. */
  float[][] solve(Cholesky<float[]> factor, IntStream targets) {
    return factor.solveSystem(targets.mapToObj(k -> moments[k].clone()).toArray(float[][]::new));
  }
}
