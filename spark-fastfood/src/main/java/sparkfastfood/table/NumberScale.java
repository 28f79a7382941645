package sparkfastfood.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import sparkfastfood.table.ColumnCoder.Part;

/**
 * How a number becomes values. Robustly: z = (x - median) / IQR, softly clipped to z / √(1 +
 * (z/3)²); ramps between its quantiles; and a flag if cells were missing. Or by range: from 0 to 1.
 */
final class NumberScale {
  private static final double SOFT_CLIP = 3;

  /**
   * Beyond the training range by this share of it, after the clip, a value counts as no further.
   */
  private static final double MARGIN = 0.05;

  /** Under scaling by range, a value counts as at most this many ranges away. */
  static final double FURTHEST = 1e6;

  private final double median;
  private final double spread;
  private final double mean;
  private final double min;
  private final double max;
  private final boolean flagged;
  private final double[] knots;
  private final double lowest;
  private final double highest;

  NumberScale(double[] saved) {
    this.median = saved[0];
    this.spread = saved[1];
    this.mean = saved[2];
    this.min = saved[3];
    this.max = saved[4];
    this.flagged = saved[5] == 1;
    this.knots = Arrays.copyOfRange(saved, 6, saved.length);
    double margin = MARGIN * (clipped(max) - clipped(min));
    this.lowest = clipped(min) - margin;
    this.highest = clipped(max) + margin;
  }

  /**
   * What the constructor takes.
   *
   * @param sample finite values, and how often each occurs
   */
  static double[] fit(
      NavigableMap<Double, Double> sample,
      double min,
      double max,
      double mean,
      boolean flagged,
      int ramps) {
    if (!(min <= max)) {
      return new double[] {0, 1, 0, 0, 0, flagged ? 1 : 0};
    }
    double[] quartiles =
        sample.isEmpty()
            ? new double[] {min, min, min}
            : quantiles(sample, 4, Double.POSITIVE_INFINITY);
    double median = quartiles[1];
    double spread = half(quartiles[2], quartiles[0]);
    if (spread
        == 0) { // Most cells are one value, so the others' typical distance from it must serve.
      NavigableMap<Double, Double> distances = new TreeMap<>();
      sample.forEach(
          (value, count) -> distances.merge(Math.abs(half(value, median)), count, Double::sum));
      distances.remove(0.0);
      spread =
          distances.isEmpty()
              ? half(max, min)
              : quantiles(distances, 2, Double.POSITIVE_INFINITY)[0];
    }
    double[] knots =
        DoubleStream.concat(DoubleStream.of(min, max), DoubleStream.of(inner(sample, ramps)))
            .sorted()
            .distinct()
            .toArray();
    return DoubleStream.concat(
            DoubleStream.of(
                median,
                spread > 0 ? spread : 1,
                Double.isFinite(mean) ? mean : median,
                min,
                max,
                flagged ? 1 : 0),
            DoubleStream.of(knots.length > 2 ? knots : new double[0]))
        .toArray();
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

  /**
   * Makes the shared range the least spread of a fitted column, unless that is in a much smaller
   * unit.
   */
  static double[] sharing(double sharedRange, double[] fitted) {
    if (fitted[4] - fitted[3] >= sharedRange / 16) {
      fitted[1] = Math.max(fitted[1], sharedRange / 2);
    }
    return fitted;
  }

  /** Half the difference, which cannot overflow. Spreads are kept halved too. */
  private static double half(double x, double y) {
    return x / 2 - y / 2;
  }

  /** A value that fills most of a column counts for less, so that the others still get ramps. */
  private static double[] inner(NavigableMap<Double, Double> sample, int ramps) {
    if (ramps < 2 || sample.isEmpty()) {
      return new double[0];
    }
    double cap = Double.POSITIVE_INFINITY;
    for (int round = 0; round < 4; round++) {
      cap = 2 * mass(sample, cap) / ramps;
    }
    return quantiles(sample, ramps, cap);
  }

  private static double mass(NavigableMap<Double, Double> sample, double cap) {
    return sample.values().stream().mapToDouble(count -> Math.min(cap, count)).sum();
  }

  private static double[] quantiles(NavigableMap<Double, Double> sample, int parts, double cap) {
    double total = mass(sample, cap);
    double[] quantiles = new double[parts - 1];
    double below = 0;
    int found = 0;
    for (Map.Entry<Double, Double> entry : sample.entrySet()) {
      below += Math.min(cap, entry.getValue());
      while (found < quantiles.length && below * parts >= total * (found + 1)) {
        quantiles[found++] = entry.getKey();
      }
    }
    return quantiles;
  }

  private double clipped(double x) {
    double z = Math.max(-1e9, Math.min(1e9, half(x, median) / spread));
    return z / Math.sqrt(1 + z * z / (SOFT_CLIP * SOFT_CLIP));
  }

  boolean varies() {
    return min < max;
  }

  /** Outside the training range by more than the middle half of it is wide. */
  boolean isFar(double x) {
    return half(x, max) > spread || half(min, x) > spread;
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
              : Math.max(lowest, Math.min(highest, clipped(x))));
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
      out.add(missing ? ColumnCoder.FLAG : 0);
    }
  }
}
