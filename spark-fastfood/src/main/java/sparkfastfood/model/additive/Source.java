package sparkfastfood.model.additive;

import java.io.Serializable;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.SavedAs;
import sparkfastfood.numeric.SplitMix64;
import sparkfastfood.table.ParsedRow;
import sparkfastfood.table.Tokeniser;

/**
 * What a term takes from a row: a number, one key, or several.
 *
 * @param position the index within a vector, the binary logarithm of a period's length, a bucket's
 *     hours, or the seasons in a year; otherwise 0
 * @param partner for a cross of keys, the rest of the cross
 */
public record Source(
    @SavedAs("aspect") Aspect aspect,
    @SavedAs("column") int column,
    @SavedAs("position") int position,
    @SavedAs("partner") @Nullable Source partner)
    implements Serializable {
  private static final double DAY = 86_400;
  private static final double YEAR = 365.2425 * DAY;
  private static final double FIRST_MONDAY = 4 * DAY;

  /** What is taken from the column. */
  public enum Aspect {
    @SavedAs("NUMBER")
    NUMBER,
    @SavedAs("POSITION")
    POSITION,
    @SavedAs("TIME_OF_YEAR")
    TIME_OF_YEAR,
    /** The category, or a number taken as one. */
    @SavedAs("CODE")
    CODE,
    @SavedAs("HOUR")
    HOUR,
    @SavedAs("WEEKDAY")
    WEEKDAY,
    @SavedAs("DAY_OF_MONTH")
    DAY_OF_MONTH,
    @SavedAs("DAY_OF_YEAR")
    DAY_OF_YEAR,
    /** A stretch of time, for passing effects. */
    @SavedAs("PERIOD")
    PERIOD,
    @SavedAs("ITEMS")
    ITEMS,
    /** Words and their pairs. */
    @SavedAs("WORDS")
    WORDS,
    @SavedAs("GRAMS")
    GRAMS,
    /** The positions of a long vector. */
    @SavedAs("VALUES")
    VALUES,
    /** A stretch of whole hours on the wall clock, such as a day or a week. */
    @SavedAs("BUCKET")
    BUCKET,
    /** One of several equal parts of the year, such as a week of the year. */
    @SavedAs("SEASON")
    SEASON
  }

  public Source(Aspect aspect, int column) {
    this(aspect, column, 0, null);
  }

  /** The cross of this source, which must have no partner, with another source or cross. */
  public Source with(Source other) {
    return new Source(aspect, column, position, other);
  }

  /** The sources that this one crosses, or itself alone. */
  public List<Source> factors() {
    List<Source> factors = new ArrayList<>();
    for (Source next = this; next != null; next = next.partner) {
      factors.add(new Source(next.aspect, next.column, next.position, null));
    }
    return factors;
  }

  public boolean reads(int other) {
    return column == other || (partner != null && partner.reads(other));
  }

  public boolean hasOneKey() {
    return aspect != Aspect.ITEMS
        && aspect != Aspect.WORDS
        && aspect != Aspect.GRAMS
        && aspect != Aspect.VALUES;
  }

  /** NaN if there is none. */
  public double number(ParsedRow row) {
    if (aspect == Aspect.POSITION) {
      InputRow vector = row.vector(column);
      return vector == null ? Double.NaN : vector.get(position);
    }
    return aspect == Aspect.NUMBER
        ? row.number(column)
        : row.wall(column) - YEAR * Math.floor(row.wall(column) / YEAR);
  }

  /** The row's key, hashed so that keys are spread evenly over the longs. */
  public long key(ParsedRow row) {
    long own =
        SplitMix64.hash(aspect == Aspect.CODE ? row.key(column) : facet(row.wall(column)), 1);
    return partner == null ? own : SplitMix64.hash(own, partner.key(row));
  }

  private long facet(double wall) {
    if (!(Math.abs(wall) < 1e13)) {
      return -1;
    }
    if (aspect == Aspect.PERIOD) {
      return (long) Math.floor(Math.scalb(wall, -position));
    }
    if (aspect == Aspect.BUCKET) {
      return (long) Math.floor((wall - FIRST_MONDAY) / (3600.0 * position));
    }
    if (aspect == Aspect.SEASON) {
      return (long) ((wall / YEAR - Math.floor(wall / YEAR)) * position);
    }
    long day = (long) Math.floor(wall / DAY);
    if (aspect == Aspect.HOUR || aspect == Aspect.WEEKDAY) {
      return aspect == Aspect.HOUR
          ? (long) ((wall - DAY * (double) day) / 3600)
          : Math.floorMod(day, 7);
    }
    LocalDate date = LocalDate.ofEpochDay(day);
    return date.getDayOfMonth() + (aspect == Aspect.DAY_OF_YEAR ? 32L * date.getMonthValue() : 0);
  }

  /** Takes a key and its value. */
  public interface Sink {
    void accept(long key, double value);
  }

  public void keys(ParsedRow row, Sink sink) {
    if (hasOneKey()) {
      sink.accept(key(row), 1);
    } else if (aspect == Aspect.VALUES) {
      InputRow vector = row.vector(column);
      for (int k = 0; vector != null && k < vector.values().length; k++) {
        if (vector.values()[k] != 0 && Double.isFinite(vector.values()[k])) {
          sink.accept(SplitMix64.hash(vector.index(k), 1), vector.values()[k]);
        }
      }
    } else {
      for (long token : row.tokens(column)) {
        if (((token & Tokeniser.GRAM) != 0) == (aspect == Aspect.GRAMS)) {
          sink.accept(token, 1);
        }
      }
    }
  }
}
