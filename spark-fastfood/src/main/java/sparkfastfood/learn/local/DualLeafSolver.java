package sparkfastfood.learn.local;

import java.util.Arrays;
import java.util.List;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.linalg.Cholesky;
import sparkfastfood.linalg.Matrices;
import sparkfastfood.linalg.Products;
import sparkfastfood.linalg.View;
import sparkfastfood.numeric.Loops;
import sparkfastfood.numeric.Simd;

/**
 * A cell with no more rows than about its features, solved by its rows' products. The rows that
 * judge come last, so one factor gives both the fit without them and the fit with them.
 */
public final class DualLeafSolver {
  private static final Products<float[]> PRODUCTS = new Products<>(Simd.floats(), false);

  private final List<LeafRow> rows;
  private final int fitted;

  /** A row for each feature, and a column for each of the cell's rows. */
  private final float[][] features;

  private final float[][] gram;

  /** The first so many rows are fitted on, and the others judge. */
  public DualLeafSolver(FeatureMap<float[]> map, List<LeafRow> rows, int fitted) {
    this.rows = rows;
    this.fitted = fitted;
    this.features = new float[map.width()][Loops.padded(rows.size())];
    this.gram = Matrices.lowerTriangle(Simd.floats(), rows.size());
    map.writeColumns(rows.stream().map(LeafRow::row).toList(), features, false);
    PRODUCTS.addGram(View.transposeOf(features), features.length, gram);
  }

  /** Of the first so many rows. A row's weight divides its share of the penalty. */
  Cholesky<float[]> factor(double ridge, int count) {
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

  private float[][] duals(Cholesky<float[]> factor, int count, int first, int outputs) {
    float[][] targets = new float[outputs][count];
    for (int r = 0; r < count; r++) {
      for (int k = 0; k < outputs; k++) {
        targets[k][r] = rows.get(r).residuals()[first + k];
      }
    }
    return factor.leading(count).solveSystem(targets);
  }

  /** Some targets' predictions for each row that judges. */
  float[][] predict(Cholesky<float[]> factor, int first, int outputs) {
    float[][] duals = duals(factor, fitted, first, outputs);
    float[][] predicted = new float[rows.size() - fitted][outputs];
    for (int r = 0; r < predicted.length; r++) {
      for (int k = 0; k < outputs; k++) {
        predicted[r][k] = (float) Simd.floats().dot(gram[fitted + r], 0, duals[k], fitted);
      }
    }
    return predicted;
  }

  /** The weighted squared error of each row that judges, on the targets from the given one on. */
  public double[] losses(double ridge, int first, int outputs) {
    float[][] predicted = predict(factor(ridge, fitted), first, outputs);
    double[] losses = new double[predicted.length];
    for (int r = 0; r < losses.length; r++) {
      LeafRow row = rows.get(fitted + r);
      for (int k = 0; k < outputs; k++) {
        losses[r] += row.weight() * Math.pow(row.residuals()[first + k] - predicted[r][k], 2);
      }
    }
    return losses;
  }

  /** For the first targets, from the factor of all the rows. */
  float[][] weights(Cholesky<float[]> factor, int outputs) {
    return PRODUCTS.times(
        View.of(duals(factor, rows.size(), 0, outputs)),
        View.of(features),
        outputs,
        features.length,
        rows.size());
  }
}
