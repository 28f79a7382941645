package sparkfastfood.job;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import sparkfastfood.job.read.IndexRange;
import sparkfastfood.job.read.InputSource;
import sparkfastfood.job.read.ReadOptions;
import sparkfastfood.job.read.Table;
import sparkfastfood.job.read.Tables;
import sparkfastfood.job.report.ProgressLine;

/** The flags that name a command's rows: a file, or a table of the catalog. */
final class InputOptions {

  @Option(
      names = "--input",
      paramLabel = "F",
      description = "The rows: a file, or a folder of parts.")
  @Nullable String input;

  @Option(
      names = "--table",
      paramLabel = "NAME",
      description = "A table of the session's catalog, in place of --input.")
  @Nullable String table;

  /** Opens the rows, once the outputs have been checked. */
  interface Opener {
    Table open(ReadOptions options, List<String> expectedNames, @Nullable IndexRange indices)
        throws IOException;
  }

  void check(CommandSpec command) {
    if ((input == null) == (table == null)) {
      throw new CommandLine.ParameterException(
          command.commandLine(),
          input == null
              ? "Missing required option: '--input=F' or '--table=NAME'"
              : "--input and --table both name the rows. Drop one.");
    }
  }

  String name() {
    return Objects.requireNonNull(input != null ? input : table);
  }

  Opener find(SparkSession spark, Paths paths, ProgressLine progress) throws IOException {
    InputSource source = input == null ? null : paths.input(input);
    return (options, expectedNames, indices) -> {
      progress.start(ProgressLine.Step.READING, name());
      return source == null
          ? Tables.ofCatalog(spark, name(), options, expectedNames)
          : Tables.open(spark, source, options, expectedNames, indices);
    };
  }
}
