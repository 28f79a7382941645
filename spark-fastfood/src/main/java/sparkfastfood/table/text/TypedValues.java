package sparkfastfood.table.text;

import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Calendar;
import java.util.Collection;
import java.util.Collections;
import java.util.GregorianCalendar;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.SplitMix64;

/**
 * Converts any Java object into one of the few types that the rest of the library reads. Rows from
 * Spark and rows given to the {@code Predictor} both pass through here, which is why they are read
 * alike.
 *
 * <p>A typed value is one of:
 *
 * <ul>
 *   <li>null, for a missing value or an empty array;
 *   <li>a {@link String} or a {@link Boolean};
 *   <li>a {@link Long}, a {@link Double}, or a {@link BigDecimal} that is no long;
 *   <li>an {@link Instant}, a {@link LocalDate}, a {@link LocalDateTime} or a {@link LocalTime};
 *   <li>a {@link Duration} or a {@link Period};
 *   <li>an {@link InputRow}, for an array of numbers that doubles hold, with NaN for a null;
 *   <li>a {@link List} of typed values, for any other array;
 *   <li>a sorted {@link Map} from text to typed values.
 * </ul>
 */
public final class TypedValues {
  /** A double holds every whole number up to this size. */
  public static final long LARGEST_EXACT = 1L << 53;

  /**
   * From 1900 on, the calendar and the offsets of {@code java.sql} are those of {@code java.time}.
   */
  private static final long MODERN_MILLIS = -2_208_988_800_000L;

  /** A decimal with a larger exponent would take too long to write out. */
  private static final int LARGEST_SCALE = 400;

  private TypedValues() {}

  /**
   * Converts a value. An object of an unknown class, such as an enum or a UUID, becomes its text.
   */
  public static @Nullable Object of(@Nullable Object value) {
    return of(value, Object::toString);
  }

  /**
   * Converts a value.
   *
   * @param adapter turns an object of an unknown class into text, a collection, a map or a typed
   *     value
   */
  public static @Nullable Object of(@Nullable Object value, UnaryOperator<Object> adapter) {
    if (value == null
        || value instanceof String
        || value instanceof Double
        || value instanceof Long
        || value instanceof Boolean) {
      return value;
    }
    if (value instanceof Number number) {
      return number(number);
    }
    if (value instanceof InputRow row) {
      return row.width() == 0 ? null : row;
    }
    Object time = time(value);
    if (time != null) {
      return time;
    }
    if (value instanceof Collection<?> items) {
      return sequence(items.toArray(), adapter);
    }
    if (value.getClass().isArray()) {
      return array(value, adapter);
    }
    if (value instanceof Map<?, ?> entries) {
      Map<String, @Nullable Object> typed = new TreeMap<>();
      entries.forEach(
          (key, item) -> typed.put(key == null ? "" : Texts.of(key), of(item, adapter)));
      return typed;
    }
    return of(
        value instanceof Optional<?> optional ? optional.orElse(null) : adapter.apply(value),
        adapter);
  }

  private static Object number(Number number) {
    if (number instanceof Integer || number instanceof Short || number instanceof Byte) {
      return number.longValue();
    }
    if (number instanceof Float) {
      return asPrinted(number.floatValue());
    }
    BigDecimal exact;
    try {
      exact = number instanceof BigDecimal decimal ? decimal : new BigDecimal(number.toString());
    } catch (NumberFormatException notDecimal) {
      return number.doubleValue();
    }
    if (Math.abs((long) exact.scale()) > LARGEST_SCALE) {
      return exact.doubleValue();
    }
    exact = exact.stripTrailingZeros();
    if (exact.scale() <= 0 && exact.toBigInteger().bitLength() < Long.SIZE) {
      return exact.longValue();
    }
    return exact;
  }

  /** A float means the decimal that it prints as, so that it equals its copy in a text file. */
  private static double asPrinted(float value) {
    // Printing is slow. In this range, the shortest decimal that rounds to the float is the same.
    if (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e7) {
      for (double scale = 1; scale <= 1e12; scale *= 10) {
        double decimal = Math.rint(value * scale) / scale;
        if ((float) decimal == value) {
          return decimal;
        }
      }
    }
    return Double.parseDouble(Float.toString(value));
  }

  /** Returns null unless the value is a date, a time or a length of time. */
  @SuppressWarnings("JavaUtilDate") // Users' rows hold them.
  private static @Nullable Object time(Object value) {
    if (value instanceof Instant
        || value instanceof LocalDate
        || value instanceof LocalDateTime
        || value instanceof LocalTime
        || value instanceof Duration
        || value instanceof Period) {
      return value;
    }
    if (value instanceof java.sql.Date date) {
      return date.getTime() >= MODERN_MILLIS
          ? date.toLocalDate()
          : asShown(date.getTime()).toLocalDate();
    }
    if (value instanceof java.sql.Time time) {
      return time.toLocalTime();
    }
    if (value instanceof java.sql.Timestamp stamp && stamp.getTime() < MODERN_MILLIS) {
      return asShown(stamp.getTime())
          .withNano(stamp.getNanos())
          .atZone(ZoneId.systemDefault())
          .toInstant();
    }
    if (value instanceof java.util.Date date) {
      return date.toInstant();
    }
    if (value instanceof Calendar calendar) {
      return calendar.toInstant();
    }
    if (value instanceof OffsetDateTime || value instanceof ZonedDateTime) {
      return Instant.from((Temporal) value);
    }
    return value instanceof OffsetTime time ? time.toLocalTime() : null;
  }

  /**
   * Returns the date and time that a {@code java.sql} value prints as. That is what it means, to
   * Spark and to JDBC: its count of milliseconds is days off before 1582, when its calendar is the
   * Julian one.
   */
  private static LocalDateTime asShown(long millis) {
    Calendar shown = new GregorianCalendar();
    shown.setTimeInMillis(millis);
    int year = shown.get(Calendar.YEAR);
    // Days are added, since the Julian calendar has more leap days.
    return LocalDate.of(
            shown.get(Calendar.ERA) == GregorianCalendar.BC ? 1 - year : year,
            shown.get(Calendar.MONTH) + 1,
            1)
        .plusDays(shown.get(Calendar.DAY_OF_MONTH) - 1L)
        .atTime(
            shown.get(Calendar.HOUR_OF_DAY),
            shown.get(Calendar.MINUTE),
            shown.get(Calendar.SECOND));
  }

  private static @Nullable Object array(Object array, UnaryOperator<Object> adapter) {
    if (array instanceof double[] doubles) {
      return of(InputRow.dense(doubles));
    }
    if (array instanceof float[] floats) {
      double[] widened = new double[floats.length];
      Arrays.setAll(widened, i -> floats[i]);
      return of(InputRow.dense(widened));
    }
    @Nullable Object[] items = new Object[Array.getLength(array)];
    Arrays.setAll(items, i -> Array.get(array, i));
    return sequence(items, adapter);
  }

  /** Converts the items in place, and returns them as a vector if they are numbers or vectors. */
  private static @Nullable Object sequence(
      @Nullable Object[] items, UnaryOperator<Object> adapter) {
    double[] numbers = new double[items.length];
    int numeric = 0;
    int vectors = 0;
    int nulls = 0;
    for (int i = 0; i < items.length; i++) {
      // A float in a vector is widened, as Spark's own vectors do it.
      Object item = items[i] instanceof Float ? items[i] : of(items[i], adapter);
      items[i] = item;
      numbers[i] = Double.NaN;
      if (item instanceof Boolean flag) {
        numbers[i] = flag ? 1 : 0;
        numeric++;
      } else if (item instanceof Number number && fitsDouble(number)) {
        numbers[i] = number.doubleValue();
        numeric++;
      }
      vectors += item instanceof InputRow ? 1 : 0;
      nulls += item == null ? 1 : 0;
    }
    if (items.length == 0) {
      return null;
    }
    if (numeric > 0 && numeric + nulls == items.length) {
      return InputRow.dense(numbers);
    }
    if (vectors == items.length) {
      return joined(Stream.of(items).map(InputRow.class::cast).toList());
    }
    Arrays.setAll(items, i -> items[i] instanceof Float number ? number(number) : items[i]);
    return Collections.unmodifiableList(Arrays.asList(items));
  }

  /** False for a whole number that a double would round, since it may be an id. */
  private static boolean fitsDouble(Number number) {
    return number instanceof Long whole
        ? whole >= -LARGEST_EXACT && whole <= LARGEST_EXACT
        : !(number instanceof BigDecimal decimal && decimal.scale() <= 0);
  }

  /** Puts vectors end to end. */
  private static InputRow joined(List<InputRow> parts) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    int[] indices = new int[parts.stream().mapToInt(part -> part.values().length).sum()];
    double[] values = new double[indices.length];
    int count = 0;
    int width = 0;
    for (InputRow part : parts) {
      for (int k = 0; k < part.values().length; k++) {
        indices[count] = width + part.index(k);
        values[count++] = part.values()[k];
      }
      width = Math.addExact(width, part.width());
    }
    return new InputRow(width, count == width ? null : indices, values);
  }

  /** Whether a typed value is an array or a map. */
  public static boolean isCollection(@Nullable Object typed) {
    return typed instanceof InputRow || typed instanceof List || typed instanceof Map;
  }

  /**
   * Returns the items of a typed array, in which a NaN is null; or a map's entries, as {@code
   * key=value}.
   */
  public static List<@Nullable Object> items(Object typed) {
    List<@Nullable Object> items = new ArrayList<>();
    if (typed instanceof InputRow row) {
      for (double value : row.dense()) {
        items.add(Double.isNaN(value) ? null : (Object) value);
      }
    } else if (typed instanceof Map<?, ?> entries) {
      entries.forEach((key, item) -> items.add(item == null ? null : key + "=" + Texts.of(item)));
    } else {
      items.addAll((Collection<?>) typed);
    }
    return items;
  }

  /** Returns a hash of a typed value. Null, zero and the empty text each have their own. */
  public static long hash(@Nullable Object typed) {
    if (typed instanceof Double number) {
      return Double.doubleToLongBits(number);
    }
    if (typed instanceof InputRow row) {
      return SplitMix64.hash(row.hash(1), row.width());
    }
    if (typed instanceof List || typed instanceof Map) {
      long hash = 1;
      for (Object item : items(typed)) {
        hash = SplitMix64.hash(hash, hash(item));
      }
      return hash;
    }
    // No double has these bits: all NaNs are given one other pattern.
    return typed == null ? -1 : Texts.hash(typed instanceof String text ? text : Texts.of(typed));
  }

  /** Whether two typed values are equal. The sparse and the dense form of a vector are. */
  public static boolean areEqual(@Nullable Object one, @Nullable Object other) {
    if (one instanceof InputRow left && other instanceof InputRow right) {
      InputRow first = left.compact();
      InputRow second = right.compact();
      return first.width() == second.width()
          && Arrays.equals(first.indices(), second.indices())
          && Arrays.equals(first.values(), second.values());
    }
    return Objects.equals(one, other);
  }
}
