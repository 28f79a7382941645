package sparkfastfood.table;

import java.io.Serializable;
import java.time.ZoneId;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.NamedArrays;
import sparkfastfood.numeric.SplitMix64;
import sparkfastfood.table.text.DateText;
import sparkfastfood.table.text.Moment;
import sparkfastfood.table.text.NumberText;
import sparkfastfood.table.text.Spelling;
import sparkfastfood.table.text.Texts;

/**
 * How one column's cells are read. It is decided from a sample, and saved with the model.
 *
 * @param unit that of a number, or empty
 * @param vectorWidth for vectors, their size
 * @param reason why the column is read so, where that is not plain
 */
public record Reading(
    String name,
    Kind kind,
    Spelling spelling,
    String unit,
    ZoneId zone,
    int vectorWidth,
    String reason)
    implements Serializable {
  /** What a column holds. */
  public enum Kind {
    NUMBER,
    DATE,
    CATEGORY,
    VECTOR,
    UNUSED;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** NaN if the cell is missing or no number. It may be infinite. */
  public double number(@Nullable Object cell) {
    if (cell instanceof Number typed) {
      // A float means the decimal that it prints as.
      double value =
          cell instanceof Float ? Double.parseDouble(cell.toString()) : typed.doubleValue();
      return spelling.isMissing(value) ? Double.NaN : value;
    }
    String text = cell instanceof Boolean flag ? flag ? "1" : "0" : spelling.text(cell);
    if (text == null) {
      return Double.NaN;
    }
    NumberText number = NumberText.parseEither(text, Boolean.TRUE.equals(spelling.decimalComma()));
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

  public @Nullable Moment moment(@Nullable Object cell) {
    Moment typed = cell == null ? null : Moment.ofTyped(cell, zone);
    String text = typed != null ? null : spelling.text(cell);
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

  /** A number, or a date's instant; NaN for a cell that has neither. */
  public double place(@Nullable Object cell) {
    if (kind != Kind.DATE) {
      return number(cell);
    }
    Moment moment = moment(cell);
    return moment == null ? Double.NaN : moment.instant();
  }

  /** What a cell is matched by; a missing cell is a category too. */
  public long category(@Nullable Object cell) {
    String text = spelling.text(cell);
    String bare =
        text == null
            ? ""
            : text.length() > 1 && text.endsWith(".") ? text.substring(0, text.length() - 1) : text;
    return Texts.hash(Texts.identity(bare));
  }

  /** Only a vector of the wrong size cannot be read at all. */
  public boolean accepts(@Nullable Object cell) {
    return kind != Kind.VECTOR
        || cell == null
        || (cell instanceof InputRow row && row.width() == vectorWidth);
  }

  /** The cell if it is a vector of the right size, or null if it is missing. */
  @Nullable InputRow vector(@Nullable Object cell) {
    if (accepts(cell)) {
      return (InputRow) cell;
    }
    throw new InvalidRowException(
        "Column %s holds %s, where vectors of size %d are expected. Give every row the same features, or set handleInvalid to skip or keep."
            .formatted(
                Texts.quote(name),
                cell instanceof InputRow row ? "a vector of size " + row.width() : "no vector",
                vectorWidth));
  }

  /** Of the cell's value, whatever its spelling. */
  long hash(@Nullable Object cell) {
    return SplitMix64.hash(
        1,
        switch (kind) {
          case NUMBER -> Double.doubleToLongBits(number(cell) + 0.0);
          case DATE ->
              Double.doubleToLongBits(
                  Optional.ofNullable(moment(cell)).map(Moment::wall).orElse(Double.NaN));
          case CATEGORY -> category(cell);
          case VECTOR -> cell instanceof InputRow row ? row.hash(1) : 0;
          case UNUSED -> 0;
        });
  }

  Reading as(Kind other, String why) {
    return new Reading(name, other, spelling, unit, zone, vectorWidth, why);
  }

  Reading with(Spelling other, String otherUnit) {
    return new Reading(name, kind, other, otherUnit, zone, vectorWidth, reason);
  }

  NamedArrays arrays() {
    return new NamedArrays()
        .putText("name", name)
        .putText("kind", kind.toString())
        .putText("unit", unit)
        .putText("zone", zone.getId())
        .putText("reason", reason)
        .putNumber("vectorWidth", vectorWidth)
        .putTexts("missing", spelling.missing())
        .putTexts("notMissing", spelling.notMissing())
        .putNumber("decimalComma", Boolean.TRUE.equals(spelling.decimalComma()) ? 1 : 0)
        .putNumber("dayFirst", Boolean.TRUE.equals(spelling.dayFirst()) ? 1 : 0);
  }

  /** What was saved, under what the user says now. */
  static Reading of(NamedArrays arrays, Spelling said) {
    Spelling spelling =
        new Spelling(
            Stream.concat(arrays.texts("missing").stream(), said.missing().stream())
                .distinct()
                .toList(),
            Stream.concat(arrays.texts("notMissing").stream(), said.notMissing().stream())
                .distinct()
                .toList(),
            Objects.requireNonNullElse(said.decimalComma(), arrays.number("decimalComma") == 1),
            Objects.requireNonNullElse(said.dayFirst(), arrays.number("dayFirst") == 1));
    return new Reading(
        arrays.text("name"),
        Kind.valueOf(arrays.text("kind").toUpperCase(Locale.ROOT)),
        spelling,
        arrays.text("unit"),
        ZoneId.of(arrays.text("zone")),
        (int) arrays.number("vectorWidth"),
        arrays.text("reason"));
  }
}
