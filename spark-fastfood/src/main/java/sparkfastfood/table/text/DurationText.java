package sparkfastfood.table.text;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes lengths of time: 39:56, 27:05:00, 2 days 09:38:53, 1h 30m, ISO's PT9H38M and
 * SQL's INTERVAL '0 05:00:07' DAY TO SECOND.
 */
public final class DurationText {
  private static final int LONGEST = 80;
  private static final String NUMBER = "(\\d+(?:[.,]\\d+)?)";
  private static final Pattern CLOCK =
      Pattern.compile(
          "([-+]?)(?:(\\d+) ?(?:days?,? |d |\\.(?=\\d\\d:\\d\\d:))([-+]?))?(?:(\\d+):(?=[0-5]\\d:))?(\\d+):([0-5]\\d(?:[.,]\\d+)?)");
  private static final Pattern UNITS =
      Pattern.compile(
          "(-?)p?"
              + Stream.of(
                      "w(?:eeks?)?",
                      "d(?:ays?)?",
                      "h(?:ours?|rs?)?",
                      "m(?:inutes?|ins?)?",
                      "s(?:econds?|ecs?)?")
                  .map(unit -> "(?:t?" + NUMBER + " ?" + unit + ",? ?)?")
                  .collect(Collectors.joining()));
  private static final double[] SECONDS = {604_800, 86_400, 3600, 60, 1};

  /** ISO 8601, in which each field may have a sign of its own. */
  private static final Pattern ISO =
      Pattern.compile(
          "([-+]?)p(?:#y)?(?:#m)?(?:#w)?(?:#d)?(?:t(?:#h)?(?:#m)?(?:#s)?)?"
              .replace("#", "(-?\\d+(?:[.,]\\d+)?)"));

  private static final Pattern SQL =
      Pattern.compile(
          "interval ([-+]?) ?'([-+]?)(\\d+(?:[-: ]\\d+)*(?:\\.\\d+)?)' (\\w+)(?: to (\\w+))?");
  private static final List<String> SQL_FIELDS =
      List.of("year", "month", "day", "hour", "minute", "second");

  /** The mean Gregorian month. */
  private static final double MONTH = 30.436875 * 86_400;

  private static final double[] ISO_SECONDS = {12 * MONTH, MONTH, 604_800, 86_400, 3600, 60, 1};
  private static final double[] SQL_SECONDS = {12 * MONTH, MONTH, 86_400, 3600, 60, 1};

  private DurationText() {}

  /** In seconds, or NaN. Two fields are minutes and seconds. */
  public static double parse(String text) {
    String plain = text.length() > LONGEST ? "" : Texts.plain(text).toLowerCase(Locale.ROOT);
    Matcher sql = SQL.matcher(plain);
    if (sql.matches()) {
      return sqlSeconds(sql);
    }
    Matcher iso = ISO.matcher(plain);
    if (iso.matches() && plain.chars().anyMatch(Character::isDigit)) {
      double sum =
          IntStream.range(0, ISO_SECONDS.length)
              .mapToDouble(unit -> ISO_SECONDS[unit] * number(iso.group(unit + 2)))
              .sum();
      return iso.group(1).equals("-") ? -sum : sum;
    }
    Matcher clock = CLOCK.matcher(plain);
    if (clock.matches()) {
      double days = SECONDS[1] * number(clock.group(2));
      double rest =
          3600 * number(clock.group(4)) + 60 * number(clock.group(5)) + number(clock.group(6));
      // pandas writes an hour less than nothing as -1 days +23:00:00.
      return !clock.group(1).equals("-")
          ? days + rest
          : "+".equals(clock.group(3)) ? rest - days : -days - rest;
    }
    Matcher units = UNITS.matcher(plain);
    // In P2M, with no T, the M is months.
    if (!units.matches()
        || plain.chars().noneMatch(Character::isDigit)
        || plain.matches("-?p[^t]*m.*")) {
      return Double.NaN;
    }
    double seconds =
        IntStream.range(0, SECONDS.length)
            .mapToDouble(unit -> SECONDS[unit] * number(units.group(unit + 2)))
            .sum();
    return units.group(1).isEmpty() ? seconds : -seconds;
  }

  private static double sqlSeconds(Matcher sql) {
    String[] fields = sql.group(3).split("[-: ]", -1);
    int first = SQL_FIELDS.indexOf(sql.group(4));
    int last = sql.group(5) == null ? first : SQL_FIELDS.indexOf(sql.group(5));
    if (first < 0 || last - first + 1 != fields.length) {
      return Double.NaN;
    }
    double sum =
        IntStream.range(0, fields.length)
            .mapToDouble(i -> SQL_SECONDS[first + i] * number(fields[i]))
            .sum();
    return sql.group(1).equals("-") != sql.group(2).equals("-") ? -sum : sum;
  }

  private static double number(@Nullable String digits) {
    return digits == null ? 0 : Double.parseDouble(digits.replace(',', '.'));
  }

  /** Writes seconds as the example is written, and to as many decimals. */
  public static String format(double seconds, String example) {
    Matcher fraction = Pattern.compile("([.,])(\\d{1,9})\\d*[sS]?$").matcher(example);
    boolean fractional = fraction.find();
    BigDecimal rounded =
        BigDecimal.valueOf(Math.abs(seconds))
            .setScale(fractional ? fraction.group(2).length() : 0, RoundingMode.HALF_UP);
    long whole = rounded.longValue();
    String tail =
        fractional ? fraction.group(1) + rounded.toPlainString().replaceFirst(".*\\.", "") : "";
    Matcher clock = CLOCK.matcher(example.toLowerCase(Locale.ROOT));
    String text;
    if (!clock.matches()) {
      text =
          String.format(
              Locale.ROOT,
              example.matches("-?[pP].*") ? "PT%dH%dM%d%sS" : "%dh %dm %d%ss",
              whole / 3600,
              whole / 60 % 60,
              whole % 60,
              tail);
    } else if (clock.group(2) != null) {
      text =
          String.format(
              Locale.ROOT,
              "%d days %02d:%02d:%02d%s",
              whole / 86_400,
              whole / 3600 % 24,
              whole / 60 % 60,
              whole % 60,
              tail);
    } else {
      boolean hours = clock.group(4) != null;
      String leading = clock.group(hours ? 4 : 5).length() > 1 ? "%02d:" : "%d:";
      text =
          hours
              ? String.format(
                  Locale.ROOT,
                  leading + "%02d:%02d%s",
                  whole / 3600,
                  whole / 60 % 60,
                  whole % 60,
                  tail)
              : String.format(Locale.ROOT, leading + "%02d%s", whole / 60, whole % 60, tail);
    }
    return seconds < 0 ? "-" + text : text;
  }
}
