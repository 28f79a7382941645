package sparkfastfood.job;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import sparkfastfood.job.prepare.Cleaner;
import sparkfastfood.job.prepare.OwnColumns;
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

  @Option(names = "--probabilities", description = "Adds every class's probability.")
  boolean probabilities;

  @Option(
      names = "--interval",
      description = "Adds the ends of a regression's 95%% interval, as lower and upper.")
  boolean interval;

  @Mixin ReadOptions reading;
  @Mixin CommonOptions common;
  @Spec CommandSpec command;

  @Override
  public Integer call() throws IOException {
    return common.run(command, this::predict);
  }

  private String predict(SparkSession spark) throws IOException {
    Paths paths = new Paths(spark, overwrite);
    Source source = paths.input(input);
    SavedModel saved = paths.model(model);
    Destination destination = paths.output("--output", output);
    if (saved.spec().label() == null) {
      throw new BadInputException(
          "The model at %s only makes features. Give --model a folder that train saved.", model);
    }
    if (Format.byExtension(output).isEmpty()
        && output.toLowerCase(Locale.ROOT).matches(".*\\.xlsx?")) {
      throw new BadInputException(
          "predict writes no workbooks. End --output in .csv, which Excel opens.");
    }
    LOG.info("Reading {}", input);
    Table table = saved.open(spark, source, reading.keepingBrokenRows());
    table.notes().forEach(LOG::info);
    Dataset<Row> predicted = saved.transform(spark, table);
    List<String> names = new ArrayList<>(table.names());
    List<Column> columns =
        IntStream.range(0, names.size())
            .mapToObj(i -> Cleaner.original(table, i))
            .collect(Collectors.toCollection(ArrayList::new));
    outputs(saved.spec(), List.of(predicted.columns()))
        .forEach(
            (name, values) -> {
              names.add(TableSpec.unusedName(name, names));
              columns.add(
                  functions
                      .when(functions.not(functions.col(OwnColumns.BROKEN)), values)
                      .as(names.get(names.size() - 1)));
            });
    saved.check(table).forEach(LOG::warn);
    LOG.info("Writing the predictions to {}", output);
    Format format = Format.byExtension(output).orElse(table.dialect().format());
    TableWriter.write(
        predicted.select(columns.toArray(Column[]::new)),
        format == Format.LIBSVM ? Format.CSV : format,
        table.dialect(),
        destination);
    return "";
  }

  /** The columns to add, by the names that they would like. */
  private Map<String, Column> outputs(TableSpec spec, List<String> computed) {
    List<String> classes = Objects.requireNonNull(spec.label()).classes();
    if (probabilities && !computed.contains(OwnColumns.PROBABILITIES)) {
      throw new BadInputException(
          "The model at %s gives no probabilities: only a classifier of the fused learner does. Drop --probabilities.",
          model);
    }
    if (interval && !computed.contains(OwnColumns.VARIANCE)) {
      throw new BadInputException(
          "The model at %s gives no intervals. Drop --interval, or for a regression train it again with the fused learner.",
          model);
    }
    Map<String, Column> outputs = new LinkedHashMap<>();
    Column prediction = functions.col(spec.predictionColumn());
    outputs.put("prediction", prediction);
    if (computed.contains(OwnColumns.PROBABILITIES)) {
      UDF1<@Nullable Vector, double @Nullable []> toArray =
          vector -> vector == null ? null : vector.toArray();
      Column all =
          functions
              .udf(toArray, DataTypes.createArrayType(DataTypes.DoubleType))
              .apply(functions.col(OwnColumns.PROBABILITIES));
      outputs.put("probability", functions.array_max(all));
      for (int k = 0; probabilities && k < classes.size(); k++) {
        outputs.put("probability_" + classes.get(k), all.getItem(k));
      }
    }
    if (interval) {
      Column reach = functions.sqrt(functions.col(OwnColumns.VARIANCE)).multiply(1.96);
      outputs.put("lower", prediction.minus(reach));
      outputs.put("upper", prediction.plus(reach));
    }
    return outputs;
  }
}
