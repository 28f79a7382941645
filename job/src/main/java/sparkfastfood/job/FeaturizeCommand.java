package sparkfastfood.job;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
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
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import sparkfastfood.job.learn.KernelOptions;
import sparkfastfood.job.learn.SeparateStages;
import sparkfastfood.job.prepare.Cleaner;
import sparkfastfood.job.prepare.ColumnOptions;
import sparkfastfood.job.prepare.Inputs;
import sparkfastfood.job.prepare.Labelled;
import sparkfastfood.job.prepare.Notes;
import sparkfastfood.job.prepare.OwnColumns;
import sparkfastfood.job.prepare.Preparation;
import sparkfastfood.job.prepare.RoleColumns;
import sparkfastfood.job.prepare.RoleOptions;
import sparkfastfood.job.prepare.RowCache;
import sparkfastfood.job.prepare.TableSpec;
import sparkfastfood.job.read.BadInputException;
import sparkfastfood.job.read.Format;
import sparkfastfood.job.read.InputSource;
import sparkfastfood.job.read.ReadOptions;
import sparkfastfood.job.read.Table;
import sparkfastfood.job.read.Tables;
import sparkfastfood.job.report.ProgressLine;
import sparkfastfood.job.write.Destination;
import sparkfastfood.job.write.TableWriter;
import sparkfastfood.ml.Fastfood;
import sparkfastfood.ml.LabelSurvey;
import sparkfastfood.ml.TableEncoderModel;

@Command(
    name = "featurize",
    description = "Writes a file's random features, for a learner of your own.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class FeaturizeCommand implements Callable<Integer> {
  private static final Logger LOG = LoggerFactory.getLogger(FeaturizeCommand.class);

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
  @Mixin ReadOptions readOptions;
  @Mixin CommonOptions common;
  @Spec CommandSpec command;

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
    return common.run(command, (spark, progress) -> featurize(spark, progress, format));
  }

  private String featurize(SparkSession spark, ProgressLine progress, Format format)
      throws IOException {
    Paths paths = new Paths(spark, overwrite);
    InputSource source = paths.input(input);
    SavedModel given = model == null ? null : paths.model(model);
    Destination destination = paths.sharedOutput("--output", output);
    Destination modelFolder =
        saveModel == null ? null : paths.modelOutput("--save-model", saveModel);
    if (given != null && given.spec().label() != null) {
      throw new BadInputException(
          "The model at %s makes predictions. Give --model a folder from featurize --save-model.",
          model);
    }
    progress.start(ProgressLine.Step.READING, input);
    InputOptions.Opener opener =
        (options, names, indices) -> Tables.open(spark, source, options, names, indices);
    Table table =
        given != null
            ? given.open(opener, readOptions)
            : opener.open(readOptions, label == null ? List.of() : List.of(label), null);
    table.notes().forEach(LOG::info);
    int labelIndex = label != null ? table.require("--label", label) : table.find("label");
    SavedModel map = given != null ? given.readerOf(table) : fit(table, labelIndex);

    if (given != null) {
      map.check(spark, table).forEach(LOG::warn);
    }
    progress.start(ProgressLine.Step.WRITING, "the features to " + output);
    Dataset<Row> featurized = map.transform(spark, table);
    TableWriter.write(
        featurized.select(outputColumns(table, labelIndex, format)),
        format,
        table.dialect(),
        destination);
    if (modelFolder != null) {
      map.save(modelFolder, InputSource.hadoop(spark));
    }
    return "";
  }

  private SavedModel fit(Table table, int labelIndex) {
    Preparation preparation = Objects.requireNonNullElse(columns.preparation, Preparation.RANGE);
    boolean learned = preparation == Preparation.LEARNED;
    if (learned && labelIndex < 0) {
      throw new BadInputException(
          "--preparation learned needs a label to learn from. Give --label.");
    }
    if (columns.namesTokens()) {
      throw new BadInputException("Only train learns from text and lists. Drop --text and --list.");
    }
    try (RowCache cache = new RowCache(table)) {
      Notes notes = new Notes();
      table.remarks().get().forEach(notes::add);
      RoleColumns roles = RoleColumns.ofLabel(labelIndex, -1);
      LabelSurvey survey =
          learned
              ? roles.surveyLabel(table, cache, new RoleOptions(), false, Notes.silent())
              : null;
      Inputs inputs = new Inputs(table, columns, preparation, roles, false);
      Labelled rows = inputs.rows(cache, survey);
      long count = rows.count().rows();
      if (count < 2) {
        throw new BadInputException("%s has %d usable row(s). Give it more.", table.name(), count);
      }
      Dataset<Row> frame = rows.indexedFrame();
      TableEncoderModel encoder = inputs.encoder(learned).fit(frame);
      TableSpec spec = inputs.spec(encoder.columnReadings(), null, notes);
      encoder.notes().forEach(notes::add);
      List<PipelineStage> stages = new ArrayList<>(List.of(encoder));
      if (survey != null) {
        stages.add(
            SeparateStages.learnMetric(
                encoder.transform(frame), !survey.classes().isEmpty(), kernel));
      }
      stages.add(
          kernel.configure(
              new Fastfood().setInputCol(OwnColumns.INPUTS).setOutputCol(OwnColumns.FEATURES),
              encoder));
      return new SavedModel(
          new Pipeline().setStages(stages.toArray(PipelineStage[]::new)).fit(frame), spec);
    }
  }

  /** Parquet keeps every column; an input called "features" makes way for the new ones. */
  private static Column[] outputColumns(Table table, int labelIndex, Format format) {
    Column features = functions.col(OwnColumns.FEATURES).as("features");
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
