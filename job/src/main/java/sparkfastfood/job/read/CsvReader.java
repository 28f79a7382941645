package sparkfastfood.job.read;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Reads CSV and TSV as a table of text. */
final class CsvReader implements Supplier<@Nullable Row> {
  private final TextPiece.Lines lines;
  private final CsvLayout layout;
  private final CsvRecords records;
  private boolean aboveTable;

  private CsvReader(TextPiece.Lines lines, CsvLayout layout, char delimiter) {
    this.lines = lines;
    this.layout = layout;
    this.records = new CsvRecords(delimiter);
    this.aboveTable = lines.startsFile();
  }

  static Table read(TextFiles files, ReadOptions options, Collection<String> expectedNames)
      throws IOException {
    CsvHead head = CsvHead.detect(files.head(), options);
    char delimiter = head.delimiter();
    CellParser parser = CellParser.detect(head.cells(), delimiter == ';', options);
    CsvLayout layout = CsvLayout.detect(head, parser, options, expectedNames);
    List<String> notes = new ArrayList<>();
    if (!layout.title().isEmpty()) {
      notes.add(
          "Took the first "
              + layout.title().size()
              + " line(s) for a title; --skip-lines overrides.");
    }
    if (layout.header().isEmpty()) {
      notes.add(
          "Found no header, so the columns are c1 to c" + layout.width() + "; --header overrides.");
    }
    if (files.guessedWindows()) {
      notes.add("Read the text as Windows-1252, since it is not UTF-8; --encoding overrides.");
    }
    StructType schema =
        DataTypes.createStructType(
            layout.names().stream()
                .map(name -> DataTypes.createStructField(name, DataTypes.StringType, true))
                .toList());
    JavaRDD<Row> rows =
        files.read(
            !head.multiline() && !options.multiline,
            lines -> new CsvReader(lines, layout, delimiter));
    return new Table(
        files.name(),
        schema,
        rows,
        new Dialect(
            delimiter == '\t' ? Format.TSV : Format.CSV,
            delimiter,
            parser,
            !layout.header().isEmpty(),
            !files.isPlainUtf8()),
        notes);
  }

  @Override
  public @Nullable Row get() {
    for (String line = lines.next(); line != null; line = lines.next()) {
      String where = line.indexOf('"') < 0 ? "" : lines.where();
      String record = records.record(line, lines::read);
      if (record == null) {
        throw new BadInputException(
            "%s opens a quote that is never closed. Close it, or if cells hold line breaks pass --multiline.",
            where);
      }
      List<String> cells = records.cells(record);
      if (cells.isEmpty()
          || isHeader(cells)
          || (aboveTable && (CsvHead.isExcelHint(line) || layout.title().contains(cells)))) {
        continue;
      }
      if (aboveTable) {
        refuseOtherHeader(cells);
        aboveTable = false;
      }
      if (cells.size() < layout.width() || CsvRecords.filledWidth(cells) > layout.width()) {
        throw new BadInputException(
            "%s has %d cells where the table has %d: %s. Mend that line, or check --delimiter and --multiline.",
            lines.where(), cells.size(), layout.width(), BadInputException.quote(record));
      }
      return RowFactory.create(cells.subList(0, layout.width()).toArray());
    }
    return null;
  }

  /** Each part of a folder, and each file of a concatenation, may repeat it. */
  private boolean isHeader(List<String> cells) {
    if (!cells.equals(layout.header())) {
      return false;
    }
    boolean first = aboveTable;
    aboveTable = false;
    return first || !cells.stream().allMatch(CellParser::resemblesNumber);
  }

  private void refuseOtherHeader(List<String> cells) {
    long shared =
        cells.stream()
            .filter(
                cell ->
                    !cell.isEmpty()
                        && !CellParser.resemblesNumber(cell)
                        && layout.header().contains(cell))
            .count();
    if (2 * shared > layout.width()) {
      throw new BadInputException(
          "%s is a header that differs from the first file's. Give every part the same columns in the same order.",
          lines.where());
    }
  }
}
