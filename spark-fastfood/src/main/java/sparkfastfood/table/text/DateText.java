package sparkfastfood.table.text;

import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.TextStyle;
import java.time.temporal.IsoFields;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads dates and times as people write them. No list of patterns covers those, so it reads word by
 * word.
 */
public final class DateText {
  private static final int LONGEST = 80;

  /** Two-digit years from this one on are of the 1900s, as in POSIX. */
  private static final int PIVOT = 69;

  private static final Pattern COMPACT =
      Pattern.compile(
          "((?:1[89]|2[01])\\d\\d)(\\d\\d)(\\d\\d)(?:[t _-]?(\\d\\d)(\\d\\d)(\\d\\d)?(z|[-+]\\d{4})?)?");
  private static final Pattern TIME =
      Pattern.compile(
          "(?<![\\d:])(?<hour>\\d\\d?)(?::(?<minute>\\d\\d)(?::(?<second>\\d\\d)(?:[.,](?<fraction>\\d{1,9})\\d*)?)?(?!\\d)|(?= ?[ap]\\.?m\\b))"
              + " ?(?:(?<half>[ap])\\.?m\\b\\.?)? ?(?<zone>z\\b|utc|gmt|[ecmp][sd]t|[cew]es?t|bst|jst)? ?(?<offset>[-+]\\d\\d?(?::\\d\\d:\\d\\d|:?\\d\\d)?)?(?: ?\\[[\\w/+-]+\\])?");
  private static final Pattern QUARTER =
      Pattern.compile("(\\d{4})[-/ ]?q([1-4])|q([1-4])[-/ ']?(\\d{4}|\\d\\d)");
  private static final Pattern WEEK = Pattern.compile("(\\d{4})[- ]?w(\\d\\d?)(?:-?([1-7]))?");

  /** As spreadsheets write a month: Feb-23. */
  private static final Pattern SHORT_MONTH = Pattern.compile("\\p{L}+\\.? ?[-/']\\d\\d");

  private static final Pattern WORD = Pattern.compile("\\d+|[\\p{L}\\p{M}]+|[^-./, _]");
  private static final Set<String> FILLERS =
      Set.of(
          "t", "at", "of", "the", "st", "nd", "rd", "th", "de", "del", "er", "um", "uhr", "à", "年",
          "月", "日", "년", "월", "일");
  private static final Map<String, Integer> ZONE_HOURS = zoneHours();

  /** Loaded at the first word, since locales take a while. */
  private static final class Names {
    static final Map<String, Integer> MONTHS = new HashMap<>(Map.of("sept", 9, "mär", 3, "mrz", 3));
    static final Set<String> WEEKDAYS = new HashSet<>(Set.of("tues", "thur", "thurs"));

    static {
      for (String language : List.of("en", "de", "fr", "es", "it", "pt", "nl")) {
        Locale locale = Locale.forLanguageTag(language);
        for (TextStyle style : List.of(TextStyle.FULL, TextStyle.SHORT)) {
          Stream.of(Month.values())
              .forEach(
                  month ->
                      MONTHS.putIfAbsent(
                          word(month.getDisplayName(style, locale)), month.getValue()));
          Stream.of(DayOfWeek.values())
              .forEach(day -> WEEKDAYS.add(word(day.getDisplayName(style, locale))));
        }
      }
    }

    private Names() {}

    private static String word(String name) {
      return name.replace(".", "").toLowerCase(Locale.ROOT);
    }
  }

  private DateText() {}

  private static Map<String, Integer> zoneHours() {
    Map<String, Integer> hours =
        new HashMap<>(
            Map.of(
                "est", -5, "edt", -4, "cst", -6, "cdt", -5, "mst", -7, "mdt", -6, "pst", -8, "pdt",
                -7));
    hours.putAll(Map.of("west", 1, "bst", 1, "cet", 1, "cest", 2, "eet", 2, "eest", 3, "jst", 9));
    return hours;
  }

  /**
   * Null unless the text is a date, a time of day, or both.
   *
   * @param dayFirst how to read 01/02/2024; a date with its year first or its month's name needs no
   *     such rule
   * @param zone that of text which gives none
   */
  public static @Nullable Moment parse(String text, boolean dayFirst, ZoneId zone) {
    if (text.length() < 4 || text.length() > LONGEST) {
      return null;
    }
    try {
      return read(Texts.plain(text).toLowerCase(Locale.ROOT), dayFirst, zone);
    } catch (DateTimeException impossible) {
      return null;
    }
  }

  /** Whether a number could be a spreadsheet's count of days, for 1954 to 2064. */
  public static boolean isSerial(@Nullable NumberText number) {
    return number != null
        && number.unit().isEmpty()
        && number.value() >= 20_000
        && number.value() < 60_000;
  }

  public static Moment ofSerial(double days, ZoneId zone) {
    return Moment.of(
        LocalDate.of(1899, 12, 30).atStartOfDay().plusSeconds(Math.round(days * 86_400)), zone);
  }

  private static @Nullable Moment read(String text, boolean dayFirst, ZoneId zone) {
    Matcher compact = COMPACT.matcher(text);
    if (compact.matches()) {
      int[] fields =
          IntStream.rangeClosed(1, 6).map(group -> number(compact.group(group))).toArray();
      String offset = compact.group(7);
      return Moment.of(
          LocalDateTime.of(fields[0], fields[1], fields[2], fields[3], fields[4], fields[5]),
          offset == null ? zone : ZoneOffset.of(offset.toUpperCase(Locale.ROOT)));
    }
    Matcher time = TIME.matcher(text);
    if (!time.find()) {
      LocalDate date = date(text, dayFirst);
      return date == null ? null : Moment.of(date.atStartOfDay(), zone);
    }
    String rest = (text.substring(0, time.start()) + " " + text.substring(time.end())).trim();
    LocalDate date = rest.isEmpty() ? LocalDate.EPOCH : date(rest, dayFirst);
    int hour = number(time.group("hour"));
    if (date == null || hour > (time.group("half") == null ? 24 : 12)) {
      return null;
    }
    hour =
        time.group("half") == null ? hour : hour % 12 + (time.group("half").equals("p") ? 12 : 0);
    int nanos =
        number((Objects.toString(time.group("fraction"), "") + "000000000").substring(0, 9));
    LocalDateTime wall =
        date.atTime(0, number(time.group("minute")), number(time.group("second")), nanos)
            .plusHours(hour);
    return Moment.of(wall, zone(time, rest.isEmpty() ? ZoneOffset.UTC : zone));
  }

  private static ZoneId zone(Matcher time, ZoneId otherwise) {
    if (time.group("offset") != null) {
      return ZoneOffset.of(time.group("offset").replaceFirst("^(.)(\\d):", "$10$2:"));
    }
    return time.group("zone") == null
        ? otherwise
        : ZoneOffset.ofHours(ZONE_HOURS.getOrDefault(time.group("zone"), 0));
  }

  private static int number(@Nullable String digits) {
    return digits == null ? 0 : Integer.parseInt(digits);
  }

  private static @Nullable LocalDate date(String text, boolean dayFirst) {
    Matcher quarter = QUARTER.matcher(text);
    if (quarter.matches()) {
      boolean yearLeads = quarter.group(1) != null;
      return of(
          quarter.group(yearLeads ? 1 : 4), 3 * number(quarter.group(yearLeads ? 2 : 3)) - 2, "1");
    }
    Matcher week = WEEK.matcher(text);
    if (week.matches()) {
      return LocalDate.of(number(week.group(1)), 1, 4)
          .with(IsoFields.WEEK_OF_WEEK_BASED_YEAR, number(week.group(2)))
          .with(DayOfWeek.of(Math.max(1, number(week.group(3)))));
    }
    List<String> numbers = new ArrayList<>();
    int month = 0;
    for (Matcher words = WORD.matcher(text); words.find(); ) {
      String word = words.group();
      if (word.charAt(0) >= '0' && word.charAt(0) <= '9') {
        if (word.length() > 4 || word.length() == 3) {
          return null;
        }
        numbers.add(word);
      } else if (!FILLERS.contains(word) && Names.MONTHS.containsKey(word)) {
        month = Names.MONTHS.get(word); // The later one, since "mar" is also a Tuesday.
      } else if (!FILLERS.contains(word) && !Names.WEEKDAYS.contains(word)) {
        return null;
      }
    }
    boolean yearFirst = !numbers.isEmpty() && numbers.get(0).length() == 4;
    if (month > 0 && numbers.size() == 1 && (yearFirst || SHORT_MONTH.matcher(text).matches())) {
      return of(numbers.get(0), month, "1");
    }
    if (month > 0 && numbers.size() == 2) {
      return yearFirst
          ? of(numbers.get(0), month, numbers.get(1))
          : of(numbers.get(1), month, numbers.get(0));
    }
    if (month == 0 && numbers.size() == 3) {
      return yearFirst
          ? of(numbers.get(0), number(numbers.get(1)), numbers.get(2))
          : of(
              numbers.get(2), number(numbers.get(dayFirst ? 1 : 0)), numbers.get(dayFirst ? 0 : 1));
    }
    // A month alone; with a point it would be a decimal.
    return text.matches("\\d{4}[-/]\\d\\d|\\d\\d?[-/]\\d{4}|\\d{4}年\\d\\d?月")
        ? of(numbers.get(yearFirst ? 0 : 1), number(numbers.get(yearFirst ? 1 : 0)), "1")
        : null;
  }

  private static @Nullable LocalDate of(String year, int month, String day) {
    int number = number(year);
    if (year.length() == 1 || day.length() > 2) {
      return null;
    }
    return LocalDate.of(
        year.length() == 2 ? number + (number < PIVOT ? 2000 : 1900) : number, month, number(day));
  }
}
