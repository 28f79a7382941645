package sparkfastfood.job.prepare;

import java.io.Serializable;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import sparkfastfood.ml.rows.Merging;
import sparkfastfood.numeric.HashSample;
import sparkfastfood.numeric.SplitMix64;
import sparkfastfood.table.text.Moment;
import sparkfastfood.table.text.Texts;

/**
 * What one pass finds of the label, and of any column to split by. Gathered in parts and merged.
 */
public final class Survey implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int MAX_LABELS = 4096;
  private static final int MAX_TIMES = 1 << 14;

  /**
   * A label's first rows that are remembered: if all of them would be held out, one is kept back.
   */
  private static final int WITNESSES = 8;

  private final HashSample<String> labels = new HashSample<>(MAX_LABELS, Long.MAX_VALUE);
  private final HashSample<String> times = new HashSample<>(MAX_TIMES, Long.MAX_VALUE);

  /** By the label's text: some rows' positions, and their cells in the column to split by. */
  private final Map<String, TreeMap<Long, String>> witnesses = new HashMap<>();

  /** The column to split by may be -1. */
  public static Survey of(JavaRDD<RowCache.Numbered> rows, int label, int splitBy) {
    return new Merging(2)
        .aggregate(
            rows,
            new Survey(),
            (survey, row) ->
                survey.add(
                    row.position(), row.cells()[label], splitBy < 0 ? null : row.cells()[splitBy]),
            Survey::merge);
  }

  private Survey add(long position, @Nullable Object label, @Nullable Object time) {
    String when = time == null ? "" : timeText(time);
    if (!when.isEmpty()) {
      times.add(SplitMix64.hash(1, position) >>> 1, when, 1, 1);
    }
    String text = label == null ? "" : Texts.trim(label.toString());
    if (!text.isEmpty()) {
      labels.add(Texts.hash(text) >>> 1, text, 1, 1);
      witness(text, position, when);
    }
    return this;
  }

  /** A typed time prints differently in each zone, so it is taken as its seconds. */
  static String timeText(Object cell) {
    Moment typed = Moment.ofTyped(cell, ZoneOffset.UTC);
    return Texts.of(typed == null ? cell : (Object) typed.instant());
  }

  private void witness(String label, long position, String time) {
    if (labels.isComplete()) {
      TreeMap<Long, String> first = witnesses.computeIfAbsent(label, none -> new TreeMap<>());
      if (first.size() < WITNESSES || position < first.lastKey()) {
        first.put(position, time);
      }
      if (first.size() > WITNESSES) {
        first.pollLastEntry();
      }
    }
  }

  private Survey merge(Survey other) {
    labels.merge(other.labels);
    times.merge(other.times);
    other.witnesses.forEach(
        (label, rows) -> rows.forEach((position, time) -> witness(label, position, time)));
    return this;
  }

  /** How often each text is the label: all of them, unless there are thousands. */
  Map<String, Double> labelCounts() {
    return labels.items().stream()
        .collect(Collectors.toMap(HashSample.Held::item, HashSample.Held::weight));
  }

  List<String> times() {
    return times.items().stream().map(HashSample.Held::item).toList();
  }

  Map<String, ? extends NavigableMap<Long, String>> witnesses() {
    return witnesses;
  }
}
