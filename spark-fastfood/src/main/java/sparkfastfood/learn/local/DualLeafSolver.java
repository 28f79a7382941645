package sparkfastfood.learn.local;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.linalg.Cholesky;
import sparkfastfood.linalg.Matrices;
import sparkfastfood.linalg.View;
import sparkfastfood.numeric.Simd;

/**
 * Solves a leaf through the kernel matrix of its rows. The held-out rows come last, so one Cholesky
 * factor gives both the fit without them and the fit with them.
 */
final class DualLeafSolver implements LeafSolver {
  private final List<LeafRow> rows;
  private final int fitted;
  private final float[][] features;
  private final float[][] gram;

  DualLeafSolver(FeatureMap<float[]> map, List<LeafRow> fitted, List<LeafRow> heldOut) {
    this.rows = Stream.concat(fitted.stream(), heldOut.stream()).toList();
    this.fitted = fitted.size();
    this.features = LeafSolver.features(map, rows);
    this.gram = Matrices.lowerTriangle(Simd.floats(), rows.size());
    PRODUCTS.addGram(View.transposeOf(features), features.length, gram);
  }

  /** Of the first so many rows. A row's weight divides its share of the penalty. */
  private Cholesky<float[]> factor(double ridge, int count) {
    float[] diagonal = new float[count];
    for (int r = 0; r < count; r++) {
      diagonal[r] = gram[r][r];
      gram[r][r] += (float) Math.min(1e12, ridge / rows.get(r).weight());
    }
    Cholesky<float[]> factor =
        Cholesky.of(PRODUCTS, Arrays.copyOf(gram, count), 16 * Simd.floats().epsilon());
    for (int r = 0; r < count; r++) {
      gram[r][r] = diagonal[r];
    }
    return factor;
  }

  @Override
  public float[][] predict(double ridge, int[] outputs) {
    return predict(factor(ridge, fitted), outputs);
  }

  private float[][] predict(Cholesky<float[]> factor, int[] outputs) {
    float[][] predicted = new float[outputs.length][rows.size() - fitted];
    if (fitted == rows.size()) {
      return predicted;
    }
    float[][] duals =
        factor
            .leading(fitted)
            .solveSystem(
                LeafRow.targets(rows.subList(0, fitted), outputs, LeafRow::trialResiduals));
    for (int r = fitted; r < rows.size(); r++) {
      for (int k = 0; k < outputs.length; k++) {
        predicted[k][r - fitted] = (float) Simd.floats().dot(gram[r], 0, duals[k], fitted);
      }
    }
    return predicted;
  }

  @Override
  public LeafSolution solve(double ridge, int[] predictedOutputs, int[] outputs) {
    Cholesky<float[]> factor = factor(ridge, rows.size());
    float[][] duals = factor.solveSystem(LeafRow.targets(rows, outputs, LeafRow::residuals));
    float[][] weights = new float[outputs.length][features.length];
    for (int j = 0; j < features.length; j++) {
      for (int k = 0; k < outputs.length; k++) {
        weights[k][j] = (float) Simd.floats().dot(features[j], 0, duals[k], rows.size());
      }
    }
    return new LeafSolution(predict(factor, predictedOutputs), weights);
  }
}
