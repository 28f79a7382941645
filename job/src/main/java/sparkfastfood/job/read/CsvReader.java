package sparkfastfood.job.read;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.CollectionAccumulator;
import org.jspecify.annotations.Nullable;

/** Reads CSV and TSV as a table of text. */
final class CsvReader implements Supplier<@Nullable Row> {
  /** Enough signs that the lines in a quoted field are rows: see {@link #signsOfRows}. */
  private static final int STRONG = 8;

  private final TextPiece.Lines lines;
  private final CsvLayout layout;
  private final CsvRecords records;
  private final Footer footer;
  private final Remarks remarks;
  private final Context context;
  private final List<String> folderFields;

  /** Records that have been read, and wait until it is clear that they are no footer. */
  private final Deque<CsvLine> waiting = new ArrayDeque<>();

  private boolean aboveTable;
  private boolean belowHeader;

  /** What every task needs to know. */
  private record Context(
      CsvLayout layout,
      char delimiter,
      CsvRecords.Escape escape,
      FieldParser parser,
      int depth,
      ReadOptions options,
      CollectionAccumulator<Remarks.FileRemark> remarks)
      implements Serializable {}

  /**
   * @param mistake why the record does not fit the table, or null
   */
  private record CsvLine(List<String> fields, @Nullable BadInputException mistake) {}

  private CsvReader(TextPiece.Lines lines, Context context) {
    this.lines = lines;
    this.context = context;
    this.layout = context.layout;
    this.records = new CsvRecords(context.delimiter, context.escape);
    this.remarks = new Remarks(lines.id());
    this.footer = new Footer(layout, context.parser);
    this.folderFields = List.copyOf(InputSource.folderFields(lines.file(), context.depth).values());
    this.aboveTable = lines.startsFile();
  }

  static Table read(TextFiles files, ReadOptions options, Collection<String> expectedNames)
      throws IOException {
    CsvHead head = CsvHead.detect(files, options, expectedNames);
    char delimiter = head.delimiter();
    FieldParser parser = FieldParser.detect(head.fields(), delimiter == ';', options);
    CsvLayout layout = CsvLayout.detect(head, parser, options, expectedNames);
    List<String> notes = new ArrayList<>(files.notes());
    if (!layout.subheader().isEmpty()) {
      notes.add(
          "Took the row under the header for %s: %s."
              .formatted(
                  !options.released && CsvLayout.namesGroups(layout.header(), layout.subheader())
                      ? "more names"
                      : "units",
                  BadInputException.quote(String.join(", ", layout.subheader()))));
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
        new StructType(
            Stream.concat(layout.names().stream(), folderColumns.stream())
                .map(name -> DataTypes.createStructField(name, DataTypes.StringType, true))
                .toArray(StructField[]::new));
    Context context =
        new Context(
            layout,
            delimiter,
            head.escape(),
            parser,
            files.source().depth(),
            options,
            files.newRemarks());
    JavaRDD<Row> rows =
        files.read(!head.multiline() && !options.multiline, lines -> new CsvReader(lines, context));
    return new Table(
        files.name(),
        schema,
        rows,
        new Dialect(
            delimiter == '\t' ? Format.TSV : Format.CSV,
            delimiter == CsvRecords.SPACES ? ',' : delimiter,
            parser,
            !layout.header().isEmpty(),
            !files.isPlainUtf8()),
        notes,
        () -> Remarks.describe(context.remarks));
  }

  @Override
  public @Nullable Row get() {
    for (CsvLine line = read();
        line != null;
        line = waiting.size() > Footer.MAX_RECORDS ? null : read()) {
      waiting.add(line);
    }
    if (!waiting.isEmpty()
        && waiting.size() <= Footer.MAX_RECORDS
        && lines.endsFile()
        && footer.starts(waiting.stream().map(CsvLine::fields).toList())) {
      remarks.add(
          "Left out %s row(s) under the table as totals or notes, from %s.",
          waiting.size(), BadInputException.quote(String.join(", ", waiting.element().fields)));
      waiting.clear();
    }
    CsvLine line = waiting.poll();
    if (line == null) {
      remarks.sendTo(context.remarks);
      return null;
    }
    if (line.mistake != null && !context.options.keepsBrokenRows) {
      throw line.mistake;
    }
    footer.addData(line.fields);
    int width = layout.width();
    Object[] fields = new Object[width + folderFields.size()];
    Arrays.setAll(
        fields,
        j ->
            j >= width
                ? folderFields.get(j - width)
                : j < line.fields.size() ? line.fields.get(j) : "");
    if (line.mistake == null) {
      return RowFactory.create(fields);
    }
    if (line.fields.size() > width) {
      fields[width - 1] =
          String.join(
              context.delimiter == CsvRecords.SPACES ? " " : String.valueOf(context.delimiter),
              line.fields.subList(width - 1, line.fields.size()));
    }
    return new BrokenRow(fields);
  }

  /** The next record that is not blank, a title, a header or a comment. */
  private @Nullable CsvLine read() {
    for (String line = lines.next(); line != null; line = lines.next()) {
      CsvRecords.Joined record = records.join(line, lines::ahead);
      int signs = record.more() == 0 || context.options.multiline ? 0 : signsOfRows(line, record);
      boolean stray = record.open() >= 0 || signs >= STRONG;
      List<String> fields = stray ? records.fieldsAlone(line) : records.fields(record);
      boolean fits = layout.fits(fields);
      if (isPassedOver(line, fields)) {
        lines.skip(stray ? 0 : record.more());
        continue;
      }
      if (signs >= STRONG && layout.resemblesRow(fields, context.parser)) {
        remarks.add(
            "Took %s quote(s) for plain text, since they would join whole rows; --multiline overrides. %s has the first.",
            1, lines.where());
      } else if (stray || (context.options.keepsBrokenRows && !fits && record.more() > 0)) {
        BadInputException mistake =
            new BadInputException(
                "%s opens a quote that is never closed in its row. Close it, or if fields hold line breaks pass --multiline.",
                lines.where());
        if (!context.options.keepsBrokenRows) {
          throw mistake;
        }
        return new CsvLine(List.of(line), mistake);
      } else if (signs > 0) {
        remarks.add(
            "Read %s line(s) that could be rows as part of quoted fields. %s opens the first; check its quote.",
            record.more(), lines.where());
      }
      BadInputException mistake =
          fits
              ? null
              : new BadInputException(
                  "%s has %d fields where the table has %d: %s. Mend that line, or check --delimiter and --multiline.",
                  lines.where(), fields.size(), layout.width(), BadInputException.quote(line));
      lines.skip(stray ? 0 : record.more());
      return new CsvLine(fields, mistake);
    }
    return null;
  }

  /**
   * Two stray quotes make one valid field of all the rows between them. So this weighs how far a
   * field's lines look like rows: text has a comma by chance, but seldom a tab or a number in
   * place.
   */
  private int signsOfRows(String line, CsvRecords.Joined record) {
    List<List<String>> inside =
        IntStream.range(0, record.more())
            .filter(i -> i < 20 || i == record.more() - 1)
            .mapToObj(i -> records.fieldsAlone(Objects.requireNonNull(lines.ahead(i))))
            .filter(fields -> !fields.isEmpty())
            .toList();
    int rows =
        (int) inside.stream().filter(fields -> layout.resemblesRow(fields, context.parser)).count();
    if (2 * rows <= inside.size() || (rows < 5 && !layout.fits(records.fieldsAlone(line)))) {
      return 0;
    }
    int each =
        layout.width() - 1 + 3 * (layout.quantities().size() + (context.delimiter == '\t' ? 1 : 0));
    return !record.tidy() ? STRONG : inside.stream().allMatch(layout::fits) ? rows * each : 1;
  }

  private boolean isPassedOver(String line, List<String> fields) {
    if (fields.isEmpty()) {
      return true;
    }
    boolean subheader = belowHeader && fields.equals(layout.subheader());
    belowHeader = isHeader(fields);
    if (subheader
        || belowHeader
        || (aboveTable && (CsvHead.isExcelHint(line) || layout.title().contains(fields)))) {
      return true;
    }
    // A row may start with a colour such as #FF0000.
    if (line.startsWith("#")
        && !(line.startsWith("# ")
            ? layout.resemblesRow(fields, context.parser)
            : layout.fits(fields))) {
      remarks.add("Left out %s line(s) as comments, from %s.", 1, BadInputException.quote(line));
      return true;
    }
    if (aboveTable) {
      refuseOtherHeader(fields);
      aboveTable = false;
    }
    return false;
  }

  /** Each part of a folder, and each file of a concatenation, may repeat it. */
  private boolean isHeader(List<String> fields) {
    if (!fields.equals(layout.header())) {
      return false;
    }
    boolean first = aboveTable;
    aboveTable = false;
    boolean repeated = !first && !fields.stream().allMatch(FieldParser::resemblesNumber);
    if (repeated) {
      remarks.add("Left out %s line(s) that repeat the header. %s is the first.", 1, lines.where());
    }
    return first || repeated;
  }

  private void refuseOtherHeader(List<String> fields) {
    long shared =
        fields.stream()
            .filter(
                field ->
                    !field.isEmpty()
                        && !FieldParser.resemblesNumber(field)
                        && layout.header().contains(field))
            .count();
    if (2 * shared > layout.width()) {
      throw new BadInputException(
          "%s is a header that differs from the first file's. Give every part the same columns in the same order.",
          lines.where());
    }
  }
}
