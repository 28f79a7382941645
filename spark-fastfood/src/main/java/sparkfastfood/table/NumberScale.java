package sparkfastfood.table;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import sparkfastfood.numeric.SavedAs;
import sparkfastfood.table.ColumnEncoder.Part;

/**
 * Turns a number into features. Robust scaling gives z = (x - median) / IQR, softly clipped to z /
 * √(1 + (z/3)²); a piecewise-linear encoding between quantiles; and an indicator if training had
 * missing values. Scaling by range gives one feature from 0 to 1.
 *
 * @param spread half of the IQR
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record NumberScale(
    @SavedAs("median") double median,
    @SavedAs("spread") double spread,
    @SavedAs("mean") double mean,
    @SavedAs("min") double min,
    @SavedAs("max") double max,
    @SavedAs("flagged") boolean flagged,
    @SavedAs("knots") double[] knots)
    implements Serializable {
  private static final double SOFT_CLIP = 3;

  /** A clipped value may leave the training range by at most this share of that range. */
  private static final double MARGIN = 0.05;

  /** Under scaling by range, a value counts as at most this many ranges away. */
  static final double FURTHEST = 1e6;

  public static NumberScale fit(
      Histogram sample, double min, double max, double mean, boolean flagged, int pieces) {
    if (!(min <= max)) {
      return new NumberScale(0, 1, 0, 0, 0, flagged, new double[0]);
    }
    double median = sample.size() == 0 ? min : sample.quantile(0.5);
    double spread = sample.size() == 0 ? 0 : half(sample.quantile(0.75), sample.quantile(0.25));
    if (spread == 0) {
      // Most values are one value, so the others' typical distance from it must serve.
      Histogram distances =
          Histogram.of(
              sample.size(),
              i ->
                  sample.values()[i] == median
                      ? Double.NaN
                      : Math.abs(half(sample.values()[i], median)),
              i -> sample.counts()[i]);
      spread = distances.size() == 0 ? half(max, min) : distances.quantile(0.5);
    }
    double[] knots =
        DoubleStream.concat(DoubleStream.of(min, max), DoubleStream.of(sample.innerKnots(pieces)))
            .sorted()
            .distinct()
            .toArray();
    return new NumberScale(
        median,
        spread > 0 ? spread : 1,
        Double.isFinite(mean) ? mean : median,
        min,
        max,
        flagged,
        knots.length > 2 ? knots : new double[0]);
  }

  /**
   * The range that three quarters of the columns have, to within a factor of two, or 0 if they
   * differ. Such columns are in one unit, as pixels are, and scaling each by its own spread would
   * magnify the quiet ones.
   */
  static double sharedRange(double[] ranges) {
    double median = new Percentile().evaluate(ranges, 50);
    long near =
        DoubleStream.of(ranges).filter(range -> range >= median / 2 && range <= 2 * median).count();
    return 4 * near >= 3L * ranges.length && Double.isFinite(median) ? median : 0;
  }

  /** Makes the shared range the least spread, unless this column is in a much smaller unit. */
  NumberScale sharing(double sharedRange) {
    return max - min >= sharedRange / 16
        ? new NumberScale(median, Math.max(spread, sharedRange / 2), mean, min, max, flagged, knots)
        : this;
  }

  /** Half the difference, which cannot overflow. */
  private static double half(double x, double y) {
    return x / 2 - y / 2;
  }

  private double clipped(double x) {
    double z = Math.max(-1e9, Math.min(1e9, half(x, median) / spread));
    return z / Math.sqrt(1 + z * z / (SOFT_CLIP * SOFT_CLIP));
  }

  /** The softly clipped z, for a finite number. */
  public double bounded(double x) {
    if (x >= min && x <= max) {
      return clipped(x);
    }
    double margin = MARGIN * (clipped(max) - clipped(min));
    return Math.max(clipped(min) - margin, Math.min(clipped(max) + margin, clipped(x)));
  }

  public boolean varies() {
    return min < max;
  }

  /** Outside the training range by more than the middle half of it is wide. */
  boolean isFar(double x) {
    return half(x, max) > spread || half(min, x) > spread;
  }

  /** The number of features under robust scaling. */
  public int width() {
    return parts("", false).stream().mapToInt(Part::width).sum();
  }

  List<Part> parts(String suffix, boolean byRange) {
    List<Part> parts = new ArrayList<>();
    if (varies()) {
      parts.add(Part.single(suffix));
    }
    if (!byRange && knots.length > 0) {
      parts.add(new Part(knots.length - 1, i -> suffix + ":ramp" + (i + 1)));
    }
    if (!byRange && flagged) {
      parts.add(Part.single(suffix + ":missing"));
    }
    return parts;
  }

  void encode(double given, boolean byRange, Values out) {
    boolean missing = !Double.isFinite(given);
    double x = !missing ? given : byRange ? mean : median;
    if (varies()) {
      out.add(
          byRange
              ? Math.max(-FURTHEST, Math.min(FURTHEST, half(x, min) / half(max, min)))
              : bounded(x));
    }
    if (byRange) {
      return;
    }
    double height = 0.5 / Math.sqrt(knots.length - 1);
    for (int i = 1; i < knots.length; i++) {
      out.add(
          x >= knots[i]
              ? height
              : x <= knots[i - 1]
                  ? 0
                  : height
                      * half(x, knots[i - 1])
                      / Math.max(Double.MIN_VALUE, half(knots[i], knots[i - 1])));
    }
    if (flagged) {
      out.add(missing ? ColumnEncoder.FLAG : 0);
    }
  }
}
