package sparkfastfood.job;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import sparkfastfood.job.learn.Fit;
import sparkfastfood.job.prepare.Cleaner;
import sparkfastfood.job.prepare.TableSpec;
import sparkfastfood.job.read.BadInputException;
import sparkfastfood.job.read.Format;
import sparkfastfood.job.read.ReadOptions;
import sparkfastfood.job.read.Source;
import sparkfastfood.job.read.Table;
import sparkfastfood.job.write.Destination;
import sparkfastfood.job.write.TableWriter;

@Command(name = "predict", description = "Adds a saved model's prediction to every row of a file.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class PredictCommand implements Callable<Integer> {
  private static final Logger LOG = LoggerFactory.getLogger(PredictCommand.class);

  @Option(
      names = "--model",
      required = true,
      paramLabel = "DIR",
      description = "The folder that train saved.")
  String model;

  @Option(
      names = "--input",
      required = true,
      paramLabel = "F",
      description = "The rows. They need no label.")
  String input;

  @Option(
      names = "--output",
      required = true,
      paramLabel = "F",
      description = "A .csv, .tsv, .jsonl or .parquet path; any other takes the input's format.")
  String output;

  @Option(names = "--overwrite", description = "Replaces an existing output.")
  boolean overwrite;

  @Mixin ReadOptions reading;
  @Mixin CommonOptions common;

  @Override
  public Integer call() throws IOException {
    SparkSession spark = common.startSpark();
    Paths paths = new Paths(spark, overwrite);
    Source source = paths.input(input);
    SavedModel saved = paths.model(model);
    Destination destination = paths.output("--output", output);
    if (saved.spec().label() == null) {
      throw new BadInputException(
          "The model at %s only makes features. Give --model a folder that train saved.", model);
    }
    Table table = saved.open(spark, source, reading);
    table.notes().forEach(LOG::info);
    Dataset<Row> predicted =
        saved.pipeline().transform(Cleaner.keepingOriginals(spark, table, saved.spec()));

    List<Column> columns =
        IntStream.range(0, table.schema().size())
            .mapToObj(i -> Cleaner.original(table, i))
            .collect(Collectors.toCollection(ArrayList::new));
    columns.add(
        functions
            .col(saved.spec().predictionColumn())
            .as(TableSpec.unusedName("prediction", table.names())));
    if (List.of(predicted.columns()).contains(Fit.PROBABILITIES)) {
      Column likeliest =
          functions.array_max(
              org.apache.spark.ml.functions.vector_to_array(
                  functions.col(Fit.PROBABILITIES), "float64"));
      columns.add(likeliest.as(TableSpec.unusedName("probability", table.names())));
    }
    Format format = Format.byExtension(output).orElse(table.dialect().format());
    TableWriter.write(
        predicted.select(columns.toArray(Column[]::new)),
        format == Format.LIBSVM ? Format.CSV : format,
        table.dialect(),
        destination);
    LOG.info("Wrote the predictions to {}", output);
    return 0;
  }
}
