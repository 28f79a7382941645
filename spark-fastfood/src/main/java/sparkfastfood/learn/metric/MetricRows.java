package sparkfastfood.learn.metric;

import java.io.Serializable;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.InputRow;

/**
 * A sample's rows, prepared for learning a metric. Each input is scaled to a range of 1, and
 * centred unless the rows are sparse. Only the inputs that vary in the sample are kept.
 */
final class MetricRows implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The most floats that the dense form of such rows may take. */
  private static final long MAX_DENSE = 1 << 25;

  /** Below this share of nonzeros, wide rows are worked on as sparse. */
  private static final double SPARSE = 0.05;

  private static final int NARROW = 256;

  /** The rows that principal axes are found on. */
  private static final int AXIS_ROWS = 2048;

  /** The position of each kept input in the user's rows. */
  final int[] inputs;

  final double[] centre;
  final double[] ranges;
  final double[] variances;

  /** By row. For dense rows the positions are null. */
  final float[][] values;

  final int @Nullable [][] positions;

  /** These two follow from what a row is like, and never from how many rows there are. */
  final boolean mostlyZeros;

  final boolean canMix;

  MetricRows(List<InputRow> rows) {
    int width = rows.get(0).width();
    Map<Integer, DoubleSummaryStatistics> seen = new TreeMap<>();
    DoubleSummaryStatistics[] near = new DoubleSummaryStatistics[Math.min(width, 1 << 16)];
    long nonzeros = 0;
    for (InputRow row : rows) {
      for (int k = 0; k < row.values().length; k++) {
        int i = row.index(k);
        if (row.values()[k] != 0) {
          DoubleSummaryStatistics known = i < near.length ? near[i] : null;
          if (known == null) {
            known = seen.computeIfAbsent(i, unseen -> new DoubleSummaryStatistics());
          }
          if (i < near.length) {
            near[i] = known;
          }
          known.accept(row.values()[k]);
          nonzeros++;
        }
      }
    }
    ToDoubleFunction<DoubleSummaryStatistics> range =
        found ->
            found.getCount() == rows.size()
                ? found.getMax() - found.getMin()
                : Math.max(0, found.getMax()) - Math.min(0, found.getMin());
    seen.values().removeIf(found -> !(range.applyAsDouble(found) > Double.MIN_NORMAL));
    this.mostlyZeros = width > NARROW && nonzeros < SPARSE * rows.size() * width;
    this.canMix = !mostlyZeros && width <= MetricTrainer.MAX_MIXED;
    boolean sparse =
        mostlyZeros
            || (width > MetricTrainer.MAX_MIXED && (long) rows.size() * seen.size() > MAX_DENSE);
    this.inputs = seen.keySet().stream().mapToInt(Integer::intValue).toArray();
    this.ranges = seen.values().stream().mapToDouble(range).toArray();
    this.centre =
        seen.values().stream()
            .mapToDouble(found -> sparse ? 0 : found.getSum() / rows.size())
            .toArray();
    this.values = new float[rows.size()][];
    int[][] kept = sparse ? new int[rows.size()][] : null;
    this.positions = kept;
    double[] dense = new double[sparse ? 0 : width];
    for (int r = 0; r < values.length; r++) {
      if (kept == null) {
        values[r] = dense(rows.get(r), dense);
      } else {
        keepSparse(rows.get(r), r, kept);
      }
    }
    this.variances = variances();
  }

  private float[] dense(InputRow row, double[] scratch) {
    row.writeTo(scratch);
    float[] out = new float[inputs.length];
    for (int i = 0; i < out.length; i++) {
      out[i] = (float) ((scratch[inputs[i]] - centre[i]) / ranges[i]);
    }
    return out;
  }

  private void keepSparse(InputRow row, int r, int[][] kept) {
    int[] places = new int[row.values().length];
    float[] out = new float[places.length];
    int count = 0;
    for (int k = 0; k < places.length; k++) {
      int i = row.values()[k] == 0 ? -1 : Arrays.binarySearch(inputs, row.index(k));
      if (i >= 0) {
        places[count] = i;
        out[count++] = (float) (row.values()[k] / ranges[i]);
      }
    }
    kept[r] = Arrays.copyOf(places, count);
    values[r] = Arrays.copyOf(out, count);
  }

  private double[] variances() {
    double[] means = new double[inputs.length];
    double[] squares = new double[inputs.length];
    for (int r = 0; r < values.length; r++) {
      for (int k = 0; k < values[r].length; k++) {
        int i = positions == null ? k : positions[r][k];
        means[i] += values[r][k];
        squares[i] += (double) values[r][k] * values[r][k];
      }
    }
    Arrays.setAll(
        squares,
        i -> Math.max(0, squares[i] / values.length - Math.pow(means[i] / values.length, 2)));
    return squares;
  }

  float[][] select(int[] rows) {
    float[][] chosen = new float[rows.length][];
    for (int r = 0; r < rows.length; r++) {
      chosen[r] = values[rows[r]];
    }
    return chosen;
  }

  /** The metric on at most so many of its principal axes. */
  Metric principal(Metric metric, int maxAxes) {
    return metric.principal(Arrays.copyOf(values, Math.min(values.length, AXIS_ROWS)), maxAxes);
  }

  /** How much each input adds to the variance of the metric's outputs. */
  double[] energies(Metric metric) {
    double[] scales = (metric.mixer() == null ? metric : metric.mixed()).scales();
    return IntStream.range(0, inputs.length)
        .mapToDouble(i -> scales[i] * scales[i] * variances[i])
        .toArray();
  }

  /** A metric with these relative scales, under which typical rows are 1 apart. */
  Metric normalised(double[] scales) {
    double longest = Arrays.stream(scales).max().orElseThrow();
    Metric metric = new Metric(scales, null).times(1 / longest);
    return metric.times(1 / Math.sqrt(2 * Arrays.stream(energies(metric)).sum()));
  }
}
