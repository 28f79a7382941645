package sparkfastfood.table;

import java.io.Serializable;
import java.time.Duration;
import java.time.LocalTime;
import java.time.Period;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.SavedAs;
import sparkfastfood.table.text.DateText;
import sparkfastfood.table.text.DurationText;
import sparkfastfood.table.text.Moment;
import sparkfastfood.table.text.NumberText;
import sparkfastfood.table.text.Spelling;
import sparkfastfood.table.text.Texts;
import sparkfastfood.table.text.TruthText;
import sparkfastfood.table.text.TupleText;

/**
 * How one column's values are read. It is decided from a sample, and saved with the model.
 *
 * @param unit that of a number, or a flag's word for true, or empty
 * @param zone whose clocks give a date's hour
 * @param vectorWidth for vectors, their size
 * @param reason why the column is read so, where that is not plain
 */
public record ColumnType(
    @SavedAs("name") String name,
    @SavedAs("kind") Kind kind,
    @SavedAs("form") Form form,
    @SavedAs("spelling") Spelling spelling,
    @SavedAs("unit") String unit,
    @SavedAs("zone") ZoneId zone,
    @SavedAs("vectorWidth") int vectorWidth,
    @SavedAs("tokeniser") Tokeniser tokeniser,
    @SavedAs("reason") String reason)
    implements Serializable {

  /** What a column holds. */
  public enum Kind {
    @SavedAs("NUMBER")
    NUMBER,
    @SavedAs("DATE")
    DATE,
    @SavedAs("CATEGORY")
    CATEGORY,
    @SavedAs("VECTOR")
    VECTOR,
    @SavedAs("UNUSED")
    UNUSED;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** How its values are written. */
  public enum Form {
    @SavedAs("PLAIN")
    PLAIN,
    /** Numbers or categories that any words for true and false may stand for. */
    @SavedAs("FLAG")
    FLAG,
    /** Numbers of seconds. */
    @SavedAs("DURATION")
    DURATION,
    /** Dates as counts since 1970. */
    @SavedAs("EPOCH")
    EPOCH,
    /** Dates whose day and month could be either way round. */
    @SavedAs("EITHER_ORDER")
    EITHER_ORDER,
    /** Dates that each keep the hour of their own offset, as in format version 2. */
    @SavedAs("OWN_OFFSET")
    OWN_OFFSET,
    /** Vectors as text. */
    @SavedAs("TUPLE")
    TUPLE
  }

  static ColumnType blank(String name, Spelling spelling, ZoneId zone) {
    return new ColumnType(name, Kind.UNUSED, Form.PLAIN, spelling, "", zone, 0, Tokeniser.NONE, "");
  }

  /**
   * Reads a value as a number, which may be infinite. Returns NaN if it is missing or no number.
   */
  public double number(@Nullable Object field) {
    if (field instanceof Number typed) {
      // A float means the decimal that it prints as.
      double value =
          field instanceof Float ? Double.parseDouble(field.toString()) : typed.doubleValue();
      return spelling.isMissing(value) ? Double.NaN : value;
    }
    boolean comma = Boolean.TRUE.equals(spelling.decimalComma());
    double bare =
        field instanceof String text ? NumberText.bare(text, comma ? ',' : '.') : Double.NaN;
    if (!Double.isNaN(bare) && spelling.missing().isEmpty()) {
      return bare;
    }
    if (field instanceof Duration length) {
      return (double) length.toSeconds() + length.toNanosPart() / 1e9;
    }
    if (field instanceof Period length) {
      return 86_400
          * (30.436875 * (double) length.toTotalMonths()
              + (double) length.get(java.time.temporal.ChronoUnit.DAYS));
    }
    String text = field instanceof Boolean flag ? flag ? "1" : "0" : spelling.text(field);
    if (text == null) {
      return Double.NaN;
    }
    double seconds = form == Form.DURATION ? DurationText.parse(text) : Double.NaN;
    if (!Double.isNaN(seconds)) {
      return seconds;
    }
    NumberText number =
        NumberText.parseEither(form == Form.FLAG ? TruthText.respell(text, "1") : text, comma);
    if (number == null) {
      return Spelling.isInfinity(text) ? Double.POSITIVE_INFINITY : Double.NaN;
    }
    return hasUnit(number, unit) ? number.value() : Double.NaN;
  }

  /** A bare number suits any column, and a bare column takes a currency or a percent sign. */
  static boolean hasUnit(NumberText number, String unit) {
    return number.unit().isEmpty()
        || number.unit().equals(unit)
        || (unit.isEmpty() && !number.hasLetters())
        || number.unit().equals(unit + "s")
        || unit.equals(number.unit() + "s");
  }

  @Nullable Moment moment(@Nullable Object field) {
    if (form == Form.EPOCH && !Double.isNaN(number(field))) {
      return Moment.ofEpoch(number(field));
    }
    Moment typed =
        field == null
            ? null
            : Moment.ofTyped(
                field,
                field instanceof LocalTime && form == Form.OWN_OFFSET ? ZoneOffset.UTC : zone);
    String text = typed != null ? null : spelling.text(field);
    NumberText serial =
        text == null || text.length() < 5 || (text.length() > 5 && ".,".indexOf(text.charAt(5)) < 0)
            ? null
            : NumberText.parseEither(text, false);
    if (serial != null && DateText.isSerial(serial)) {
      return DateText.ofSerial(serial.value(), zone);
    }
    return text == null
        ? typed
        : DateText.parse(text, Boolean.TRUE.equals(spelling.dayFirst()), zone);
  }

  /**
   * Returns a number as it is, and a date as seconds since 1970 on the zone's clocks; otherwise
   * NaN.
   */
  public double place(@Nullable Object field) {
    return kind == Kind.DATE ? place(moment(field)) : number(field);
  }

  double place(@Nullable Moment moment) {
    return moment == null
        ? Double.NaN
        : form == Form.OWN_OFFSET ? moment.instant() : moment.wallIn(zone);
  }

  /** Returns the key of a value's category. Missing values form a category too. */
  public long category(@Nullable Object field) {
    String text = spelling.text(field);
    String bare =
        text == null
            ? ""
            : text.length() > 1 && text.endsWith(".") ? text.substring(0, text.length() - 1) : text;
    return Texts.hash(
        Texts.identity(
            form == Form.FLAG && kind == Kind.CATEGORY ? TruthText.respell(bare, unit) : bare));
  }

  /** Only a vector of the wrong size cannot be read at all. */
  public boolean accepts(@Nullable Object field) {
    return kind != Kind.VECTOR
        || form == Form.TUPLE
        || field == null
        || (field instanceof InputRow row && row.width() == vectorWidth);
  }

  /** The value if it is a vector of the right size, or null if it is missing. */
  @Nullable InputRow vector(@Nullable Object field) {
    if (!accepts(field)) {
      throw new InvalidRowException(
          "Column %s holds %s, where vectors of size %d are expected. Give every row the same features, or set handleInvalid to skip or keep."
              .formatted(
                  Texts.quote(name),
                  field instanceof InputRow row ? "a vector of size " + row.width() : "no vector",
                  vectorWidth));
    }
    double[] numbers = field instanceof String text ? TupleText.parse(text) : null;
    InputRow row =
        numbers != null ? InputRow.dense(numbers) : field instanceof InputRow typed ? typed : null;
    return row != null && row.width() == vectorWidth ? row : null;
  }

  public ColumnType as(Kind other, String why) {
    return new ColumnType(
        name,
        other,
        form,
        spelling,
        unit,
        zone,
        vectorWidth,
        other == Kind.CATEGORY ? tokeniser : Tokeniser.NONE,
        why);
  }

  ColumnType in(Form other, String otherUnit) {
    return new ColumnType(
        name, kind, other, spelling, otherUnit, zone, vectorWidth, tokeniser, reason);
  }

  ColumnType with(Spelling other) {
    return new ColumnType(name, kind, form, other, unit, zone, vectorWidth, tokeniser, reason);
  }

  ColumnType with(ZoneId other) {
    return new ColumnType(name, kind, form, spelling, unit, other, vectorWidth, tokeniser, reason);
  }

  public ColumnType with(Tokeniser other) {
    return new ColumnType(name, kind, form, spelling, unit, zone, vectorWidth, other, reason);
  }

  ColumnType asVectors(int width) {
    return new ColumnType(name, Kind.VECTOR, form, spelling, unit, zone, width, tokeniser, reason);
  }

  /** Returns a copy in which the user's current spelling settings override those of training. */
  public ColumnType respelled(Spelling said) {
    return with(
        new Spelling(
            Stream.concat(spelling.missing().stream(), said.missing().stream()).distinct().toList(),
            Stream.concat(spelling.notMissing().stream(), said.notMissing().stream())
                .distinct()
                .toList(),
            said.decimalComma() != null ? said.decimalComma() : spelling.decimalComma(),
            said.dayFirst() != null ? said.dayFirst() : spelling.dayFirst()));
  }
}
