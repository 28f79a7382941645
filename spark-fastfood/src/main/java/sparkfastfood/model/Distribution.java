package sparkfastfood.model;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import sparkfastfood.numeric.SavedAs;

/**
 * A histogram of one variable over a sample of the training rows, against which later rows are
 * compared by the population stability index (PSI).
 *
 * <p>Numbers are binned at their deciles, and categories have a bin each for the commonest. The
 * last bin holds the rest: missing numbers, or other categories.
 *
 * @param cuts the upper end of each bin of numbers but the highest, ascending
 * @param keys the categories that have bins, ascending
 * @param counts the training rows in each bin
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Distribution(
    @SavedAs("cuts") double[] cuts, @SavedAs("keys") long[] keys, @SavedAs("counts") long[] counts)
    implements Serializable {
  /** By common convention, an index from here on is a significant shift. */
  private static final double SHIFT = 0.2;

  /** How often sampling alone may exceed the allowance that is added to that. */
  private static final double FALSE_ALARMS = 1e-3;

  /** The relative change that single precision may make to a prediction. */
  private static final double ROUNDING = 1e-5;

  private static final int NUMBER_BINS = 10;
  private static final int CATEGORY_BINS = 20;

  /** A category with fewer rows in the sample is counted with the rest. */
  private static final int LEAST_ROWS = 5;

  /** A value that is not finite counts as missing. */
  static Distribution ofNumbers(double[] sample) {
    double[] sorted = Arrays.stream(sample).filter(Double::isFinite).sorted().toArray();
    double[] values = Arrays.stream(sorted).distinct().toArray();
    DoubleStream.Builder cuts = DoubleStream.builder();
    for (int i = 1, previous = -1; i < NUMBER_BINS && sorted.length > 0; i++) {
      int decile = Arrays.binarySearch(values, sorted[i * sorted.length / NUMBER_BINS]);
      cuts.add(edge(values, decile, 1));
      // A value that spans two deciles gets a bin to itself, so that a move either way shows.
      if (decile == previous) {
        cuts.add(edge(values, decile, -1));
      }
      previous = decile;
    }
    double[] distinct = cuts.build().sorted().distinct().toArray();
    Distribution found = new Distribution(distinct, new long[0], new long[distinct.length + 2]);
    Arrays.stream(sample).forEach(value -> found.counts[found.binOfNumber(value)]++);
    return found;
  }

  /**
   * Half way to the next value up or down. Many rows can share one prediction, and another CPU's
   * rounding must not carry them all into the next bin.
   */
  private static double edge(double[] values, int at, int step) {
    return at + step >= 0 && at + step < values.length
        ? values[at] / 2 + values[at + step] / 2
        : values[at] + step * (ROUNDING * Math.abs(values[at]) + Double.MIN_NORMAL);
  }

  static Distribution ofCategories(long[] sample) {
    Map<Long, Long> rows =
        Arrays.stream(sample)
            .boxed()
            .collect(Collectors.groupingBy(key -> key, TreeMap::new, Collectors.counting()));
    long[] keys =
        rows.entrySet().stream()
            .filter(category -> category.getValue() >= LEAST_ROWS)
            .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
            .limit(CATEGORY_BINS)
            .mapToLong(Map.Entry::getKey)
            .sorted()
            .toArray();
    Distribution found = new Distribution(new double[0], keys, new long[keys.length + 1]);
    Arrays.stream(sample).forEach(key -> found.counts[found.binOfCategory(key)]++);
    return found;
  }

  int binOfNumber(double value) {
    if (!Double.isFinite(value)) {
      return counts.length - 1;
    }
    int found = Arrays.binarySearch(cuts, value);
    return found >= 0 ? found : -found - 1;
  }

  int binOfCategory(long key) {
    int found = Arrays.binarySearch(keys, key);
    return found >= 0 ? found : keys.length;
  }

  /**
   * Σ (q − p) ln(q / p) over the bins, where p is training's share and q the later rows'. To keep
   * an empty bin finite, training gets half a row more in each bin, and the later rows get as many
   * in all, spread like training's.
   */
  public double psi(long[] later) {
    double extra = counts.length / 2.0;
    double trainingRows = (double) Arrays.stream(counts).sum() + extra;
    double laterRows = (double) Arrays.stream(later).sum() + extra;
    double index = 0;
    for (int b = 0; b < counts.length; b++) {
      double p = ((double) counts[b] + 0.5) / trainingRows;
      double q = ((double) later[b] + extra * p) / laterRows;
      index += (q - p) * Math.log(q / p);
    }
    return index;
  }

  /**
   * The index above which so many later rows have shifted. Between two samples of one distribution
   * it is about (1/m + 1/n) χ² with one degree of freedom fewer than bins, so small samples get an
   * allowance.
   */
  public double threshold(long laterRows) {
    double chance =
        new ChiSquaredDistribution(null, Math.max(1, counts.length - 1))
            .inverseCumulativeProbability(1 - FALSE_ALARMS);
    return SHIFT + chance * (1.0 / (double) Arrays.stream(counts).sum() + 1.0 / (double) laterRows);
  }
}
