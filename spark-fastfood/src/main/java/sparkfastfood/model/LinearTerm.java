package sparkfastfood.model;

import java.io.Serializable;
import java.util.Arrays;
import org.apache.commons.math3.util.MathArrays;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.SavedAs;

/**
 * A linear function of the inputs, added to a kernel machine's outputs.
 *
 * @param inputs those that have weights, ascending; empty if all have
 * @param weights for each of those inputs, one for each output
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record LinearTerm(@SavedAs("inputs") int[] inputs, @SavedAs("weights") double[] weights)
    implements Serializable {

  /** The position of an input's weights, or a negative number if it has none. */
  public int find(int input) {
    return inputs.length == 0 ? input : Arrays.binarySearch(inputs, input);
  }

  public void addTo(InputRow row, double[] outputs) {
    for (int k = 0; k < row.values().length; k++) {
      int found = row.values()[k] == 0 ? -1 : find(row.index(k));
      if (found >= 0) {
        addRun(weights, found * outputs.length, row.values()[k], outputs, 0, outputs.length);
      }
    }
  }

  /** Adds a multiple of one input's run of values. Runs are short, so a plain loop is quickest. */
  public static void addRun(
      double[] in, int from, double factor, double[] out, int at, int length) {
    for (int k = 0; k < length; k++) {
      out[at + k] += factor * in[from + k];
    }
  }

  public LinearTerm times(double factor) {
    return new LinearTerm(inputs, MathArrays.scale(factor, weights));
  }
}
