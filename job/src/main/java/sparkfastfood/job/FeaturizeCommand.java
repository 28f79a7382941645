package sparkfastfood.job;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import sparkfastfood.job.learn.KernelOptions;
import sparkfastfood.job.prepare.Cleaner;
import sparkfastfood.job.prepare.ColumnOptions;
import sparkfastfood.job.prepare.Encoding;
import sparkfastfood.job.prepare.Planner;
import sparkfastfood.job.prepare.TableSpec;
import sparkfastfood.job.read.BadInputException;
import sparkfastfood.job.read.Format;
import sparkfastfood.job.read.ReadOptions;
import sparkfastfood.job.read.Source;
import sparkfastfood.job.read.Table;
import sparkfastfood.job.read.Tables;
import sparkfastfood.job.write.Destination;
import sparkfastfood.job.write.TableWriter;
import sparkfastfood.ml.Fastfood;

@Command(
    name = "featurize",
    description = "Writes a file's random features, for a learner of your own.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class FeaturizeCommand implements Callable<Integer> {
  private static final Logger LOG = LoggerFactory.getLogger(FeaturizeCommand.class);
  private static final String FEATURES = Encoding.PREFIX + "features";

  @Option(names = "--input", required = true, paramLabel = "F", description = "The rows.")
  String input;

  @Option(
      names = "--output",
      required = true,
      paramLabel = "F",
      description = "LIBSVM if it ends in .libsvm or .svm, and Parquet otherwise.")
  String output;

  @Option(
      names = "--label",
      paramLabel = "COL",
      description = "A column to keep out of the features. Default: 'label', if there is one.")
  @Nullable String label;

  @Option(
      names = "--save-model",
      paramLabel = "DIR",
      description = "Where to save the feature map.")
  @Nullable String saveModel;

  @Option(
      names = "--model",
      paramLabel = "DIR",
      description = "A saved feature map to apply, so that a second file gets the same features.")
  @Nullable String model;

  @Option(names = "--overwrite", description = "Replaces an existing output or feature map.")
  boolean overwrite;

  @Mixin KernelOptions kernel;
  @Mixin ColumnOptions columns;
  @Mixin ReadOptions reading;
  @Mixin CommonOptions common;

  @Override
  public Integer call() throws IOException {
    Format format = Format.byExtension(output).orElse(Format.PARQUET);
    if (format != Format.PARQUET && format != Format.LIBSVM) {
      throw new BadInputException(
          "featurize writes Parquet or LIBSVM. End --output in .parquet or .libsvm.");
    }
    if (model != null && !kernel.isEmpty()) {
      throw new BadInputException(
          "--model fixes the features, so the kernel's flags would be ignored. Drop them, or --model.");
    }
    SparkSession spark = common.startSpark();
    Paths paths = new Paths(spark, overwrite);
    Source source = paths.input(input);
    SavedModel given = model == null ? null : paths.model(model);
    Destination destination = paths.output("--output", output);
    Destination modelFolder =
        saveModel == null ? null : paths.modelOutput("--save-model", saveModel);
    if (given != null && given.spec().label() != null) {
      throw new BadInputException(
          "The model at %s makes predictions. Give --model a folder from featurize --save-model.",
          model);
    }
    Table table =
        given != null
            ? given.open(spark, source, reading)
            : Tables.open(spark, source, reading, label == null ? List.of() : List.of(label), null);
    table.notes().forEach(LOG::info);
    int labelIndex = label != null ? table.require("--label", label) : table.find("label");
    SavedModel map = given != null ? given : fit(spark, table, labelIndex);

    Dataset<Row> featurized =
        map.pipeline().transform(Cleaner.keepingOriginals(spark, table, map.spec()));
    TableWriter.write(
        featurized.select(outputColumns(table, labelIndex, format)),
        format,
        table.dialect(),
        destination);
    if (modelFolder != null) {
      map.save(modelFolder, spark.sparkContext().hadoopConfiguration());
    }
    LOG.info("Wrote the features to {}", output);
    return 0;
  }

  private SavedModel fit(SparkSession spark, Table table, int labelIndex) {
    Planner.Plan plan = new Planner(table, table.rows(), columns).planInputs(labelIndex);
    plan.notes().forEach(LOG::info);
    Dataset<Row> cleaned = Cleaner.keepingOriginals(spark, table, plan.spec());
    Fastfood fastfood =
        kernel.configure(
            new Fastfood().setInputCol(Encoding.OUTPUT).setOutputCol(FEATURES), plan.encoding());
    PipelineStage[] stages =
        Stream.concat(Stream.of(plan.encoding().fit(cleaned).stages()), Stream.of(fastfood))
            .toArray(PipelineStage[]::new);
    return new SavedModel(new Pipeline().setStages(stages).fit(cleaned), plan.spec());
  }

  /** Parquet keeps every column; an input called "features" makes way for the new ones. */
  private static Column[] outputColumns(Table table, int labelIndex, Format format) {
    Column features = functions.col(FEATURES).as("features");
    if (format == Format.LIBSVM) {
      return new Column[] {
        labelIndex < 0 ? functions.lit("0") : Cleaner.original(table, labelIndex), features
      };
    }
    Stream<Column> originals =
        IntStream.range(0, table.schema().size())
            .mapToObj(
                i ->
                    i == table.find("features")
                        ? Cleaner.original(table, i)
                            .as(TableSpec.unusedName("input_features", table.names()))
                        : Cleaner.original(table, i));
    return Stream.concat(originals, Stream.of(features)).toArray(Column[]::new);
  }
}
