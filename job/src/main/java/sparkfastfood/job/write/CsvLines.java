package sparkfastfood.job.write;

import java.io.Serializable;
import java.time.ZoneId;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import sparkfastfood.job.read.Dialect;
import sparkfastfood.job.read.FieldParser;
import sparkfastfood.job.read.Format;
import sparkfastfood.ml.SparkValues;
import sparkfastfood.table.text.Texts;
import sparkfastfood.table.text.ValueText;

/** Formats rows as CSV that a spreadsheet opens as data, never as formulas. */
record CsvLines(char delimiter, FieldParser numbers, ZoneId zone) implements Serializable {
  static CsvLines like(Dialect input, Format format, ZoneId zone) {
    return new CsvLines(
        format == Format.TSV ? '\t' : input.format() == Format.CSV ? input.delimiter() : ',',
        input.parser(),
        zone);
  }

  String line(Row row) {
    return line(IntStream.range(0, row.size()).mapToObj(i -> text(row.get(i))).toList());
  }

  String line(List<String> fields) {
    return fields.stream().map(this::field).collect(Collectors.joining(String.valueOf(delimiter)));
  }

  private String text(@Nullable Object value) {
    if (value instanceof byte[] bytes) {
      return HexFormat.of().formatHex(bytes);
    }
    if (value instanceof Float number && !Float.isFinite(number)) {
      return number.toString();
    }
    // To a model an empty collection is missing, but the output keeps the difference.
    String ifMissing =
        value instanceof scala.collection.Map
            ? "{}"
            : value instanceof scala.collection.Seq ? "[]" : "";
    return value instanceof Double number
        ? numbers.format(number)
        : Objects.requireNonNullElse(ValueText.of(SparkValues.of(value), zone), ifMissing);
  }

  private String field(String text) {
    String start = Texts.trim(text);
    boolean formula =
        !start.isEmpty()
            && "=+-@".indexOf(start.charAt(0)) >= 0
            && !start.equals("-")
            && (start.charAt(0) == '=' || !FieldParser.resemblesNumber(start));
    String safe = formula ? "'" + text : text;
    // Any usual delimiter is quoted, in case the spreadsheet splits on another than ours.
    boolean quoted =
        safe.chars()
            .anyMatch(
                c ->
                    c == delimiter
                        || "\"\r\n".indexOf(c) >= 0
                        || (",;\t".indexOf(c) >= 0 && !FieldParser.resemblesNumber(start)));
    return quoted ? '"' + safe.replace("\"", "\"\"") + '"' : safe;
  }
}
