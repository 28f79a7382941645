package sparkfastfood.table;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.jspecify.annotations.Nullable;

/**
 * Turns a label into the targets of a {@link TargetEncoding}: a number is standardised, and a class
 * becomes centred indicators of the commonest classes.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record LabelEncoder(ColumnType columnType, long[] classes, double[] means, double deviation)
    implements Serializable {
  private static final int MAX_TARGETS = 6;

  /** A label counts as at most this many deviations from the mean. */
  private static final double FURTHEST = 6;

  static LabelEncoder fit(Map<Object, Double> sample, ColumnType asNumber) {
    Map<Long, Double> counts = new TreeMap<>();
    sample.forEach((field, count) -> counts.merge(asNumber.category(field), count, Double::sum));
    double total = counts.values().stream().mapToDouble(Double::doubleValue).sum();
    double[] numbers =
        sample.keySet().stream()
            .mapToDouble(asNumber::number)
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    if (2 * numbers.length > sample.size() && !Label.areFewAndWhole(numbers)) {
      SummaryStatistics moments = new SummaryStatistics();
      Arrays.stream(numbers).forEach(moments::addValue);
      return new LabelEncoder(
          asNumber,
          new long[0],
          new double[] {moments.getMean()},
          moments.getStandardDeviation() > 0 ? moments.getStandardDeviation() : 1);
    }
    List<Map.Entry<Long, Double>> common =
        counts.entrySet().stream()
            .sorted(Map.Entry.<Long, Double>comparingByValue().reversed())
            .limit(counts.size() == 2 ? 1 : MAX_TARGETS)
            .toList();
    return new LabelEncoder(
        asNumber,
        common.stream().mapToLong(Map.Entry::getKey).toArray(),
        common.stream().mapToDouble(entry -> entry.getValue() / total).toArray(),
        1);
  }

  int targets() {
    return means.length;
  }

  /** Null for a row with no usable label. */
  double @Nullable [] targets(@Nullable Object label) {
    if (classes.length == 0) {
      double z = (columnType.number(label) - (means.length == 0 ? 0 : means[0])) / deviation;
      return means.length > 0 && Double.isFinite(z)
          ? new double[] {Math.max(-FURTHEST, Math.min(FURTHEST, z))}
          : null;
    }
    long found = columnType.category(label);
    return label == null
        ? null
        : IntStream.range(0, classes.length)
            .mapToDouble(k -> (classes[k] == found ? 1 : 0) - means[k])
            .toArray();
  }
}
