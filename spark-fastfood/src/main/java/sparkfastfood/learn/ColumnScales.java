package sparkfastfood.learn;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import sparkfastfood.model.LinearMap;
import sparkfastfood.numeric.InputRow;

/**
 * The spread of each column in a sample of vectors, and the scalers that even those out. A scaler
 * only multiplies, so sparse rows stay sparse. Time and memory follow the nonzeros.
 */
public final class ColumnScales {
  /** Running statistics of one column, by Welford's method. */
  private static final class Moments {
    long count;
    double mean;
    double squares;
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;

    void add(double value, long copies) {
      double gap = value - mean;
      mean += gap * (double) copies / (double) (count + copies);
      squares += gap * (value - mean) * (double) copies;
      count += copies;
      least = Math.min(least, value);
      most = Math.max(most, value);
    }

    double deviation() {
      return Math.sqrt(squares / (double) count);
    }

    double range() {
      return most - least;
    }
  }

  private final int width;
  private final int[] varying;
  private final List<Moments> moments;

  /** The sample must not be empty. */
  public ColumnScales(List<InputRow> sample) {
    Map<Integer, Moments> byColumn = new HashMap<>();
    for (InputRow row : sample) {
      for (int k = 0; k < row.values().length; k++) {
        if (row.values()[k] != 0) {
          byColumn.computeIfAbsent(row.index(k), column -> new Moments()).add(row.values()[k], 1);
        }
      }
    }
    for (Moments column : byColumn.values()) {
      if (column.count < sample.size()) {
        column.add(0, sample.size() - column.count);
      }
    }
    byColumn.values().removeIf(column -> !(column.deviation() > 0));
    this.width = sample.get(0).width();
    this.varying = byColumn.keySet().stream().mapToInt(Integer::intValue).sorted().toArray();
    this.moments = Arrays.stream(varying).mapToObj(byColumn::get).toList();
  }

  /** Gives each column a standard deviation of 1. */
  LinearMap byDeviation() {
    return scaler(Moments::deviation);
  }

  /** Gives each column a range of 1, which does not inflate rare values as the deviation does. */
  LinearMap byRange() {
    return scaler(Moments::range);
  }

  private LinearMap scaler(ToDoubleFunction<Moments> spread) {
    double[] scales = moments.stream().mapToDouble(spread).map(size -> 1 / size).toArray();
    // A column that was constant in the sample may vary later, so it gets a typical scale.
    double[] sorted = Arrays.stream(scales).sorted().toArray();
    return LinearMap.ofScales(
        width, varying, scales, sorted.length == 0 ? 1 : sorted[sorted.length / 2]);
  }

  /** The widest column's range over that of the column at the lower quartile; 1 if none varies. */
  double rangeRatio() {
    double[] ranges = moments.stream().mapToDouble(Moments::range).sorted().toArray();
    return ranges.length == 0 ? 1 : ranges[ranges.length - 1] / ranges[ranges.length / 4];
  }
}
