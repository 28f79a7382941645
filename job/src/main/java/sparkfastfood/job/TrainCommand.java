package sparkfastfood.job;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import sparkfastfood.job.learn.KernelOptions;
import sparkfastfood.job.learn.LearnerOptions;
import sparkfastfood.job.learn.Score;
import sparkfastfood.job.learn.TestSet;
import sparkfastfood.job.learn.Training;
import sparkfastfood.job.prepare.ColumnOptions;
import sparkfastfood.job.prepare.Inputs;
import sparkfastfood.job.prepare.LabelSpec;
import sparkfastfood.job.prepare.Labelled;
import sparkfastfood.job.prepare.Preparation;
import sparkfastfood.job.prepare.RowCache;
import sparkfastfood.job.prepare.Split;
import sparkfastfood.job.prepare.Survey;
import sparkfastfood.job.prepare.TableSpec;
import sparkfastfood.job.read.BadInputException;
import sparkfastfood.job.read.ReadOptions;
import sparkfastfood.job.read.Source;
import sparkfastfood.job.read.Table;
import sparkfastfood.job.read.Tables;
import sparkfastfood.job.report.HtmlReport;
import sparkfastfood.job.report.Outcome;
import sparkfastfood.job.write.Destination;
import sparkfastfood.ml.TableEncoderModel;
import sparkfastfood.ml.rows.TableRows;

@Command(name = "train", description = "Trains a model on a file, and scores it on held-out rows.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class TrainCommand implements Callable<Integer> {
  private static final Logger LOG = LoggerFactory.getLogger(TrainCommand.class);
  private static final double TEST_SHARE = 0.2;

  @Option(
      names = "--input",
      required = true,
      paramLabel = "F",
      description = "The training file, or a folder of parts.")
  String input;

  @Option(
      names = "--label",
      paramLabel = "COL",
      description =
          "The column to predict, by name or position. Default: 'label', or else the last.")
  @Nullable String label;

  @Option(names = "--test", paramLabel = "F", description = "The file to score on.")
  @Nullable String test;

  @Option(
      names = "--test-share",
      paramLabel = "X",
      description = "Without --test, the share of rows to hold out. Default: 0.2.")
  @Nullable Double testShare;

  @Option(
      names = "--split-by",
      paramLabel = "COL",
      description = "Holds out the latest rows by this date or number, and not a random share.")
  @Nullable String splitBy;

  @Option(
      names = "--weight",
      paramLabel = "COL",
      description = "The column of row weights, for training and scoring.")
  @Nullable String weight;

  @Option(
      names = "--exact-labels",
      description = "Keeps labels that differ only in letter case apart.")
  boolean exactLabels;

  @Option(
      names = "--task",
      paramLabel = "T",
      description = "regression or classification. Default: from the label.")
  LabelSpec.@Nullable Task task;

  @Option(names = "--model", paramLabel = "DIR", description = "Where to save the model.")
  @Nullable String model;

  @Option(names = "--report", paramLabel = "F", description = "Where to write an HTML report.")
  @Nullable String report;

  @Option(names = "--overwrite", description = "Replaces an existing model or report.")
  boolean overwrite;

  @Option(names = "--json", description = "Prints the summary as one JSON object.")
  boolean json;

  @Option(
      names = "--kernel-error",
      description = "Also prints how closely the features match the exact kernel.")
  boolean kernelError;

  @Mixin LearnerOptions learner;
  @Mixin KernelOptions kernel;
  @Mixin ColumnOptions columns;
  @Mixin ReadOptions reading;
  @Mixin CommonOptions common;
  @Spec CommandSpec command;

  private final List<String> notes = new ArrayList<>();
  private final long start = System.nanoTime();
  private final List<RowCache> caches = new ArrayList<>();

  @Override
  public Integer call() throws IOException {
    heldOutShare();
    learner.check(kernel);
    return common.run(command, spark -> run(spark, null));
  }

  /** Trains on the given table, or with none on the one in the input's files. */
  String run(SparkSession spark, @Nullable Table given) throws IOException {
    Paths paths = new Paths(spark, overwrite);
    Source source = given == null ? paths.input(input) : null;
    Source testSource = test == null ? null : paths.input(test);
    Destination modelFolder = model == null ? null : paths.modelOutput("--model", model);
    Destination reportFile = report == null ? null : paths.output("--report", report);
    LOG.info("Reading {}", input);
    Table table =
        source == null
            ? Objects.requireNonNull(given)
            : Tables.open(
                spark,
                source,
                reading,
                Stream.of(label, weight, splitBy).filter(Objects::nonNull).toList(),
                null);
    note(table.notes());
    try {
      Outcome outcome = train(spark, table, testSource, modelFolder);
      if (reportFile != null) {
        writeReport(outcome, reportFile, spark);
      }
      return json ? outcome.toJson() : outcome.toText();
    } finally {
      caches.forEach(RowCache::close);
    }
  }

  private Outcome train(
      SparkSession spark,
      Table table,
      @Nullable Source testSource,
      @Nullable Destination modelFolder)
      throws IOException {
    double share = heldOutShare();
    int labelIndex = labelIndex(table);
    int weightIndex = weight == null ? -1 : table.require("--weight", weight);
    int timeIndex = splitBy == null ? -1 : table.require("--split-by", splitBy);
    if (labelIndex == weightIndex) {
      throw new BadInputException(
          "--weight names the label. Give it another column, or give --label.");
    }
    JavaRDD<RowCache.Numbered> rows = read(table);
    Survey survey = Survey.of(rows, labelIndex, timeIndex);
    LabelSpec labelSpec =
        noting(found -> LabelSpec.infer(table, labelIndex, survey, task, exactLabels, found));
    Split split = Split.of(table, share, timeIndex, survey, labelSpec);
    Preparation preparation =
        Objects.requireNonNullElse(
            columns.preparation,
            kernel.needsRangeScaling() ? Preparation.RANGE : Preparation.LEARNED);
    Inputs inputs = new Inputs(table, columns, preparation, labelIndex, weightIndex);
    Labelled picker = Labelled.of(table, inputs.positions(), labelSpec, labelIndex, weightIndex);
    Training.Rows trainingRows =
        Training.Rows.of(picker, rows.filter(row -> !split.holdsOut(row)), true);
    if (trainingRows.counts().rows() < 2) {
      throw new BadInputException(
          "%s has %d usable row(s) with a label to train on. Give it more, or lower --test-share.",
          input, trainingRows.counts().rows());
    }

    LOG.info("Encoding {} column(s)", inputs.positions().length);
    Dataset<Row> frame = inputs.frame(spark, trainingRows.rows(), labelSpec.classes().size());
    TableEncoderModel encoder = noting(found -> inputs.encode(frame, true, found));
    TableSpec spec = inputs.spec(encoder, labelSpec);
    // The test file is read now, so that a fault in it stops the job before it trains.
    TestSet testSet =
        testSource == null
            ? new TestSet(Training.Rows.of(picker, rows.filter(split::holdsOut), false), encoder)
            : readTest(spark, testSource, spec, encoder, picker.weightName());

    Training training = new Training(spec, trainingRows, frame, encoder, kernel, learner);
    if (modelFolder != null) {
      new SavedModel(training.pipeline(), spec).save(modelFolder, Source.hadoop(spark));
      LOG.info("Saved the model in {}", model);
    }
    List<Score> scores = training.score(testSet.rows(), testSet.reader(), report != null);
    Map<String, Double> importances = training.importances();
    suggestSplit(importances, encoder, share);
    Labelled.Counts tested = testSet.rows().counts();
    return new Outcome(
        input,
        spec,
        new Outcome.RowCounts(
            trainingRows.counts().rows(),
            tested.rows(),
            trainingRows.counts().unlabelled() + tested.unlabelled()),
        training.fit(),
        scores.get(0),
        scores.get(1),
        training.positiveClass(),
        importances,
        report == null ? List.of() : training.effects(importances),
        encoder.coder().columns(),
        kernelError || report != null ? training.kernelError() : null,
        notes,
        (System.nanoTime() - start) / 1e9);
  }

  private JavaRDD<RowCache.Numbered> read(Table table) {
    caches.add(new RowCache(table));
    note(table.remarks().get());
    return caches.get(caches.size() - 1).rows();
  }

  private TestSet readTest(
      SparkSession spark,
      Source source,
      TableSpec spec,
      TableEncoderModel encoder,
      String weightName)
      throws IOException {
    Table table = Tables.open(spark, source, reading, spec.columns(), spec.indices());
    note(table.notes().stream().filter(note -> !notes.contains(note)).toList());
    TestSet testSet = TestSet.of(table, read(table), spec, encoder, weightName);
    List<String> warnings = testSet.check(table.name(), Objects.requireNonNull(spec.label()));
    warnings.forEach(LOG::warn);
    notes.addAll(warnings);
    return testSet;
  }

  private void suggestSplit(
      Map<String, Double> importances, TableEncoderModel encoder, double share) {
    Map<String, String> kinds = encoder.columnKinds();
    importances.entrySet().stream()
        .limit(3)
        .filter(
            column ->
                share > 0
                    && splitBy == null
                    && column.getValue() >= 0.05
                    && "date".equals(kinds.get(column.getKey())))
        .map(column -> BadInputException.quote(column.getKey()))
        .findFirst()
        .ifPresent(
            name ->
                note(
                    List.of(
                        "The date %s matters, and a random split flatters a model of a time series. To score it on the latest rows, pass --split-by %s."
                            .formatted(name, name))));
  }

  private double heldOutShare() {
    if (testShare != null && (test != null || !(testShare >= 0 && testShare < 1))) {
      throw new BadInputException(
          "--test-share is %s. Give a share from 0 up to 1, and only without --test.", testShare);
    }
    if (splitBy != null && test != null) {
      throw new BadInputException(
          "--split-by holds out rows of --input, so it does not go with --test. Drop one.");
    }
    return test != null ? 0 : Objects.requireNonNullElse(testShare, TEST_SHARE);
  }

  private int labelIndex(Table table) {
    int index = label != null ? table.require("--label", label) : table.find("label");
    if (index < 0) {
      index = table.schema().size() - 1;
      note(
          List.of(
              "Took the last column, "
                  + BadInputException.quote(table.names().get(index))
                  + ", for the label; --label overrides."));
    }
    DataType type = table.schema().fields()[index].dataType();
    if (TableRows.holdsVectors(type) || TableRows.isNested(type)) {
      throw new BadInputException(
          "The label %s holds %s, not numbers or text. Give another --label.",
          BadInputException.quote(table.names().get(index)), type.simpleString());
    }
    return index;
  }

  private <T> T noting(Function<List<String>, T> work) {
    List<String> found = new ArrayList<>();
    try {
      return work.apply(found);
    } finally {
      note(found);
    }
  }

  private void note(List<String> more) {
    more.forEach(LOG::info);
    notes.addAll(more);
  }

  private void writeReport(Outcome outcome, Destination file, SparkSession spark)
      throws IOException {
    file.write(
        path -> {
          try (OutputStream out = path.getFileSystem(Source.hadoop(spark)).create(path)) {
            out.write(HtmlReport.render(outcome).getBytes(StandardCharsets.UTF_8));
          }
        });
    LOG.info("Wrote the report to {}", report);
  }
}
