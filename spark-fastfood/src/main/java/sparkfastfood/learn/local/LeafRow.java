package sparkfastfood.learn.local;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import sparkfastfood.model.LeafSpace;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Simd;

/**
 * A training row on its way to a leaf.
 *
 * @param weight relative to a typical row's
 * @param heldOut its position among the validation rows, or one of the constants
 * @param outputs with many classes, those that the residuals are for, its own first; otherwise
 *     empty
 * @param residuals the global model's
 * @param trialResiduals those of the global model that was fitted without the held-out rows
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record LeafRow(
    InputRow row,
    double weight,
    int heldOut,
    int[] outputs,
    float[] residuals,
    float[] trialResiduals) {
  static final int FITTED = -1;

  /** Held out of the fit that is validated, but not scored. */
  static final int UNSCORED = -2;

  /** Up to this many outputs, a row carries a residual for each and a leaf has weights for each. */
  static final int FEW_OUTPUTS = 16;

  static final int[] ALL_OUTPUTS = {};

  /** Brings copies together, and makes sums the same whatever order the rows came in. */
  static final Comparator<LeafRow> ORDER =
      Comparator.<LeafRow, double[]>comparing(one -> one.row.values(), Arrays::compare)
          .thenComparing(one -> one.row.indices(), Arrays::compare)
          .thenComparingInt(LeafRow::heldOut)
          .thenComparing(LeafRow::outputs, Arrays::compare);

  private static final int HEADER = 4;

  /** A row to fit on, with a residual for every output. */
  public static LeafRow of(InputRow row, double weight, float[] residuals) {
    return new LeafRow(row, weight, FITTED, ALL_OUTPUTS, residuals, residuals);
  }

  LeafRow placed(LeafSpace space) {
    return new LeafRow(space.place(row), weight, heldOut, outputs, residuals, trialResiduals);
  }

  /** The output of the k-th residual. */
  int output(int k) {
    return outputs.length == 0 ? k : outputs[k];
  }

  /**
   * As floats, which Spark shuffles cheaply under any serializer. Counts and positions travel as
   * their bits.
   */
  float[] pack() {
    int count = row.values().length;
    FloatBuffer packed =
        FloatBuffer.allocate(
            HEADER
                + outputs.length
                + 2 * residuals.length
                + (count < row.width() ? 2 * count : count));
    packed.put((float) weight).put(heldOut).put(Float.intBitsToFloat(count)).put(outputs.length);
    for (int output : outputs) {
      packed.put(output);
    }
    packed.put(residuals).put(trialResiduals);
    for (int k = 0; count < row.width() && k < count; k++) {
      packed.put(Float.intBitsToFloat(row.index(k)));
    }
    Simd.floats().narrow(row.values(), 0, 1, packed.array(), packed.position(), count);
    return packed.array();
  }

  static LeafRow unpack(FloatBuffer block, int width, int allOutputs) {
    double weight = block.get();
    int heldOut = (int) block.get();
    double[] values = new double[Float.floatToRawIntBits(block.get())];
    int[] outputs = new int[(int) block.get()];
    Arrays.setAll(outputs, k -> (int) block.get());
    float[] residuals = new float[outputs.length == 0 ? allOutputs : outputs.length];
    float[] trialResiduals = new float[residuals.length];
    block.get(residuals).get(trialResiduals);
    int[] indices = values.length < width ? new int[values.length] : null;
    for (int k = 0; indices != null && k < indices.length; k++) {
      indices[k] = Float.floatToRawIntBits(block.get());
    }
    Simd.floats().widen(block.array(), block.position(), values, 0, values.length);
    block.position(block.position() + values.length);
    return new LeafRow(
        new InputRow(width, indices, values), weight, heldOut, outputs, residuals, trialResiduals);
  }

  /**
   * Sorts the rows, and returns one for each run of copies, with their total weight and mean
   * residuals.
   */
  static List<LeafRow> distinct(List<LeafRow> rows) {
    rows.sort(ORDER);
    List<LeafRow> distinct = new ArrayList<>();
    for (LeafRow row : rows) {
      int last = distinct.size() - 1;
      if (last >= 0 && ORDER.compare(distinct.get(last), row) == 0) {
        distinct.set(last, distinct.get(last).plus(row));
      } else {
        distinct.add(row);
      }
    }
    return distinct;
  }

  /** Merges a copy of this row into it. */
  LeafRow plus(LeafRow copy) {
    double total = weight + copy.weight;
    double share = total > 0 ? copy.weight / total : 0;
    return new LeafRow(
        row,
        total,
        heldOut,
        outputs,
        between(residuals, copy.residuals, share),
        between(trialResiduals, copy.trialResiduals, share));
  }

  private static float[] between(float[] from, float[] to, double share) {
    float[] mean = from.clone();
    for (int k = 0; k < mean.length; k++) {
      mean[k] += (float) ((to[k] - from[k]) * share);
    }
    return mean;
  }

  /**
   * The residuals as a matrix: a row for each of the given outputs, which ascend, and a column for
   * each of the rows.
   */
  static float[][] targets(
      List<LeafRow> rows, int[] outputs, Function<LeafRow, float[]> residuals) {
    float[][] targets = new float[outputs.length][rows.size()];
    for (int r = 0; r < rows.size(); r++) {
      float[] values = residuals.apply(rows.get(r));
      for (int k = 0; k < values.length; k++) {
        int found = Arrays.binarySearch(outputs, rows.get(r).output(k));
        if (found >= 0) {
          targets[found][r] = values[k];
        }
      }
    }
    return targets;
  }
}
