package sparkfastfood.learn;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import sparkfastfood.learn.holdout.TableInstance;
import sparkfastfood.table.ColumnType;
import sparkfastfood.table.FeatureEncoder;
import sparkfastfood.table.Histogram;

/** Finds a table's time, and the stretches of it that training covers. */
final class Periods {
  private static final double LEAST_PRESENT = 0.8;
  private static final int LEAST_MOMENTS = 4;
  private static final int LEAST_ROWS = 20;
  private static final double DAY = 86_400;

  /**
   * A gap of this share of the whole span ends a stretch. A stretch with under STRAY of the rows is
   * ignored.
   */
  private static final double GAP = 0.05;

  private static final double STRAY = 0.005;

  private Periods() {}

  /** Of the dates that most rows have, the latest: a sale's, say, and not a birth's. Or -1. */
  static int findTime(FeatureEncoder encoder, List<TableInstance> sample) {
    Map<Integer, Double> medians = new TreeMap<>();
    for (int c = 0; sample.size() >= LEAST_ROWS && c < encoder.columns().size(); c++) {
      if (encoder.columns().get(c).columnType().kind() == ColumnType.Kind.DATE) {
        Histogram moments = moments(sample, c);
        boolean timesOfDay =
            moments.size() == 0 || (moments.quantile(0) >= 0 && moments.quantile(1) <= DAY);
        if (!timesOfDay
            && moments.size() >= LEAST_MOMENTS
            && moments.total() >= LEAST_PRESENT * sample.size()) {
          medians.put(c, moments.quantile(0.5));
        }
      }
    }
    return medians.entrySet().stream()
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .orElse(-1);
  }

  private static Histogram moments(List<TableInstance> sample, int column) {
    return Histogram.of(sample.size(), r -> sample.get(r).fields().number(column));
  }

  /** The start and the end of each stretch. */
  static double[] covered(List<TableInstance> sample, int column) {
    Histogram moments = moments(sample, column);
    double[] values = moments.values();
    double gap =
        (moments.quantile(0.99) - moments.quantile(0.01)) * Math.max(GAP, 10.0 / values.length);
    DoubleStream.Builder ends = DoubleStream.builder();
    double total = moments.total();
    double rows = 0;
    for (int i = 0, first = 0; i < values.length; i++) {
      rows += moments.counts()[i];
      if (i == values.length - 1 || values[i + 1] - values[i] > gap) {
        if (rows > STRAY * total) {
          ends.add(values[first]).add(values[i]);
        }
        first = i + 1;
        rows = 0;
      }
    }
    return ends.build().toArray();
  }
}
