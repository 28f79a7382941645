package sparkfastfood.table;

import java.io.Serializable;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Period;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.SavedAs;
import sparkfastfood.numeric.SplitMix64;
import sparkfastfood.table.text.DateText;
import sparkfastfood.table.text.DurationText;
import sparkfastfood.table.text.Moment;
import sparkfastfood.table.text.NumberText;
import sparkfastfood.table.text.Spelling;
import sparkfastfood.table.text.Texts;
import sparkfastfood.table.text.TruthText;

/**
 * How one column's values are read. It is decided from a sample, and saved with the model.
 *
 * @param unit that of a number, or a flag's word for true, or empty
 * @param zone whose clocks give a date's hour
 * @param vectorWidth for vectors, their size
 * @param reason why the column is read so, where that is not plain
 * @param elementNames for vectors, the names of their elements if those have any; for maps, the
 *     sorted keys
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
    @SavedAs("reason") String reason,
    @SavedAs(value = "elementNames", optional = true) List<String> elementNames)
    implements Serializable {
  /** For a column whose elements have no names. */
  public ColumnType(
      String name,
      Kind kind,
      Form form,
      Spelling spelling,
      String unit,
      ZoneId zone,
      int vectorWidth,
      Tokeniser tokeniser,
      String reason) {
    this(name, kind, form, spelling, unit, zone, vectorWidth, tokeniser, reason, List.of());
  }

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
    TUPLE,
    /** Vectors whose indices, in LIBSVM text, start at 0. */
    @SavedAs("FROM_ZERO")
    FROM_ZERO,
    /** Vectors as maps from names to amounts. */
    @SavedAs("MAP")
    MAP,
    /** Categories or text as arrays or maps. */
    @SavedAs("COLLECTION")
    COLLECTION,
    /** Categories that are dates or times, which match however they are written. */
    @SavedAs("TIME")
    TIME,
    /** Categories that a model before format 4 knows by the ISO text of their instants. */
    @SavedAs("ISO_INSTANT")
    ISO_INSTANT
  }

  static ColumnType blank(String name, Spelling spelling, ZoneId zone) {
    return new ColumnType(name, Kind.UNUSED, Form.PLAIN, spelling, "", zone, 0, Tokeniser.NONE, "");
  }

  /**
   * Reads a value as a number, which may be infinite. Returns NaN if it is missing or no number.
   */
  public double number(@Nullable Object field) {
    if (field instanceof Number typed) {
      double value = typed.doubleValue();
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
    double time = form == Form.TIME ? place(moment(field)) : Double.NaN;
    if (!Double.isNaN(time)) {
      return SplitMix64.hash(Double.doubleToLongBits(Math.rint(1e6 * time) + 0.0), 1);
    }
    String text = categoryText(field);
    String bare =
        text == null
            ? ""
            : text.length() > 1 && text.endsWith(".") ? text.substring(0, text.length() - 1) : text;
    return Texts.hash(
        Texts.identity(
            form == Form.FLAG && kind == Kind.CATEGORY ? TruthText.respell(bare, unit) : bare));
  }

  private @Nullable String categoryText(@Nullable Object field) {
    if (form != Form.ISO_INSTANT
        && field instanceof Instant instant
        && Moment.ofTyped(instant, zone) != null) {
      // Models before format 4 knew such a category by the text of a java.sql.Timestamp.
      return java.sql.Timestamp.valueOf(LocalDateTime.ofInstant(instant, zone)).toString();
    }
    if (field == null || tokeniser.style() != Tokeniser.Style.ITEMS) {
      return spelling.text(field);
    }
    return field instanceof String && spelling.text(field) == null
        ? null
        : tokeniser.listText(field);
  }

  /**
   * Whether the value can be parsed. All can, but in a column of typed vectors one that is no
   * vector of the right size.
   */
  public boolean accepts(@Nullable Object field) {
    if (kind != Kind.VECTOR || form == Form.TUPLE || form == Form.MAP) {
      return true;
    }
    InputRow row = anyVector(field);
    return row != null ? row.width() == vectorWidth : isMissingVector(field);
  }

  /** An empty array is missing, and so is its text. */
  boolean isMissingVector(@Nullable Object field) {
    String text = spelling.text(field);
    return text == null || text.equals("[]");
  }

  /** Reads a value as a vector of any size. Returns null if it is missing or no vector. */
  public @Nullable InputRow anyVector(@Nullable Object field) {
    if (field instanceof String && spelling.text(field) == null) {
      return null;
    }
    return form == Form.MAP
        ? VectorParser.ofAmounts(field, elementNames)
        : VectorParser.parse(field, vectorWidth, form == Form.FROM_ZERO ? 0 : 1);
  }

  /**
   * Returns the vector, or null if it is missing. Throws for a value that is not {@linkplain
   * #accepts accepted}.
   */
  @Nullable InputRow vector(@Nullable Object field) {
    InputRow row = anyVector(field);
    if (row != null && row.width() == vectorWidth) {
      return VectorParser.withoutMissingCodes(row, spelling);
    }
    if (!accepts(field)) {
      throw new InvalidRowException(
          "Column %s holds %s, where vectors of size %d are expected. Give every row the same features, or set handleInvalid to skip or keep."
              .formatted(
                  Texts.quote(name),
                  row != null ? "a vector of size " + row.width() : "no vector",
                  vectorWidth));
    }
    return null;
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
        why,
        other == Kind.VECTOR ? elementNames : List.of());
  }

  ColumnType in(Form other, String otherUnit) {
    return new ColumnType(
        name, kind, other, spelling, otherUnit, zone, vectorWidth, tokeniser, reason, elementNames);
  }

  ColumnType with(Spelling other) {
    return new ColumnType(
        name, kind, form, other, unit, zone, vectorWidth, tokeniser, reason, elementNames);
  }

  ColumnType with(ZoneId other) {
    return new ColumnType(
        name, kind, form, spelling, unit, other, vectorWidth, tokeniser, reason, elementNames);
  }

  public ColumnType with(Tokeniser other) {
    return new ColumnType(
        name, kind, form, spelling, unit, zone, vectorWidth, other, reason, elementNames);
  }

  ColumnType asVectors(int width, List<String> names) {
    return new ColumnType(
        name, Kind.VECTOR, form, spelling, unit, zone, width, tokeniser, reason, names);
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
