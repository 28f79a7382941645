package sparkfastfood.table;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.NamedArrays;
import sparkfastfood.table.text.Moment;
import sparkfastfood.table.text.Texts;

/**
 * A column of numbers or of dates. A date is its instant, as a number, and the cycles that vary in
 * the data.
 */
final class NumberCoder implements ColumnCoder {
  // The sums of a tally.
  private static final int PRESENT = 0;
  private static final int MISSING = 1;
  private static final int INFINITE = 2;
  private static final int UNREADABLE = 3;
  private static final int TOTAL = 4;

  private static final double DAY = 86_400;
  private static final double YEAR = 365.2425 * DAY;
  private static final double RADIUS = 0.5;
  private static final List<String> WEEKDAYS =
      List.of("Thursday", "Friday", "Saturday", "Sunday", "Monday", "Tuesday", "Wednesday");

  private final Reading reading;
  private final NumberScale scale;
  private final boolean byRange;
  private final boolean hour;
  private final boolean weekday;
  private final boolean season;

  NumberCoder(Reading reading, NamedArrays arrays, boolean byRange) {
    this.reading = reading;
    this.scale = new NumberScale(arrays.doubles("scale"));
    this.byRange = byRange;
    List<String> cycles = byRange ? List.of() : arrays.texts("cycles");
    this.hour = cycles.contains("hour");
    this.weekday = cycles.contains("weekday");
    this.season = cycles.contains("season");
  }

  static Tally newTally(int column) {
    return new Tally(column, Tally.WHOLE, TOTAL + 1, 2);
  }

  static void tally(Reading reading, @Nullable Object cell, Tally tally) {
    double value = reading.place(cell);
    String text = Double.isNaN(value) ? reading.spelling().text(cell) : "";
    if (Double.isFinite(value)) {
      tally.sums[PRESENT]++;
      tally.sums[TOTAL] += value;
      tally.include(0, value + 0.0);
    } else if (text == null) {
      tally.sums[MISSING]++;
    } else {
      tally.sums[Double.isNaN(value) ? UNREADABLE : INFINITE]++;
      tally.example(text);
    }
  }

  static NamedArrays fit(
      Reading reading, Map<Object, Double> sample, Tally tally, int ramps, double sharedRange) {
    NavigableMap<Double, Double> values = new TreeMap<>();
    sample.forEach((cell, count) -> values.merge(reading.place(cell) + 0.0, count, Double::sum));
    values.keySet().removeIf(value -> !Double.isFinite(value));
    double[] sums = tally.sums;
    double absent = sums[MISSING] + sums[INFINITE] + sums[UNREADABLE];
    List<String> cycles =
        reading.kind() == Reading.Kind.DATE
            ? cycles(reading, sample.keySet(), tally.max(0) - tally.min(0))
            : List.of();
    return new NamedArrays()
        .put(
            "scale",
            NumberScale.sharing(
                sharedRange,
                NumberScale.fit(
                    values,
                    tally.min(0),
                    tally.max(0),
                    sums[TOTAL] / sums[PRESENT],
                    absent > 0 && sums[PRESENT] > 0,
                    ramps)))
        .putTexts("cycles", cycles)
        .putNumber(TableCoder.USUAL_STRANGERS, absent / (absent + sums[PRESENT]))
        .putText(
            TableCoder.DESCRIPTION,
            sums[PRESENT] == 0
                ? "empty"
                : absent == 0 && tally.min(0) == tally.max(0)
                    ? "constant"
                    : describe(reading, tally, cycles))
        .putNumber(
            TableCoder.NOTEWORTHY,
            absent > 0 || !reading.unit().isEmpty() || reading.kind() == Reading.Kind.DATE ? 1 : 0);
  }

  /** A cycle counts once the data goes round it, and is seen at more than one point of it. */
  private static List<String> cycles(Reading reading, Set<Object> cells, double span) {
    double[] walls =
        cells.stream()
            .map(reading::moment)
            .filter(Objects::nonNull)
            .mapToDouble(Moment::wall)
            .toArray();
    Predicate<DoubleUnaryOperator> varies =
        place -> Arrays.stream(walls).map(place).distinct().limit(2).count() > 1;
    List<String> cycles = new ArrayList<>();
    if (span > DAY / 2 && varies.test(wall -> Math.floorMod((long) wall, (long) DAY))) {
      cycles.add("hour");
    }
    if (span > 7 * DAY
        && varies.test(NumberCoder::weekday)
        && Arrays.stream(walls)
            .anyMatch(
                wall -> LocalDate.ofEpochDay((long) Math.floor(wall / DAY)).getDayOfMonth() > 1)) {
      cycles.add("weekday");
    }
    if (span > 0.9 * YEAR
        && varies.test(
            wall -> LocalDate.ofEpochDay((long) Math.floor(wall / DAY)).getMonthValue())) {
      cycles.add("season");
    }
    return cycles;
  }

  private static int weekday(double wall) {
    return Math.floorMod((long) Math.floor(wall / DAY), 7);
  }

  private static String describe(Reading reading, Tally tally, List<String> cycles) {
    StringBuilder text = new StringBuilder();
    if (reading.kind() == Reading.Kind.DATE) {
      text.append("dates from ")
          .append(Moment.format(tally.min(0), reading.zone()))
          .append(" to ")
          .append(Moment.format(tally.max(0), reading.zone()));
      text.append(
          reading.reason().isEmpty() || reading.reason().equals(Recogniser.ORDER_IN_DOUBT)
              ? ""
              : ", " + reading.reason());
      text.append(cycles.isEmpty() ? "" : ", with their " + String.join(", ", cycles));
    } else {
      text.append("numbers")
          .append(reading.unit().isEmpty() ? "" : " in " + Texts.quote(reading.unit()));
      text.append(" from ").append(shown(tally.min(0))).append(" to ").append(shown(tally.max(0)));
    }
    List<String> absent =
        IntStream.of(MISSING, INFINITE, UNREADABLE)
            .filter(sum -> tally.sums[sum] > 0)
            .mapToObj(
                sum ->
                    (long) tally.sums[sum]
                        + (sum == MISSING
                            ? " without a value"
                            : sum == INFINITE
                                ? " infinite"
                                : " unreadable, such as " + Texts.quote(tally.text)))
            .toList();
    return text
        + (absent.isEmpty() ? "" : "; cells counted as missing: " + String.join(", ", absent));
  }

  private static String shown(double value) {
    BigDecimal rounded = new BigDecimal(value, new MathContext(6)).stripTrailingZeros();
    return Math.abs(rounded.scale()) <= 9 ? rounded.toPlainString() : rounded.toString();
  }

  @Override
  public List<Part> parts() {
    List<Part> parts = scale.parts("", byRange);
    if (hour) {
      parts.add(new Part(2, i -> ":hour" + (i + 1)));
    }
    if (weekday) {
      parts.add(new Part(7, i -> ":" + WEEKDAYS.get(i)));
    }
    if (season) {
      parts.add(new Part(2, i -> ":season" + (i + 1)));
    }
    return parts;
  }

  @Override
  public void encode(@Nullable Object cell, int fold, Values out) {
    if (reading.kind() == Reading.Kind.NUMBER) {
      scale.encode(reading.number(cell), byRange, out);
      return;
    }
    Moment moment = reading.moment(cell);
    scale.encode(moment == null ? Double.NaN : moment.instant(), byRange, out);
    if (hour) {
      circle(moment, DAY, out);
    }
    for (int day = 0; weekday && day < 7; day++) {
      out.add(RADIUS * (moment == null ? 1.0 / 7 : weekday(moment.wall()) == day ? 1 : 0));
    }
    if (season) {
      circle(moment, YEAR, out);
    }
  }

  private static void circle(@Nullable Moment moment, double period, Values out) {
    double angle = moment == null ? 0 : 2 * Math.PI * (moment.wall() % period) / period;
    out.add(moment == null ? 0 : RADIUS * StrictMath.cos(angle));
    out.add(moment == null ? 0 : RADIUS * StrictMath.sin(angle));
  }

  @Override
  public Verdict judge(@Nullable Object cell) {
    double value = reading.place(cell);
    if (Double.isFinite(value)) {
      return scale.isFar(value) ? Verdict.FAR : Verdict.FAMILIAR;
    }
    return Double.isNaN(value) && reading.spelling().text(cell) != null
        ? Verdict.UNREADABLE
        : Verdict.MISSING;
  }
}
