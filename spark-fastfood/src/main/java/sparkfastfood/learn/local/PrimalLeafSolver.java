package sparkfastfood.learn.local;

import java.util.List;
import java.util.stream.IntStream;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.linalg.View;
import sparkfastfood.numeric.Simd;

/**
 * Solves a leaf through its normal equations, so that memory does not grow with its fitted rows.
 */
final class PrimalLeafSolver implements LeafSolver {
  /** The rows whose features are held at once. */
  static final int CHUNK = 2048;

  private final FeatureMap<float[]> map;
  private final int allOutputs;

  /** Its targets are the residuals of all the outputs, and then their trial residuals. */
  private final NormalEquations equations;

  private List<LeafRow> heldOut = List.of();
  private float[][] heldOutFeatures = {};

  PrimalLeafSolver(FeatureMap<float[]> map, int outputs) {
    this.map = map;
    this.allOutputs = outputs;
    this.equations = new NormalEquations(PRODUCTS, map.width(), 2 * outputs);
  }

  PrimalLeafSolver add(List<LeafRow> rows) {
    for (int from = 0; from < rows.size(); from += CHUNK) {
      List<LeafRow> chunk = rows.subList(from, Math.min(rows.size(), from + CHUNK));
      add(chunk, LeafSolver.features(map, chunk));
    }
    return this;
  }

  private void add(List<LeafRow> rows, float[][] features) {
    float[] roots =
        Simd.floats().convert(rows.stream().mapToDouble(row -> Math.sqrt(row.weight())).toArray());
    float[][] targets = new float[2 * allOutputs][0];
    for (int r = 0; r < roots.length; r++) {
      LeafRow row = rows.get(r);
      for (int k = 0; k < row.residuals().length; k++) {
        int output = row.output(k);
        if (targets[output].length == 0) {
          targets[output] = new float[roots.length];
          targets[allOutputs + output] = new float[roots.length];
        }
        targets[output][r] = roots[r] * row.residuals()[k];
        targets[allOutputs + output][r] = roots[r] * row.trialResiduals()[k];
      }
    }
    for (float[] feature : features) {
      Simd.floats().centreAndScale(feature, 0, roots, roots.length);
    }
    equations.add(features, targets, roots.length);
  }

  PrimalLeafSolver holdingOut(List<LeafRow> rows) {
    heldOut = rows;
    heldOutFeatures = LeafSolver.features(map, rows);
    return this;
  }

  @Override
  public float[][] predict(double ridge, int[] outputs) {
    if (heldOut.isEmpty() || outputs.length == 0) {
      return new float[outputs.length][heldOut.size()];
    }
    float[][] weights =
        equations.solve(equations.factor(ridge), IntStream.of(outputs).map(k -> allOutputs + k));
    return PRODUCTS.times(
        View.of(weights),
        View.transposeOf(heldOutFeatures),
        outputs.length,
        heldOut.size(),
        map.width());
  }

  @Override
  public LeafSolution solve(double ridge, int[] predictedOutputs, int[] outputs) {
    float[][] predictions = predict(ridge, predictedOutputs);
    if (!heldOut.isEmpty()) {
      add(heldOut, heldOutFeatures);
    }
    return new LeafSolution(
        predictions, equations.solve(equations.factor(ridge), IntStream.of(outputs)));
  }
}
