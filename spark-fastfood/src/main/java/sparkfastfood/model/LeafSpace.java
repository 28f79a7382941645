package sparkfastfood.model;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.SampleStatistics;
import sparkfastfood.numeric.SavedAs;

/**
 * Turns a row into the inputs of local models: a run of its values, centred and scaled so that
 * typical rows are 1 apart.
 *
 * @param first where the run starts
 * @param centre as long as the run; empty where rows are left as they are, so that sparse ones stay
 *     sparse
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record LeafSpace(
    @SavedAs("first") int first, @SavedAs("centre") double[] centre, @SavedAs("scale") double scale)
    implements Serializable {
  /** Wider rows are never centred. */
  public static final int MAX_DENSE = 4096;

  /** Nor are those that would grow by more values than this. */
  private static final int MAX_ZEROS = 256;

  /** Floats and their products stay finite below this. */
  private static final double LARGEST = 1e12;

  /** For the values from {@code first} up to {@code end}. */
  public static LeafSpace of(List<InputRow> sample, int first, int end) {
    int width = sample.get(0).width();
    double nonzeros = sample.stream().mapToInt(InputRow::nonzeros).average().orElseThrow();
    boolean sparse =
        end - first == width
            && (width > MAX_DENSE || width - nonzeros > Math.max(MAX_ZEROS, 4 * nonzeros));
    double[] centre =
        sparse ? new double[0] : Arrays.copyOfRange(SampleStatistics.mean(sample), first, end);
    List<InputRow> placed =
        SampleStatistics.head(sample).stream()
            .map(new LeafSpace(first, centre, 1)::unbounded)
            .toList();
    return new LeafSpace(first, centre, 1 / SampleStatistics.medianDistance(placed));
  }

  /** The width that {@link #place} gives to rows of the given width. */
  public int width(int rowWidth) {
    return centre.length == 0 ? rowWidth : centre.length;
  }

  public InputRow place(InputRow row) {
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
    double[] dense = row.dense();
    double[] values = new double[centre.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = (dense[first + i] - centre[i]) * scale;
    }
    return InputRow.dense(values);
  }
}
