package sparkfastfood.ml;

import java.io.Serializable;
import java.time.ZoneOffset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import sparkfastfood.ml.rows.SparkTypes;
import sparkfastfood.ml.rows.TreeAggregator;
import sparkfastfood.numeric.HashSample;
import sparkfastfood.table.ColumnSpec;
import sparkfastfood.table.ColumnType;
import sparkfastfood.table.Histogram;
import sparkfastfood.table.SchemaInference;
import sparkfastfood.table.text.Spelling;
import sparkfastfood.table.text.Texts;
import sparkfastfood.table.text.TypedValues;

/**
 * Orders rows by one column's values, so that a program can set some aside to test on: the latest,
 * or whole groups.
 *
 * @serial exclude
 */
@SuppressWarnings("InvalidBlockTag") // Javadoc crashes on the fields' types without it.
public final class RowOrder implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int SAMPLE_FIELDS = 1 << 14;

  /** Null for groups, which are in the order of their hashes. */
  private final @Nullable ColumnType time;

  private final double cut;

  private RowOrder(@Nullable ColumnType time, double cut) {
    this.time = time;
    this.cut = cut;
  }

  /**
   * The latest share of the rows, by the stage's {@code timeCol}, whose values are given. Rows of
   * one time stay together.
   */
  public static RowOrder latest(JavaRDD<?> fields, TableParams stage, double share) {
    Map<Object, Double> counts = count(fields, stage);
    ColumnType time =
        new SchemaInference(
                ColumnSpecs.spelling(stage), ZoneOffset.UTC, SchemaInference.Counters.KEEP, false)
            .read(new ColumnSpec(stage.getTimeCol(), ColumnSpec.Hint.TIME), counts);
    return new RowOrder(time, 0)
        .holdingOut(
            counts,
            share,
            "Column %s does not hold different dates or numbers, so it cannot order the rows. Set another timeCol."
                .formatted(Texts.quote(stage.getTimeCol())));
  }

  /**
   * Whole groups with about a share of the rows, by the stage's {@code groupCol}, whose values are
   * given.
   */
  public static RowOrder groups(JavaRDD<?> fields, TableParams stage, double share) {
    return new RowOrder(null, 0)
        .holdingOut(
            count(fields, stage),
            share,
            "Column %s does not hold different groups, so none can be held out. Set another groupCol."
                .formatted(Texts.quote(stage.getGroupCol())));
  }

  private static Map<Object, Double> count(JavaRDD<?> fields, TableParams stage) {
    Map<Object, Double> counts = new LinkedHashMap<>();
    Spelling spelling = ColumnSpecs.spelling(stage);
    new TreeAggregator(stage.getAggregationDepth())
        .sample(
            fields,
            new HashSample<Object>(SAMPLE_FIELDS, Long.MAX_VALUE).comparing(TypedValues::areEqual),
            (part, field) -> {
              Object typed = SparkTypes.typed(field);
              return typed == null || spelling.text(typed) == null
                  ? part
                  : part.add(Texts.hash(Texts.of(typed)) >>> 1, typed, 1, 1);
            })
        .items()
        .forEach(held -> counts.put(held.item(), held.weight()));
    return counts;
  }

  private RowOrder holdingOut(Map<Object, Double> counts, double share, String refusal) {
    List<Object> fields = List.copyOf(counts.keySet());
    Histogram places =
        Histogram.of(
            fields.size(),
            i -> place(fields.get(i)),
            i -> Objects.requireNonNull(counts.get(fields.get(i))));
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

  private double place(@Nullable Object field) {
    if (time != null) {
      return time.place(field);
    }
    String group = Spelling.UNSAID.text(field);
    return group == null ? Double.NaN : (double) Texts.hash(Texts.identity(group));
  }

  /** Whether a row with this value is held out. One with a missing value is not. */
  public boolean holdsOut(@Nullable Object field) {
    return place(SparkTypes.typed(field)) > cut;
  }
}
