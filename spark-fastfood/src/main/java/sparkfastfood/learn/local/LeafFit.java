package sparkfastfood.learn.local;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.linalg.Cholesky;

/** The fit of one cell, whose rows come a block at a time. */
final class LeafFit {
  /** Up to this many rows to each feature, their products cost less than the features'. */
  private static final double ROWS_FOR_GRAM = 1.25;

  private final FeatureMap<float[]> map;
  private final int outputs;
  private final double ridge;
  private final List<LeafRow> chunk = new ArrayList<>();
  private final List<LeafRow> heldOutRows = new ArrayList<>();
  private @Nullable PrimalLeafSolver sums;

  LeafFit(FeatureMap<float[]> map, int outputs, double ridge) {
    this.map = map;
    this.outputs = outputs;
    this.ridge = ridge;
  }

  void add(FloatBuffer block) {
    while (block.hasRemaining()) {
      LeafRow row = LeafRow.unpack(block, map.settings().inputWidth(), outputs);
      if (row.heldOut() != LeafRow.FITTED) {
        heldOutRows.add(row);
      } else if (chunk.add(row) && chunk.size() == PrimalLeafSolver.CHUNK) {
        flush();
      }
    }
  }

  private PrimalLeafSolver flush() {
    sums = sums != null ? sums : new PrimalLeafSolver(map, 2 * outputs);
    sums.add(distinct(chunk));
    chunk.clear();
    return sums;
  }

  private static List<LeafRow> distinct(List<LeafRow> rows) {
    rows.sort(LeafRow.ORDER);
    List<LeafRow> distinct = new ArrayList<>();
    for (LeafRow row : rows) {
      int last = distinct.size() - 1;
      if (last >= 0 && LeafRow.ORDER.compare(distinct.get(last), row) == 0) {
        distinct.set(last, distinct.get(last).plus(row));
      } else {
        distinct.add(row);
      }
    }
    return distinct;
  }

  /**
   * The weights; then for each judge its number, and the outputs of the cell fitted without such
   * rows.
   */
  List<float[]> result() {
    List<LeafRow> unseen = distinct(heldOutRows);
    float[][] predicted;
    float[][] weights;
    if (sums == null && chunk.size() + unseen.size() <= ROWS_FOR_GRAM * map.width()) {
      List<LeafRow> rows = distinct(chunk);
      int fitted = rows.size();
      rows.addAll(unseen);
      DualLeafSolver gram = new DualLeafSolver(map, rows, fitted);
      Cholesky<float[]> factor = gram.factor(ridge, rows.size());
      predicted = gram.predict(factor, outputs, outputs);
      weights = gram.weights(factor, outputs);
    } else {
      PrimalLeafSolver whole = flush();
      predicted = whole.predict(ridge, outputs, outputs, unseen);
      whole.add(unseen);
      weights = whole.weights(ridge, 0, outputs);
    }
    List<float[]> parts = new ArrayList<>(List.of(weights));
    for (int r = 0; r < predicted.length; r++) {
      if (unseen.get(r).heldOut() >= 0) {
        parts.add(new float[] {unseen.get(r).heldOut()});
        parts.add(predicted[r]);
      }
    }
    return parts;
  }
}
