package sparkfastfood.learn;

import java.util.Arrays;
import java.util.List;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.NamedArrays;
import sparkfastfood.numeric.SampleStatistics;

/**
 * The inputs that cells see: a row from one position on, about a centre and in units of their
 * spread.
 */
final class CellSpace {
  /** Wider rows are left uncentred, so that sparse ones stay sparse. */
  static final int MAX_DENSE = 4096;

  /** Floats and their products stay finite below this. */
  private static final double LARGEST = 1e12;

  private final int inputWidth;
  private final int first;
  private final double[] centre;
  private final double scale;

  CellSpace(NamedArrays arrays) {
    this.inputWidth = (int) arrays.number("inputWidth");
    this.first = (int) arrays.number("firstInput");
    this.centre = arrays.doubles("centre");
    this.scale = arrays.number("scale");
  }

  static NamedArrays describe(List<InputRow> sample, int first) {
    int width = sample.get(0).width();
    NamedArrays arrays =
        new NamedArrays()
            .putNumber("inputWidth", width)
            .putNumber("firstInput", first)
            .putNumber("scale", 1)
            .put(
                "centre",
                width > MAX_DENSE
                    ? new double[0]
                    : Arrays.copyOfRange(SampleStatistics.mean(sample), first, width));
    List<InputRow> placed =
        sample.stream().limit(SampleStatistics.ROWS).map(new CellSpace(arrays)::unbounded).toList();
    return arrays.putNumber("scale", 1 / SampleStatistics.medianDistance(placed));
  }

  int inputWidth() {
    return inputWidth;
  }

  InputRow place(InputRow row) {
    InputRow placed = unbounded(row);
    double[] values = placed.values();
    for (int k = 0; k < values.length; k++) {
      values[k] =
          (float) (values[k] > LARGEST ? LARGEST : values[k] < -LARGEST ? -LARGEST : values[k]);
    }
    return placed;
  }

  private InputRow unbounded(InputRow row) {
    if (centre.length == 0) {
      return new InputRow(
          row.width(),
          row.indices(),
          Arrays.stream(row.values()).map(value -> value * scale).toArray());
    }
    double[] dense = new double[row.width()];
    row.writeTo(dense);
    double[] values = new double[centre.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = (dense[first + i] - centre[i]) * scale;
    }
    return InputRow.dense(values);
  }
}
