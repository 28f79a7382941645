package sparkfastfood.job;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import sparkfastfood.job.prepare.Cleaner;
import sparkfastfood.job.prepare.OwnColumns;
import sparkfastfood.job.prepare.TableSpec;
import sparkfastfood.job.read.BadInputException;
import sparkfastfood.job.read.FlatColumns;
import sparkfastfood.job.read.Format;
import sparkfastfood.job.read.ReadOptions;
import sparkfastfood.job.read.Table;
import sparkfastfood.job.report.ProgressLine;
import sparkfastfood.job.write.CatalogTable;
import sparkfastfood.job.write.Destination;
import sparkfastfood.job.write.TableWriter;

@Command(name = "predict", description = "Adds a saved model's prediction to every row of a table.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class PredictCommand implements Callable<Integer> {
  private static final Logger LOG = LoggerFactory.getLogger(PredictCommand.class);

  @Option(
      names = "--model",
      required = true,
      paramLabel = "DIR",
      description = "The folder that train saved.")
  String model;

  @Mixin InputOptions input;

  @Option(
      names = "--output",
      paramLabel = "F",
      description = "A .csv, .tsv, .jsonl or .parquet path; any other takes the input's format.")
  @Nullable String output;

  @Option(
      names = "--output-table",
      paramLabel = "NAME",
      description = "A table of the session's catalog, in place of --output.")
  @Nullable String outputTable;

  @Option(names = "--overwrite", description = "Replaces an existing output.")
  boolean overwrite;

  @Mixin PredictionColumns added;
  @Mixin ReadOptions readOptions;
  @Mixin CommonOptions common;
  @Spec CommandSpec command;

  @Override
  public Integer call() throws IOException {
    input.check(command);
    if ((output == null) == (outputTable == null)) {
      throw new CommandLine.ParameterException(
          command.commandLine(),
          output == null
              ? "Missing required option: '--output=F' or '--output-table=NAME'"
              : "--output and --output-table both name the output. Drop one.");
    }
    if (output != null
        && Format.byExtension(output).isEmpty()
        && output.toLowerCase(Locale.ROOT).matches(".*\\.xlsx?")) {
      throw new BadInputException(
          "predict writes no workbooks. End --output in .csv, which Excel opens.");
    }
    return common.run(command, this::predict);
  }

  private String predict(SparkSession spark, ProgressLine progress) throws IOException {
    Paths paths = new Paths(spark, overwrite);
    InputOptions.Opener opener = input.find(spark, paths, progress);
    SavedModel loaded = paths.model(model);
    Destination file = output == null ? null : paths.sharedOutput("--output", output);
    CatalogTable target = outputTable == null ? null : paths.outputTable(outputTable, input.table);
    if (loaded.spec().label() == null) {
      throw new BadInputException(
          "The model at %s only makes features. Give --model a folder that train saved.", model);
    }
    Table table = loaded.open(opener, readOptions.keepingBrokenRows());
    table.notes().forEach(LOG::info);
    SavedModel saved = loaded.readerOf(table);
    added.request(saved, model);
    Dataset<Row> predicted = saved.transform(spark, table);
    List<String> names = new ArrayList<>(table.names());
    int width = names.size();
    Stream.of(table.schema().fields()).forEach(field -> names.add(FlatColumns.path(field).get(0)));
    List<Column> columns =
        IntStream.range(0, width)
            .mapToObj(i -> Cleaner.original(table, i))
            .collect(Collectors.toCollection(ArrayList::new));
    added
        .of(saved, List.of(predicted.columns()), model)
        .forEach(
            (name, values) -> {
              names.add(TableSpec.unusedName(name, names));
              columns.add(
                  functions
                      .when(functions.not(functions.col(OwnColumns.BROKEN)), values)
                      .as(names.get(names.size() - 1)));
            });
    saved.check(spark, table).forEach(LOG::warn);
    progress.start(
        ProgressLine.Step.WRITING, "the predictions to " + (output != null ? output : outputTable));
    Dataset<Row> result = predicted.select(columns.toArray(Column[]::new));
    if (file != null && output != null) {
      Format format = Format.byExtension(output).orElse(table.dialect().format());
      if (format == Format.JSON && table.dialect().format() == Format.JSON) {
        // A line that was no object has no source, and is kept as the text of one field.
        Column source =
            functions.coalesce(
                functions.col(OwnColumns.SOURCE),
                TableWriter.json(columns.subList(0, width).toArray(Column[]::new)));
        TableWriter.extendJson(predicted, source, columns.subList(width, columns.size()), file);
      } else {
        TableWriter.write(
            result, format == Format.LIBSVM ? Format.CSV : format, table.dialect(), file);
      }
    } else {
      Objects.requireNonNull(target).write(result);
    }
    return "";
  }
}
