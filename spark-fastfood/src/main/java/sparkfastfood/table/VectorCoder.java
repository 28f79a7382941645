package sparkfastfood.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.NamedArrays;

/**
 * A column of vectors. In a short, dense one each position is a number; any other passes through.
 */
final class VectorCoder implements ColumnCoder {
  static final int SHORT = 64;
  private static final double DENSE = 0.25;

  /** A value that passes through counts as at most this many times the large ones of the sample. */
  private static final double HEADROOM = 10;

  // The sums of a tally: these, and then each position's nonzeros, and for a short vector its
  // missing values.
  private static final int ROWS = 0;
  private static final int MISSING = 1;
  private static final int POSITIONS = 2;

  private final Reading reading;
  private final boolean byRange;
  private final List<NumberScale> scales = new ArrayList<>();
  private final double[] inverseRanges;
  private final double largest;

  VectorCoder(Reading reading, NamedArrays arrays, boolean byRange) {
    this.reading = reading;
    this.byRange = byRange;
    this.inverseRanges = arrays.doubles("inverseRanges");
    this.largest = arrays.number("largest");
    while (!byRange && arrays.has("scale." + scales.size())) {
      scales.add(new NumberScale(arrays.doubles("scale." + scales.size())));
    }
  }

  static Tally newTally(int column, int width) {
    return new Tally(column, Tally.WHOLE, POSITIONS + (width <= SHORT ? 2 : 1) * width, 2 * width);
  }

  private static double value(Reading reading, double stored) {
    return Double.isFinite(stored) && !reading.spelling().isMissing(stored) ? stored : Double.NaN;
  }

  /** A missing vector has every value missing. */
  private static double[] dense(Reading reading, @Nullable Object cell) {
    double[] values = new double[reading.vectorWidth()];
    InputRow row = reading.vector(cell);
    if (row != null) {
      row.writeTo(values);
    }
    Arrays.setAll(values, i -> row == null ? Double.NaN : value(reading, values[i]) + 0.0);
    return values;
  }

  static void tally(Reading reading, @Nullable Object cell, Tally tally) {
    int width = reading.vectorWidth();
    InputRow row = width <= SHORT ? InputRow.dense(dense(reading, cell)) : reading.vector(cell);
    tally.sums[ROWS]++;
    tally.sums[MISSING] += row == null ? 1 : 0;
    for (int k = 0; row != null && k < row.values().length; k++) {
      double value = value(reading, row.values()[k]);
      if (Double.isNaN(value)) {
        tally.sums[MISSING]++;
        if (width <= SHORT) {
          tally.sums[POSITIONS + width + k]++;
        }
      } else if (value != 0 || width <= SHORT) {
        tally.sums[POSITIONS + row.index(k)] += value == 0 ? 0 : 1;
        tally.include(row.index(k), value);
      }
    }
  }

  static NamedArrays fit(Reading reading, Map<Object, Double> sample, Tally tally, int ramps) {
    int width = reading.vectorWidth();
    double rows = tally.sums[ROWS];
    double[] inverseRanges = new double[width];
    Arrays.setAll(
        inverseRanges,
        i -> {
          boolean zeros = width > SHORT && tally.sums[POSITIONS + i] < rows;
          double range =
              zeros
                  ? Math.max(0, tally.max(i)) - Math.min(0, tally.min(i))
                  : tally.max(i) - tally.min(i);
          return range > Double.MIN_NORMAL ? 1 / range : 0;
        });
    double nonzeros = Arrays.stream(tally.sums, POSITIONS, POSITIONS + width).sum() / rows;
    boolean numbers = width <= SHORT && nonzeros >= DENSE * width;
    NamedArrays arrays = new NamedArrays();
    List<NavigableMap<Double, Double>> values =
        Stream.<NavigableMap<Double, Double>>generate(TreeMap::new)
            .limit(numbers ? width : 0)
            .toList();
    if (numbers) {
      sample.forEach(
          (cell, count) -> {
            double[] dense = dense(reading, cell);
            IntStream.range(0, width)
                .filter(i -> !Double.isNaN(dense[i]))
                .forEach(i -> values.get(i).merge(dense[i], count, Double::sum));
          });
    }
    for (int i = 0; i < values.size(); i++) {
      arrays.put(
          "scale." + i,
          NumberScale.fit(
              values.get(i),
              tally.min(i),
              tally.max(i),
              Double.NaN,
              tally.sums[POSITIONS + width + i] > 0,
              ramps));
    }
    long missing = (long) tally.sums[MISSING];
    return arrays
        .put("inverseRanges", inverseRanges)
        .putNumber("largest", largest(reading, sample.keySet()))
        .putNumber(TableCoder.NONZEROS, nonzeros)
        .putNumber(TableCoder.USUAL_STRANGERS, Math.min(1, missing / rows))
        .putNumber(TableCoder.NOTEWORTHY, missing > 0 ? 1 : 0)
        .putText(
            TableCoder.DESCRIPTION,
            "vectors of "
                + width
                + (numbers ? " numbers" : " values, passed through")
                + (missing == 0
                    ? ""
                    : "; "
                        + missing
                        + " missing or infinite value(s) counted as "
                        + (numbers ? "missing" : "0")));
  }

  /**
   * Set by the rows' largest values, but for the top hundredth of those, so that a wild one cannot
   * raise it.
   */
  private static double largest(Reading reading, Set<Object> cells) {
    double[] tops =
        cells.stream()
            .map(reading::vector)
            .filter(Objects::nonNull)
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
        ? List.of(new Part(reading.vectorWidth(), i -> "[" + i + "]"))
        : IntStream.range(0, scales.size())
            .boxed()
            .flatMap(i -> scales.get(i).parts("[" + i + "]", false).stream())
            .toList();
  }

  @Override
  public void encode(@Nullable Object cell, int fold, Values out) {
    if (!scales.isEmpty()) {
      double[] values = dense(reading, cell);
      for (int i = 0; i < values.length; i++) {
        scales.get(i).encode(values[i], false, out);
      }
      return;
    }
    InputRow row = reading.vector(cell);
    double bound = byRange ? NumberScale.FURTHEST * NumberScale.FURTHEST : largest;
    for (int k = 0; row != null && k < row.values().length; k++) {
      double value = value(reading, row.values()[k]) * (byRange ? inverseRanges[row.index(k)] : 1);
      out.set(
          row.index(k),
          Double.isNaN(value) ? 0 : value > bound ? bound : value < -bound ? -bound : value);
    }
    out.skip(reading.vectorWidth());
  }

  @Override
  public Verdict judge(@Nullable Object cell) {
    if (!(cell instanceof InputRow row) || row.width() != reading.vectorWidth()) {
      return cell == null ? Verdict.MISSING : Verdict.UNREADABLE;
    }
    Verdict verdict = Verdict.FAMILIAR;
    for (int k = 0; k < row.values().length; k++) {
      double value = value(reading, row.values()[k]);
      if (Double.isNaN(value)) {
        return Verdict.MISSING;
      }
      verdict =
          (scales.isEmpty() ? Math.abs(value) > largest : scales.get(row.index(k)).isFar(value))
              ? Verdict.FAR
              : verdict;
    }
    return verdict;
  }
}
