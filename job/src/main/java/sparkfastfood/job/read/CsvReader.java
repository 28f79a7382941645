package sparkfastfood.job.read;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.CollectionAccumulator;
import org.jspecify.annotations.Nullable;

/** Reads CSV and TSV as a table of text. */
final class CsvReader implements Supplier<@Nullable Row> {
  private static final int MAX_REMARKS = 3;

  private final TextPiece.Lines lines;
  private final CsvLayout layout;
  private final CsvRecords records;
  private final Footer footer;
  private final Context context;
  private final List<String> folderCells;

  /** Records that have been read, and wait until it is clear that they are no footer. */
  private final Deque<Line> waiting = new ArrayDeque<>();

  /** Lines that an unclosed quote took, to be read again. */
  private final Deque<String> unread = new ArrayDeque<>();

  private boolean aboveTable;
  private boolean belowHeader;

  /** What every task needs to know. */
  private record Context(
      CsvLayout layout,
      char delimiter,
      CellParser parser,
      int depth,
      boolean lenient,
      CollectionAccumulator<String> remarks)
      implements Serializable {}

  /**
   * @param mistake why the record does not fit the table, or null
   */
  private record Line(List<String> cells, @Nullable BadInputException mistake) {}

  private CsvReader(TextPiece.Lines lines, Context context) {
    this.lines = lines;
    this.context = context;
    this.layout = context.layout;
    this.records = new CsvRecords(context.delimiter);
    this.footer = new Footer(layout.width(), context.parser, lines.startsFile());
    this.folderCells = List.copyOf(Source.folderCells(lines.file(), context.depth).values());
    this.aboveTable = lines.startsFile();
  }

  static Table read(TextFiles files, ReadOptions options, Collection<String> expectedNames)
      throws IOException {
    CsvHead head =
        files.isWorkbook()
            ? CsvHead.ofWorkbook(files.head())
            : CsvHead.detect(files.head(), options);
    char delimiter = head.delimiter();
    CellParser parser = CellParser.detect(head.cells(), delimiter == ';', options);
    CsvLayout layout = CsvLayout.detect(head, parser, options, expectedNames);
    List<String> notes = new ArrayList<>(files.notes());
    if (!layout.units().isEmpty()) {
      notes.add(
          "Took the row under the header for units: "
              + BadInputException.quote(String.join(", ", layout.units()))
              + ".");
    }
    List<String> folderColumns = files.source().folderColumns();
    if (!folderColumns.isEmpty()) {
      notes.add(
          "Took the column(s) "
              + BadInputException.quote(String.join(", ", folderColumns))
              + " from the folders' names.");
    }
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
            Table.distinct(Stream.concat(layout.names().stream(), folderColumns.stream()).toList())
                .stream()
                .map(name -> DataTypes.createStructField(name, DataTypes.StringType, true))
                .toList());
    Context context =
        new Context(
            layout,
            delimiter,
            parser,
            files.source().depth(),
            options.keepsBrokenRows,
            files.newRemarks());
    JavaRDD<Row> rows =
        files.read(!head.multiline() && !options.multiline, lines -> new CsvReader(lines, context));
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
        notes,
        () -> context.remarks.value().stream().distinct().sorted().limit(MAX_REMARKS).toList());
  }

  @Override
  public @Nullable Row get() {
    for (Line line = read();
        line != null;
        line = waiting.size() > Footer.MAX_RECORDS ? null : read()) {
      waiting.add(line);
    }
    if (!waiting.isEmpty()
        && waiting.size() <= Footer.MAX_RECORDS
        && lines.endsFile()
        && footer.starts(waiting.stream().map(Line::cells).toList())) {
      context.remarks.add(
          "Left out %d row(s) under the table as totals or notes, from %s."
              .formatted(
                  waiting.size(),
                  BadInputException.quote(String.join(", ", waiting.element().cells))));
      waiting.clear();
    }
    Line line = waiting.poll();
    if (line == null) {
      return null;
    }
    if (line.mistake != null && !context.lenient) {
      throw line.mistake;
    }
    footer.addData(line.cells);
    int width = layout.width();
    Object[] cells = new Object[width + folderCells.size()];
    Arrays.setAll(
        cells,
        j ->
            j >= width
                ? folderCells.get(j - width)
                : j < line.cells.size() ? line.cells.get(j) : "");
    if (line.mistake == null) {
      return RowFactory.create(cells);
    }
    if (line.cells.size() > width) {
      cells[width - 1] =
          String.join(
              String.valueOf(context.delimiter), line.cells.subList(width - 1, line.cells.size()));
    }
    return new BrokenRow(cells);
  }

  private @Nullable String nextLine() {
    return unread.isEmpty() ? lines.next() : unread.remove();
  }

  /** The next record that is not blank, a title or a header. */
  private @Nullable Line read() {
    for (String line = nextLine(); line != null; line = nextLine()) {
      String where = line.indexOf('"') < 0 ? "" : lines.where();
      List<String> taken = new ArrayList<>();
      String record =
          records.record(
              line,
              () -> {
                String more = unread.isEmpty() ? lines.read() : unread.remove();
                if (more != null) {
                  taken.add(more);
                }
                return more;
              });
      List<String> cells = record == null ? List.of(line) : records.cells(record);
      boolean fits =
          cells.size() >= layout.width() && CsvRecords.filledWidth(cells) <= layout.width();
      if (record == null || (context.lenient && !fits && !taken.isEmpty() && !aboveTable)) {
        for (int i = taken.size() - 1; i >= 0; i--) {
          unread.push(taken.get(i));
        }
        BadInputException mistake =
            new BadInputException(
                "%s opens a quote that is never closed. Close it, or if cells hold line breaks pass --multiline.",
                where);
        if (!context.lenient) {
          throw mistake;
        }
        return new Line(List.of(line), mistake);
      }
      if (!isAboveData(line, cells)) {
        return new Line(
            cells,
            fits
                ? null
                : new BadInputException(
                    "%s has %d cells where the table has %d: %s. Mend that line, or check --delimiter and --multiline.",
                    lines.where(), cells.size(), layout.width(), BadInputException.quote(record)));
      }
    }
    return null;
  }

  private boolean isAboveData(String line, List<String> cells) {
    if (cells.isEmpty()) {
      return true;
    }
    boolean units = belowHeader && cells.equals(layout.units());
    belowHeader = isHeader(cells);
    if (units
        || belowHeader
        || (aboveTable && (CsvHead.isExcelHint(line) || layout.title().contains(cells)))) {
      return true;
    }
    if (aboveTable) {
      refuseOtherHeader(cells);
      aboveTable = false;
    }
    return false;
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
