package sparkfastfood.model;

import java.io.Serializable;
import java.util.Arrays;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.SavedAs;
import sparkfastfood.numeric.Simd;

/**
 * The linear map x to Ax of a learned metric.
 *
 * @param matrix a row for each input, or none where there are scales alone
 * @param scaled the inputs that have scales of their own, ascending
 * @param firstLocal where the outputs that are meant for local models start, or 0 if there are none
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record LinearMap(
    @SavedAs("inputWidth") int inputWidth,
    @SavedAs("matrix") double[][] matrix,
    @SavedAs("offsets") double[] offsets,
    @SavedAs("scaled") int[] scaled,
    @SavedAs("scales") double[] scales,
    @SavedAs("otherScale") double otherScale,
    @SavedAs("firstFine") int firstLocal)
    implements Serializable {
  public static LinearMap ofMatrix(double[][] matrix, double[] offsets, int firstLocal) {
    return new LinearMap(matrix.length, matrix, offsets, new int[0], new double[0], 0, firstLocal);
  }

  public static LinearMap ofScales(int width, int[] inputs, double[] scales, double otherScale) {
    return new LinearMap(width, new double[0][], new double[0], inputs, scales, otherScale, 0);
  }

  public int width() {
    return matrix.length == 0 ? inputWidth : offsets.length;
  }

  public InputRow apply(InputRow row) {
    double[] values = row.values();
    if (matrix.length == 0) {
      double[] out = new double[values.length];
      for (int k = 0; k < out.length; k++) {
        int found =
            scaled.length == inputWidth ? row.index(k) : Arrays.binarySearch(scaled, row.index(k));
        out[k] = values[k] * (found < 0 ? otherScale : scales[found]);
      }
      return new InputRow(inputWidth, row.indices(), out);
    }
    double[] out = offsets.clone();
    for (int k = 0; k < values.length; k++) {
      if (values[k] != 0) {
        Simd.doubles().addScaled(matrix[row.index(k)], values[k], out, out.length);
      }
    }
    return InputRow.dense(out);
  }
}
