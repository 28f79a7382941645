package sparkfastfood.table;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sparkfastfood.table.ColumnStats.Standing;
import sparkfastfood.table.text.Moment;
import sparkfastfood.table.text.Texts;

/**
 * Encodes a column of numbers or dates. A date gives its time as a number, and features for those
 * calendar cycles (hour, weekday, season) that vary in the data.
 */
final class NumberEncoder implements ColumnEncoder {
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

  private final ColumnType columnType;
  private final NumberScale scale;
  private final boolean byRange;
  private final boolean hour;
  private final boolean weekday;
  private final boolean season;

  NumberEncoder(ColumnType columnType, ColumnStats.Numbers stats, boolean byRange) {
    this.columnType = columnType;
    this.scale = stats.scale();
    this.byRange = byRange;
    this.hour = !byRange && stats.hour();
    this.weekday = !byRange && stats.weekday();
    this.season = !byRange && stats.season();
  }

  static Tally newTally(int column) {
    return new Tally(column, Tally.WHOLE, TOTAL + 1, 2);
  }

  static void tally(ColumnType columnType, @Nullable Object field, double value, Tally tally) {
    String text = Double.isNaN(value) ? columnType.spelling().text(field) : "";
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

  static ColumnStats fit(
      ColumnType columnType, Histogram sample, Tally tally, int pieces, double sharedRange) {
    double[] sums = tally.sums;
    double absent = sums[MISSING] + sums[INFINITE] + sums[UNREADABLE];
    boolean dates = columnType.kind() == ColumnType.Kind.DATE;
    List<String> cycles = dates ? cycles(sample.values(), tally.max(0) - tally.min(0)) : List.of();
    NumberScale scale =
        NumberScale.fit(
            sample,
            tally.min(0),
            tally.max(0),
            sums[TOTAL] / sums[PRESENT],
            absent > 0 && sums[PRESENT] > 0,
            pieces);
    boolean decorated =
        !columnType.unit().isEmpty() || columnType.form() == ColumnType.Form.DURATION;
    return new ColumnStats(
        columnType,
        sums[PRESENT] == 0
            ? "empty"
            : absent == 0 && tally.min(0) == tally.max(0)
                ? "constant"
                : describe(columnType, tally, cycles),
        sums[UNREADABLE] > 0 || !columnType.reason().isEmpty()
            ? Standing.IRREGULAR
            : absent > 0 || decorated || dates ? Standing.NOTEWORTHY : Standing.PLAIN,
        absent / (absent + sums[PRESENT]),
        1,
        false,
        new ColumnStats.Numbers(
            scale.sharing(sharedRange),
            cycles.contains("hour"),
            cycles.contains("weekday"),
            cycles.contains("season")),
        null,
        null);
  }

  /** Returns the cycles that the data spans, and in which it takes more than one position. */
  private static List<String> cycles(double[] walls, double span) {
    Predicate<DoubleUnaryOperator> varies =
        place -> Arrays.stream(walls).map(place).distinct().limit(2).count() > 1;
    List<String> cycles = new ArrayList<>();
    if (span > DAY / 2 && varies.test(wall -> Math.floorMod((long) wall, (long) DAY))) {
      cycles.add("hour");
    }
    if (span > 7 * DAY
        && varies.test(NumberEncoder::weekday)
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

  private static String describe(ColumnType columnType, Tally tally, List<String> cycles) {
    StringBuilder text = new StringBuilder();
    if (columnType.kind() == ColumnType.Kind.DATE) {
      text.append("dates from ")
          .append(Moment.format(tally.min(0), ZoneOffset.UTC))
          .append(" to ")
          .append(Moment.format(tally.max(0), ZoneOffset.UTC));
      text.append(columnType.reason().isEmpty() ? "" : ", " + columnType.reason());
      text.append(cycles.isEmpty() ? "" : ", with their " + String.join(", ", cycles));
    } else {
      text.append(
              columnType.form() == ColumnType.Form.DURATION ? "durations, in seconds" : "numbers")
          .append(columnType.unit().isEmpty() ? "" : " in " + Texts.quote(columnType.unit()));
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
        + (absent.isEmpty() ? "" : "; values counted as missing: " + String.join(", ", absent));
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
  public void encode(ParsedRow row, int column, int fold, Values out) {
    scale.encode(row.number(column), byRange, out);
    if (columnType.kind() == ColumnType.Kind.NUMBER) {
      return;
    }
    double wall = row.wall(column);
    if (hour) {
      circle(wall, DAY, out);
    }
    for (int day = 0; weekday && day < 7; day++) {
      out.add(RADIUS * (Double.isNaN(wall) ? 1.0 / 7 : weekday(wall) == day ? 1 : 0));
    }
    if (season) {
      circle(wall, YEAR, out);
    }
  }

  private static void circle(double wall, double period, Values out) {
    double angle = 2 * Math.PI * (wall % period) / period;
    out.add(Double.isNaN(wall) ? 0 : RADIUS * StrictMath.cos(angle));
    out.add(Double.isNaN(wall) ? 0 : RADIUS * StrictMath.sin(angle));
  }

  @Override
  public Familiarity familiarity(ParsedRow row, int column, @Nullable Object field) {
    double value = row.number(column);
    if (Double.isFinite(value)) {
      return scale.isFar(value) ? Familiarity.FAR : Familiarity.FAMILIAR;
    }
    return Double.isNaN(value) && columnType.spelling().text(field) != null
        ? Familiarity.UNREADABLE
        : Familiarity.MISSING;
  }
}
