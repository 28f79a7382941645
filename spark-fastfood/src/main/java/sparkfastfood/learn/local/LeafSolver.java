package sparkfastfood.learn.local;

import java.util.List;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.linalg.Products;
import sparkfastfood.numeric.Loops;
import sparkfastfood.numeric.Simd;

/**
 * Weighted ridge regression on the random features of one leaf's rows. Some of the rows are held
 * out, and are predicted by a fit of the others to their {@link LeafRow#trialResiduals}.
 */
public interface LeafSolver {
  Products<float[]> PRODUCTS = new Products<>(Simd.floats(), false);

  /** Up to this many rows to each feature, the dual costs less than the primal. */
  double MOST_ROWS_FOR_DUAL = 1.25;

  /**
   * A solved leaf.
   *
   * @param predictions as {@link #predict} gives them
   * @param weights for each output, from all the rows and their {@link LeafRow#residuals}
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record LeafSolution(float[][] predictions, float[][] weights) {}

  /** Whichever solver is quicker, for rows with so many outputs in all. */
  static LeafSolver of(
      FeatureMap<float[]> map, List<LeafRow> fitted, List<LeafRow> heldOut, int outputs) {
    return fitted.size() + heldOut.size() <= MOST_ROWS_FOR_DUAL * map.width()
        ? new DualLeafSolver(map, fitted, heldOut)
        : new PrimalLeafSolver(map, outputs).add(fitted).holdingOut(heldOut);
  }

  /** Returns a row for each of the outputs, which ascend, and a column for each held-out row. */
  float[][] predict(double ridge, int[] outputs);

  /** This must be the last call. */
  LeafSolution solve(double ridge, int[] predictedOutputs, int[] outputs);

  /** A row for each feature, and a column for each of the rows. */
  static float[][] features(FeatureMap<float[]> map, List<LeafRow> rows) {
    float[][] features = new float[map.width()][Loops.padded(rows.size())];
    map.writeColumns(rows.stream().map(LeafRow::row).toList(), features, false);
    return features;
  }
}
