package sparkfastfood.job.write;

import java.io.Serializable;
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
import sparkfastfood.table.text.Texts;

/** Formats rows as CSV that a spreadsheet opens as data, never as formulas. */
record CsvLines(char delimiter, FieldParser numbers) implements Serializable {
  static CsvLines like(Dialect input, Format format) {
    return new CsvLines(
        format == Format.TSV ? '\t' : input.format() == Format.CSV ? input.delimiter() : ',',
        input.parser());
  }

  String line(Row row) {
    return line(IntStream.range(0, row.size()).mapToObj(i -> text(row.get(i))).toList());
  }

  String line(List<String> fields) {
    return fields.stream().map(this::field).collect(Collectors.joining(String.valueOf(delimiter)));
  }

  private String text(@Nullable Object value) {
    if (value instanceof scala.collection.Iterable<?> nested) {
      return nested.mkString("[", ",", "]");
    }
    if (value instanceof byte[] bytes) {
      return HexFormat.of().formatHex(bytes);
    }
    return value instanceof Double number ? numbers.format(number) : Objects.toString(value, "");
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
