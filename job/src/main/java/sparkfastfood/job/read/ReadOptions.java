package sparkfastfood.job.read;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import sparkfastfood.table.text.Spelling;
import sparkfastfood.table.text.Texts;

/** The flags that settle what a file leaves open. Each is detected when it is not given. */
public final class ReadOptions {
  enum Decimal {
    POINT,
    COMMA
  }

  enum DateOrder {
    DMY,
    MDY
  }

  @Option(
      names = "--format",
      paramLabel = "F",
      description = "csv, tsv, xlsx, parquet, json or libsvm.")
  @Nullable Format format;

  @Option(names = "--delimiter", paramLabel = "C", description = "One character, or 'tab'.")
  @Nullable String delimiter;

  @Option(names = "--decimal", paramLabel = "MARK", description = "point or comma.")
  @Nullable Decimal decimal;

  @Option(names = "--encoding", paramLabel = "NAME", description = "Such as windows-1250.")
  @Nullable Charset encoding;

  @Option(names = "--header", negatable = true, description = "Whether the first row holds names.")
  @Nullable Boolean header;

  @Option(
      names = "--skip-lines",
      paramLabel = "N",
      description = "The lines above the table, not counting blank ones.")
  @Nullable Integer skipLines;

  @Option(
      names = "--missing",
      paramLabel = "TEXT",
      description =
          "A cell that means 'no value', besides an empty one, NA, N/A, NaN, null and ?. Repeatable.")
  List<String> missing = new ArrayList<>();

  @Option(
      names = "--multiline",
      description =
          "Reads each file in one task, for large files with line breaks in quoted cells.")
  boolean multiline;

  @Option(
      names = "--not-missing",
      paramLabel = "TEXT",
      description = "A cell such as NA that is a real value here. Repeatable.")
  List<String> notMissing = new ArrayList<>();

  @Option(
      names = "--date-order",
      paramLabel = "O",
      description = "dmy or mdy, for dates such as 01/02/2024.")
  @Nullable DateOrder dateOrder;

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      description = "A workbook's sheet, by name or position. Default: the first with a table.")
  @Nullable String sheet;

  /** Whether a row that cannot be read becomes a {@link BrokenRow}, and not an error. */
  boolean keepsBrokenRows;

  public ReadOptions keepingBrokenRows() {
    keepsBrokenRows = true;
    return this;
  }

  Spelling spelling() {
    return new Spelling(
        missing.stream().map(Texts::trim).toList(),
        List.copyOf(notMissing),
        decimal == null ? null : (Boolean) (decimal == Decimal.COMMA),
        dateOrder == null ? null : (Boolean) (dateOrder == DateOrder.DMY));
  }
}
