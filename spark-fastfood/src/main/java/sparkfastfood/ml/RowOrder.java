package sparkfastfood.ml;

import java.io.Serializable;
import java.time.ZoneOffset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import sparkfastfood.ml.rows.Merging;
import sparkfastfood.numeric.HashSample;
import sparkfastfood.table.Histogram;
import sparkfastfood.table.Offer;
import sparkfastfood.table.Reading;
import sparkfastfood.table.ReadingChooser;
import sparkfastfood.table.text.Spelling;
import sparkfastfood.table.text.Texts;

/**
 * Orders rows by one column's cells, so that a program can set some aside to test on: the latest,
 * or whole groups.
 *
 * @serial exclude
 */
@SuppressWarnings("InvalidBlockTag") // Javadoc crashes on the fields' types without it.
public final class RowOrder implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int SAMPLE_CELLS = 1 << 14;

  /** Null for groups, which are in the order of their hashes. */
  private final @Nullable Reading time;

  private final double cut;

  private RowOrder(@Nullable Reading time, double cut) {
    this.time = time;
    this.cut = cut;
  }

  /**
   * The latest share of the rows, by the stage's {@code timeCol}, whose cells are given. Rows of
   * one time stay together.
   */
  public static RowOrder latest(JavaRDD<?> cells, TableParams stage, double share) {
    Map<Object, Double> counts = count(cells, stage);
    Reading time =
        new ReadingChooser(
                Offers.spelling(stage), ZoneOffset.UTC, ReadingChooser.Counters.KEEP, false)
            .read(new Offer(stage.getTimeCol(), Offer.Hint.TIME), counts);
    return new RowOrder(time, 0)
        .holdingOut(
            counts,
            share,
            "Column %s does not hold different dates or numbers, so it cannot order the rows. Set another timeCol."
                .formatted(Texts.quote(stage.getTimeCol())));
  }

  /**
   * Whole groups with about a share of the rows, by the stage's {@code groupCol}, whose cells are
   * given.
   */
  public static RowOrder groups(JavaRDD<?> cells, TableParams stage, double share) {
    return new RowOrder(null, 0)
        .holdingOut(
            count(cells, stage),
            share,
            "Column %s does not hold different groups, so none can be held out. Set another groupCol."
                .formatted(Texts.quote(stage.getGroupCol())));
  }

  private static Map<Object, Double> count(JavaRDD<?> cells, TableParams stage) {
    Map<Object, Double> counts = new LinkedHashMap<>();
    Spelling spelling = Offers.spelling(stage);
    new Merging(stage.getAggregationDepth())
        .sample(
            cells,
            new HashSample<Object>(SAMPLE_CELLS, Long.MAX_VALUE),
            (part, cell) ->
                spelling.text(cell) == null
                    ? part
                    : part.add(Texts.hash(cell.toString()) >>> 1, cell, 1, 1))
        .items()
        .forEach(held -> counts.put(held.item(), held.weight()));
    return counts;
  }

  private RowOrder holdingOut(Map<Object, Double> counts, double share, String refusal) {
    List<Object> cells = List.copyOf(counts.keySet());
    Histogram places =
        Histogram.of(
            cells.size(),
            i -> place(cells.get(i)),
            i -> Objects.requireNonNull(counts.get(cells.get(i))));
    if (places.size() < 2
        || 2 * places.total() <= counts.values().stream().mapToDouble(Double::doubleValue).sum()) {
      throw new IllegalArgumentException(refusal);
    }
    // The last place is always held out.
    return new RowOrder(
        time,
        share > 0
            ? Math.min(
                places.quantile(1 - share - 0.5 / places.total()),
                places.values()[places.size() - 2])
            : Double.POSITIVE_INFINITY);
  }

  private double place(@Nullable Object cell) {
    if (time != null) {
      return time.place(cell);
    }
    String group = Spelling.UNSAID.text(cell);
    return group == null ? Double.NaN : (double) Texts.hash(Texts.identity(group));
  }

  /** A row with no value in the column is not. */
  public boolean holdsOut(@Nullable Object cell) {
    return place(cell) > cut;
  }
}
