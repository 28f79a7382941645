package sparkfastfood.learn.metric;

import java.util.Arrays;
import sparkfastfood.linalg.Matrices;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.NamedArrays;
import sparkfastfood.numeric.Simd;

/** A learned metric at work: x to Ax. Thread-safe. */
public final class LinearMap {
  private final NamedArrays arrays;
  private final int inputWidth;

  /** A row for each input, or none where there are scales alone. */
  private final double[][] matrix;

  private final double[] offsets;
  private final int[] scaled;
  private final double[] scales;
  private final double otherScale;

  public LinearMap(NamedArrays arrays) {
    this.arrays = arrays;
    this.inputWidth = (int) arrays.number("inputWidth");
    boolean mixes = arrays.has("matrix");
    this.offsets = mixes ? arrays.doubles("offsets") : new double[0];
    this.matrix =
        mixes
            ? Matrices.rows(arrays.doubles("matrix"), inputWidth, offsets.length)
            : new double[0][];
    this.scaled = mixes ? new int[0] : arrays.ints("scaled");
    this.scales = mixes ? new double[0] : arrays.doubles("scales");
    this.otherScale = arrays.number("otherScale", 0);
  }

  static NamedArrays describeMatrix(double[][] matrix, double[] offsets, int firstFine) {
    return new NamedArrays()
        .putNumber("inputWidth", matrix.length)
        .put("matrix", Matrices.flatten(matrix))
        .put("offsets", offsets)
        .putNumber("firstFine", firstFine);
  }

  static NamedArrays describeScales(int width, int[] inputs, double[] scales, double otherScale) {
    return new NamedArrays()
        .putNumber("inputWidth", width)
        .put("scaled", inputs)
        .put("scales", scales)
        .putNumber("otherScale", otherScale);
  }

  public static boolean isDescribedBy(NamedArrays arrays) {
    return arrays.has("learned");
  }

  public int inputWidth() {
    return inputWidth;
  }

  public int width() {
    return matrix.length == 0 ? inputWidth : offsets.length;
  }

  /** Where the outputs that are meant for cells start, or 0 if there are none. */
  public int firstFine() {
    return (int) arrays.number("firstFine", 0);
  }

  /** Whether validation preferred what was learned to one shared scale. */
  public boolean isLearned() {
    return arrays.number("learned") == 1;
  }

  /** They add up to 1, unless no input varies. */
  public InputRow importances() {
    return new InputRow(
        inputWidth,
        arrays.ints("importance.inputs").clone(),
        arrays.doubles("importance.values").clone());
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
