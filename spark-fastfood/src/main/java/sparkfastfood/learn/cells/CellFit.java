package sparkfastfood.learn.cells;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.linalg.Cholesky;

/** The fit of one cell, whose rows come a block at a time. */
final class CellFit {
  /** Up to this many rows to each feature, their products cost less than the features'. */
  private static final double ROWS_FOR_GRAM = 1.25;

  private final FeatureMap<float[]> map;
  private final int outputs;
  private final double ridge;
  private final List<CellRow> chunk = new ArrayList<>();
  private final List<CellRow> sittingOut = new ArrayList<>();
  private @Nullable CellSums sums;

  CellFit(FeatureMap<float[]> map, int outputs, double ridge) {
    this.map = map;
    this.outputs = outputs;
    this.ridge = ridge;
  }

  void add(FloatBuffer block) {
    while (block.hasRemaining()) {
      CellRow row = CellRow.unpack(block, map.settings().inputWidth(), outputs);
      if (row.heldOut() != CellRow.FITTED) {
        sittingOut.add(row);
      } else if (chunk.add(row) && chunk.size() == CellSums.CHUNK) {
        flush();
      }
    }
  }

  private CellSums flush() {
    sums = sums != null ? sums : new CellSums(map, 2 * outputs);
    sums.add(distinct(chunk));
    chunk.clear();
    return sums;
  }

  private static List<CellRow> distinct(List<CellRow> rows) {
    rows.sort(CellRow.ORDER);
    List<CellRow> distinct = new ArrayList<>();
    for (CellRow row : rows) {
      int last = distinct.size() - 1;
      if (last >= 0 && CellRow.ORDER.compare(distinct.get(last), row) == 0) {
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
    List<CellRow> unseen = distinct(sittingOut);
    float[][] predicted;
    float[][] weights;
    if (sums == null && chunk.size() + unseen.size() <= ROWS_FOR_GRAM * map.width()) {
      List<CellRow> rows = distinct(chunk);
      int fitted = rows.size();
      rows.addAll(unseen);
      CellGram gram = new CellGram(map, rows, fitted);
      Cholesky<float[]> factor = gram.factor(ridge, rows.size());
      predicted = gram.predict(factor, outputs, outputs);
      weights = gram.weights(factor, outputs);
    } else {
      CellSums whole = flush();
      predicted = whole.predict(ridge, outputs, outputs, unseen);
      whole.add(unseen);
      weights = whole.factor(ridge).solveSystem(whole.moments(0, outputs));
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
