package sparkfastfood.table.text;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoField;
import org.jspecify.annotations.Nullable;

/**
 * A point in time, in seconds since 1970.
 *
 * @param instant which orders moments
 * @param wall what a clock on the spot showed, which gives the hour and the day
 */
public record Moment(double instant, double wall) {
  static Moment of(LocalDateTime time, ZoneId zone) {
    double fraction = time.get(ChronoField.NANO_OF_SECOND) / 1e9;
    return new Moment(
        time.atZone(zone).toEpochSecond() + fraction,
        time.toEpochSecond(ZoneOffset.UTC) + fraction);
  }

  /** Null unless the cell has one of Spark's types for dates and times. */
  public static @Nullable Moment ofTyped(Object cell, ZoneId zone) {
    Object modern =
        cell instanceof java.sql.Timestamp stamp
            ? stamp.toInstant()
            : cell instanceof java.sql.Date date ? date.toLocalDate() : cell;
    if (modern instanceof Instant instant) {
      ZonedDateTime there = instant.atZone(zone);
      return of(there.toLocalDateTime(), there.getOffset());
    }
    if (modern instanceof LocalDate date) {
      return of(date.atStartOfDay(), zone);
    }
    if (modern instanceof LocalTime time) {
      return of(time.atDate(LocalDate.EPOCH), ZoneOffset.UTC);
    }
    return modern instanceof LocalDateTime time ? of(time, zone) : null;
  }

  /** As ISO text, to the second, and without a time of midnight. */
  public static String format(double instant, ZoneId zone) {
    String text =
        Instant.ofEpochSecond((long) Math.floor(instant)).atZone(zone).toLocalDateTime().toString();
    return text.replaceFirst("T00:00$", "").replace('T', ' ');
  }
}
