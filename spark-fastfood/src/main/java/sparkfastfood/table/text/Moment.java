package sparkfastfood.table.text;

import java.io.Serializable;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoField;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A point in time, in seconds since 1970.
 *
 * @param instant which orders moments
 * @param wall what a clock in the zone showed, which gives the hour and the day
 */
public record Moment(double instant, double wall, ZoneId zone) implements Serializable {
  private static final int MAX_YEAR = 6_000_000;

  static Moment of(LocalDateTime time, ZoneId zone) {
    double fraction = time.get(ChronoField.NANO_OF_SECOND) / 1e9;
    return new Moment(
        time.atZone(zone).toEpochSecond() + fraction,
        time.toEpochSecond(ZoneOffset.UTC) + fraction,
        zone);
  }

  /** Returns null unless the value is a typed date or time within the years that Spark can hold. */
  public static @Nullable Moment ofTyped(Object value, ZoneId zone) {
    if (value instanceof Instant instant) {
      if (Math.abs((double) instant.getEpochSecond()) > MAX_YEAR * 365.2425 * 86_400) {
        return null;
      }
      ZonedDateTime there = instant.atZone(zone);
      return of(there.toLocalDateTime(), there.getOffset());
    }
    LocalDateTime local =
        value instanceof LocalDate date
            ? date.atStartOfDay()
            : value instanceof LocalTime time
                ? time.atDate(LocalDate.EPOCH)
                : value instanceof LocalDateTime time ? time : null;
    return local == null || Math.abs(local.getYear()) > MAX_YEAR ? null : of(local, zone);
  }

  /**
   * Reads a count since 1970 of seconds, or of milli-, micro- or nanoseconds, as its size shows.
   * Returns null if it is too large.
   */
  public static @Nullable Moment ofEpoch(double count) {
    double seconds = count;
    for (int unit = 0; unit < 3 && seconds > 1e11; unit++) {
      seconds /= 1000;
    }
    return Math.abs(seconds) <= 1e11 ? new Moment(seconds, seconds, ZoneOffset.UTC) : null;
  }

  /** What a clock in another zone showed at this moment. */
  public double wallIn(ZoneId other) {
    return other.equals(zone)
        ? wall
        : instant
            + other
                .getRules()
                .getOffset(Instant.ofEpochSecond((long) Math.floor(instant)))
                .getTotalSeconds();
  }

  /** The zone whose clocks all these moments agree with, or else their commonest offset. */
  public static ZoneId commonZone(List<Moment> moments) {
    Map<ZoneId, Long> counts =
        moments.stream().collect(Collectors.groupingBy(Moment::zone, Collectors.counting()));
    ZoneId commonest =
        Collections.max(
            counts.keySet(),
            Comparator.<ZoneId, Long>comparing(counts::get).thenComparing(ZoneId::getId));
    return counts.size() != 2
        ? commonest
        : ZoneId.getAvailableZoneIds().stream()
            .sorted()
            .map(ZoneId::of)
            .filter(
                zone ->
                    moments.stream()
                        .allMatch(moment -> Math.abs(moment.wallIn(zone) - moment.wall) < 1))
            .findFirst()
            .orElse(commonest);
  }

  /** As ISO text, to the second, and without a time of midnight. */
  public static String format(double instant, ZoneId zone) {
    String text =
        Instant.ofEpochSecond((long) Math.floor(instant)).atZone(zone).toLocalDateTime().toString();
    return text.replaceFirst("T00:00$", "").replace('T', ' ');
  }
}
