package sparkfastfood.job.read;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that settle what a file leaves open. Each is detected when it is not given. */
public final class ReadOptions {
  enum Decimal {
    POINT,
    COMMA
  }

  @Option(names = "--format", paramLabel = "F", description = "csv, tsv, parquet, json or libsvm.")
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
}
