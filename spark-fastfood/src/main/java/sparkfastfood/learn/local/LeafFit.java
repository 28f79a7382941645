package sparkfastfood.learn.local;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sparkfastfood.kernel.FeatureMap;

/** Fits one leaf, whose rows arrive a block at a time. */
final class LeafFit {
  /**
   * @param weights a vector for each of the outputs
   * @param validationRows the positions of the validation rows that the leaf holds
   * @param predictions for each of the predicted outputs and each of those rows, from a fit without
   *     the held-out rows
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record LeafWeights(
      int leaf,
      int[] outputs,
      float[][] weights,
      int[] validationRows,
      int[] predictedOutputs,
      float[][] predictions)
      implements Serializable {}

  private final FeatureMap<float[]> map;
  private final int outputs;
  private final LeafOutputs classes;
  private final List<LeafRow> chunk = new ArrayList<>();
  private final List<LeafRow> heldOutRows = new ArrayList<>();
  private @Nullable PrimalLeafSolver primal;

  LeafFit(FeatureMap<float[]> map, int outputs) {
    this.map = map;
    this.outputs = outputs;
    this.classes = new LeafOutputs(outputs);
  }

  void add(LeafRow row) {
    (row.heldOut() == LeafRow.FITTED ? chunk : heldOutRows).add(row);
    if (chunk.size() == PrimalLeafSolver.CHUNK) {
      primal = (primal != null ? primal : new PrimalLeafSolver(map, outputs)).add(takeChunk());
    }
  }

  private List<LeafRow> takeChunk() {
    classes.add(chunk);
    List<LeafRow> rows = LeafRow.distinct(chunk);
    chunk.clear();
    return rows;
  }

  LeafWeights solve(int leaf, double ridge, int mostOutputs) {
    List<LeafRow> heldOut = LeafRow.distinct(heldOutRows);
    LeafSolver solver =
        primal == null
            ? LeafSolver.of(map, takeChunk(), heldOut, outputs)
            : primal.add(takeChunk()).holdingOut(heldOut);
    int[] scored =
        IntStream.range(0, heldOut.size()).filter(r -> heldOut.get(r).heldOut() >= 0).toArray();
    // A held-out row's class must not decide what is predicted for it.
    int[] predicted = scored.length == 0 ? new int[0] : classes.kept(mostOutputs);
    int[] kept = classes.add(heldOutRows).kept(mostOutputs);
    LeafSolver.LeafSolution solution = solver.solve(ridge, predicted, kept);
    float[][] predictions = new float[predicted.length][scored.length];
    for (int k = 0; k < predicted.length; k++) {
      for (int r = 0; r < scored.length; r++) {
        predictions[k][r] = solution.predictions()[k][scored[r]];
      }
    }
    return new LeafWeights(
        leaf,
        kept,
        solution.weights(),
        IntStream.of(scored).map(r -> heldOut.get(r).heldOut()).toArray(),
        predicted,
        predictions);
  }
}
