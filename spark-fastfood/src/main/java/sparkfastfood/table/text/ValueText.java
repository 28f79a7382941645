package sparkfastfood.table.text;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.InputRow;

/**
 * Writes a value as text that a model reads back as the same value, for formats such as CSV that
 * have no types.
 */
public final class ValueText {
  private ValueText() {}

  /**
   * Returns null for a missing value. Arrays and maps are written as JSON.
   *
   * @param zone the zone on whose clocks an instant is shown, followed by its offset
   */
  public static @Nullable String of(@Nullable Object value, ZoneId zone) {
    Object typed = TypedValues.of(value);
    if (typed == null || typed instanceof String) {
      return (String) typed;
    }
    if (typed instanceof Instant instant) {
      return DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(instant.atZone(zone));
    }
    if (typed instanceof LocalDateTime time) {
      return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time);
    }
    if (typed instanceof LocalTime time) {
      return DateTimeFormatter.ISO_LOCAL_TIME.format(time);
    }
    if (typed instanceof Map<?, ?> entries) {
      return entries.entrySet().stream()
          .map(entry -> json(entry.getKey(), zone) + ":" + json(entry.getValue(), zone))
          .collect(Collectors.joining(",", "{", "}"));
    }
    if (typed instanceof InputRow row && row.indices() != null) {
      // As Spark prints a sparse vector.
      return "("
          + row.width()
          + ","
          + of(row.indices(), zone, "[]")
          + ","
          + of(row.values(), zone, "[]")
          + ")";
    }
    if (TypedValues.isCollection(typed)) {
      return TypedValues.items(typed).stream()
          .map(item -> json(item, zone))
          .collect(Collectors.joining(",", "[", "]"));
    }
    return Texts.of(typed);
  }

  private static String of(@Nullable Object value, ZoneId zone, String ifMissing) {
    return Objects.requireNonNullElse(of(value, zone), ifMissing);
  }

  private static String json(@Nullable Object typed, ZoneId zone) {
    String text = of(typed, zone, "null");
    if (typed == null
        || typed instanceof Number
        || typed instanceof Boolean
        || TypedValues.isCollection(typed)) {
      return text;
    }
    StringBuilder quoted = new StringBuilder("\"");
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      quoted.append(
          c < ' '
              ? "\\u%04x".formatted((int) c)
              : c == '"' || c == '\\' ? "\\" + c : String.valueOf(c));
    }
    return quoted.append('"').toString();
  }
}
