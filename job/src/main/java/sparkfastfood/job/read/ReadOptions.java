package sparkfastfood.job.read;

import java.io.Serializable;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import sparkfastfood.table.text.Spelling;
import sparkfastfood.table.text.Texts;

/** The flags that settle what a file leaves open. Each is detected when it is not given. */
public final class ReadOptions implements Serializable {
  private static final long serialVersionUID = 1L;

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
          "A field that means 'no value', besides an empty one, NA, N/A, NaN, null and ?. Repeatable.")
  List<String> missing = new ArrayList<>();

  @Option(
      names = "--multiline",
      description =
          "Reads each file in one task, for large files with line breaks in quoted fields.")
  boolean multiline;

  @Option(
      names = "--not-missing",
      paramLabel = "TEXT",
      description = "A field such as NA that is a real value here. Repeatable.")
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

  /** By name, since a Charset cannot be sent to the executors. */
  @Nullable String encoding;

  boolean released;

  /** Whether a row that cannot be read becomes a {@link BrokenRow}, and not an error. */
  boolean keepsBrokenRows;

  @Option(names = "--encoding", paramLabel = "NAME", description = "Such as windows-1250.")
  void setEncoding(@Nullable Charset charset) {
    encoding = charset == null ? null : charset.name();
  }

  /**
   * Gives values and columns the text and names that models of format versions 1 and 2 were trained
   * on: a workbook's percentages and elapsed times are bare numbers, a merged cell fills only its
   * corner, a header's second row is units, a backslash escapes nothing, spaces part no columns,
   * and ARFF has no names.
   */
  public ReadOptions asReleased() {
    released = true;
    return this;
  }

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
