package sparkfastfood.learn.local;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.Comparator;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Simd;

/**
 * A training row on its way to a cell.
 *
 * @param weight relative to the mean
 * @param heldOut its number among the rows that judge the cells, or one of the constants
 * @param residuals what the global model leaves of each output; then the same for one fitted
 *     without the held-out rows
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record LeafRow(InputRow row, double weight, int heldOut, float[] residuals) {
  public static final int FITTED = -1;

  /** Left out of the fit that is judged, but not scored. */
  static final int UNSCORED = -2;

  /** Brings copies together, and makes sums the same whatever order the rows came in. */
  static final Comparator<LeafRow> ORDER =
      Comparator.<LeafRow, double[]>comparing(one -> one.row.values(), Arrays::compare)
          .thenComparing(one -> one.row.indices(), Arrays::compare)
          .thenComparingInt(LeafRow::heldOut);

  private static final int HEADER = 3;

  /**
   * As floats, which Spark shuffles cheaply under any serializer. Whole numbers travel as their
   * bits.
   */
  float[] pack() {
    int count = row.values().length;
    FloatBuffer packed =
        FloatBuffer.allocate(HEADER + residuals.length + (count < row.width() ? 2 * count : count));
    packed.put((float) weight).put(heldOut).put(Float.intBitsToFloat(count)).put(residuals);
    for (int k = 0; count < row.width() && k < count; k++) {
      packed.put(Float.intBitsToFloat(row.index(k)));
    }
    Simd.floats().narrow(row.values(), 0, 1, packed.array(), packed.position(), count);
    return packed.array();
  }

  static LeafRow unpack(FloatBuffer block, int width, int outputs) {
    double weight = block.get();
    int heldOut = (int) block.get();
    double[] values = new double[Float.floatToRawIntBits(block.get())];
    float[] residuals = new float[2 * outputs];
    block.get(residuals);
    int[] indices = values.length < width ? new int[values.length] : null;
    for (int k = 0; indices != null && k < indices.length; k++) {
      indices[k] = Float.floatToRawIntBits(block.get());
    }
    Simd.floats().widen(block.array(), block.position(), values, 0, values.length);
    block.position(block.position() + values.length);
    return new LeafRow(new InputRow(width, indices, values), weight, heldOut, residuals);
  }

  /** The one row that counts as this and another with the same inputs. */
  LeafRow plus(LeafRow other) {
    double total = weight + other.weight;
    float[] mean = residuals.clone();
    for (int k = 0; total > 0 && k < mean.length; k++) {
      mean[k] += (float) ((other.residuals[k] - mean[k]) * other.weight / total);
    }
    return new LeafRow(row, total, heldOut, mean);
  }
}
