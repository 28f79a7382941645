package sparkfastfood.table;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.table.ColumnStats.Standing;

/**
 * Encodes a column of vectors. In a short, dense vector each element is scaled like a column of
 * numbers. Any other vector is passed through.
 */
final class VectorEncoder implements ColumnEncoder {
  static final int SHORT = 64;
  private static final double DENSE = 0.25;

  /** A value that passes through counts as at most this many times the large ones of the sample. */
  private static final double HEADROOM = 10;

  // The sums of a tally: these two, and for a short vector each element's missing values.
  private static final int ROWS = 0;
  private static final int MISSING = 1;
  private static final int POSITIONS = 2;

  private final ColumnType columnType;
  private final boolean byRange;
  private final List<NumberScale> scales;
  private final double[] inverseRanges;
  private final double largest;

  VectorEncoder(ColumnType columnType, ColumnStats.Vectors stats, boolean byRange) {
    this.columnType = columnType;
    this.byRange = byRange;
    this.inverseRanges = stats.inverseRanges();
    this.largest = stats.largest();
    this.scales = byRange ? List.of() : stats.scales();
  }

  static Tally newTally(int column, int width) {
    return new Tally(column, Tally.WHOLE, POSITIONS + (width <= SHORT ? width : 0), 0);
  }

  private static double value(ColumnType columnType, double stored) {
    return Double.isFinite(stored) && !columnType.spelling().isMissing(stored)
        ? stored
        : Double.NaN;
  }

  /** A missing vector has every value missing. */
  private static double[] dense(ColumnType columnType, @Nullable InputRow row) {
    double[] values = new double[columnType.vectorWidth()];
    if (row != null) {
      row.writeTo(values);
    }
    Arrays.setAll(values, i -> row == null ? Double.NaN : value(columnType, values[i]) + 0.0);
    return values;
  }

  static void tally(ColumnType columnType, @Nullable InputRow field, Tally tally) {
    int width = columnType.vectorWidth();
    InputRow row = width <= SHORT ? InputRow.dense(dense(columnType, field)) : field;
    tally.sums[ROWS]++;
    tally.sums[MISSING] += row == null ? 1 : 0;
    for (int k = 0; row != null && k < row.values().length; k++) {
      double value = value(columnType, row.values()[k]);
      if (Double.isNaN(value)) {
        tally.sums[MISSING]++;
        if (width <= SHORT) {
          tally.sums[POSITIONS + k]++;
        }
      } else if (value != 0 || width <= SHORT) {
        tally.elements().add(row.index(k), value);
      }
    }
  }

  static ColumnStats fit(
      ColumnType columnType,
      List<InputRow> sample,
      IntToDoubleFunction counts,
      Tally tally,
      int pieces) {
    int width = columnType.vectorWidth();
    double rows = tally.sums[ROWS];
    double[] inverseRanges = new double[width];
    ElementRanges ranges = tally.elements();
    ranges
        .elements()
        .forEach(
            i -> {
              boolean zeros = width > SHORT && ranges.nonzeros(i) < rows;
              double range =
                  zeros
                      ? Math.max(0, ranges.max(i)) - Math.min(0, ranges.min(i))
                      : ranges.max(i) - ranges.min(i);
              inverseRanges[i] = range > Double.MIN_NORMAL ? 1 / range : 0;
            });
    double nonzeros = ranges.elements().mapToDouble(ranges::nonzeros).sum() / rows;
    boolean numbers = width <= SHORT && nonzeros >= DENSE * width;
    List<double[]> dense =
        numbers ? sample.stream().map(row -> dense(columnType, row)).toList() : List.of();
    List<NumberScale> scales =
        IntStream.range(0, numbers ? width : 0)
            .mapToObj(
                i ->
                    NumberScale.fit(
                        Histogram.of(dense.size(), r -> dense.get(r)[i], counts),
                        ranges.min(i),
                        ranges.max(i),
                        Double.NaN,
                        tally.sums[POSITIONS + i] > 0,
                        pieces))
            .toList();
    long missing = (long) tally.sums[MISSING];
    return new ColumnStats(
        columnType,
        (columnType.form() == ColumnType.Form.MAP
                ? "maps of amounts, with " + width + " keys"
                : "vectors of " + width + (numbers ? " numbers" : " values, passed through"))
            + (missing == 0
                ? ""
                : "; "
                    + missing
                    + " missing or infinite value(s) counted as "
                    + (numbers ? "missing" : "0")),
        missing > 0
                || columnType.form() == ColumnType.Form.TUPLE
                || columnType.form() == ColumnType.Form.MAP
            ? Standing.NOTEWORTHY
            : Standing.PLAIN,
        Math.min(1, missing / rows),
        nonzeros,
        false,
        null,
        null,
        new ColumnStats.Vectors(scales, inverseRanges, largest(sample)));
  }

  /**
   * Returns the bound on elements that are passed through. It ignores the top hundredth of the
   * rows, so that an outlier cannot raise it.
   */
  private static double largest(List<InputRow> sample) {
    double[] tops =
        sample.stream()
            .mapToDouble(
                row ->
                    Arrays.stream(row.values())
                        .filter(Double::isFinite)
                        .map(Math::abs)
                        .max()
                        .orElse(0))
            .filter(top -> top > 0)
            .sorted()
            .toArray();
    return tops.length == 0
        ? NumberScale.FURTHEST
        : Math.min(1e100, HEADROOM * tops[(int) (0.99 * (tops.length - 1))]);
  }

  /** Whether the values are in the user's units. */
  boolean passesThrough() {
    return !byRange && scales.isEmpty();
  }

  @Override
  public List<Part> parts() {
    return scales.isEmpty()
        ? List.of(new Part(columnType.vectorWidth(), this::suffix))
        : IntStream.range(0, scales.size())
            .boxed()
            .flatMap(i -> scales.get(i).parts(suffix(i), false).stream())
            .toList();
  }

  @Override
  public void encode(ParsedRow parsed, int column, int fold, Values out) {
    InputRow row = parsed.vector(column);
    if (!scales.isEmpty()) {
      double[] values = dense(columnType, row);
      for (int i = 0; i < values.length; i++) {
        scales.get(i).encode(values[i], false, out);
      }
      return;
    }
    double bound = byRange ? NumberScale.FURTHEST * NumberScale.FURTHEST : largest;
    for (int k = 0; row != null && k < row.values().length; k++) {
      double value =
          value(columnType, row.values()[k]) * (byRange ? inverseRanges[row.index(k)] : 1);
      out.set(
          row.index(k),
          Double.isNaN(value) ? 0 : value > bound ? bound : value < -bound ? -bound : value);
    }
    out.skip(columnType.vectorWidth());
  }

  @Override
  public Familiarity familiarity(ParsedRow parsed, int column, @Nullable Object field) {
    InputRow row = parsed.vector(column);
    if (row == null) {
      return columnType.isMissingVector(field) ? Familiarity.MISSING : Familiarity.UNREADABLE;
    }
    Familiarity verdict = Familiarity.FAMILIAR;
    for (int k = 0; k < row.values().length; k++) {
      double value = value(columnType, row.values()[k]);
      if (Double.isNaN(value)) {
        return Familiarity.MISSING;
      }
      verdict =
          (scales.isEmpty() ? Math.abs(value) > largest : scales.get(row.index(k)).isFar(value))
              ? Familiarity.FAR
              : verdict;
    }
    return verdict;
  }

  private String suffix(int element) {
    return "["
        + (columnType.form() == ColumnType.Form.MAP
            ? columnType.elementNames().get(element)
            : element)
        + "]";
  }
}
