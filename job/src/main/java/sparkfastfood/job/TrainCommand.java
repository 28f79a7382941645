package sparkfastfood.job;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import sparkfastfood.job.learn.Fit;
import sparkfastfood.job.learn.KernelOptions;
import sparkfastfood.job.learn.LearnerOptions;
import sparkfastfood.job.learn.Score;
import sparkfastfood.job.learn.Training;
import sparkfastfood.job.prepare.Cleaner;
import sparkfastfood.job.prepare.ColumnOptions;
import sparkfastfood.job.prepare.LabelSpec;
import sparkfastfood.job.prepare.Planner;
import sparkfastfood.job.prepare.Split;
import sparkfastfood.job.prepare.TableSpec;
import sparkfastfood.job.read.BadInputException;
import sparkfastfood.job.read.ReadOptions;
import sparkfastfood.job.read.Source;
import sparkfastfood.job.read.Table;
import sparkfastfood.job.read.Tables;
import sparkfastfood.job.report.HtmlReport;
import sparkfastfood.job.report.Outcome;
import sparkfastfood.job.write.Destination;
import sparkfastfood.kernel.KernelError;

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

  @Override
  public Integer call() throws IOException {
    long start = System.nanoTime();
    double share = heldOutShare();
    learner.check(kernel);
    SparkSession spark = common.startSpark();
    Paths paths = new Paths(spark, overwrite);
    Source source = paths.input(input);
    Source testSource = test == null ? null : paths.input(test);
    Destination modelFolder = model == null ? null : paths.modelOutput("--model", model);
    Destination reportFile = report == null ? null : paths.output("--report", report);

    LOG.info("Reading {}", input);
    Table table =
        Tables.open(spark, source, reading, label == null ? List.of() : List.of(label), null);
    note(table.notes());
    int labelIndex = labelIndex(table);
    Split split = Split.of(table, labelIndex, share);
    Planner.Plan plan = new Planner(table, split.training(), columns).plan(labelIndex, task);
    note(plan.notes());
    TableSpec spec = plan.spec();
    Table testTable =
        testSource == null
            ? table
            : Tables.open(spark, testSource, reading, spec.columns(), spec.indices());
    Split testSplit =
        testSource == null
            ? null
            : Split.of(testTable, spec.locate(testTable, table.names().get(labelIndex)), 0);

    try (Training training =
        new Training(
            plan,
            Cleaner.labelled(spark, table, split.training(), spec),
            Cleaner.labelled(
                spark, testTable, testSplit == null ? split.test() : testSplit.training(), spec))) {
      if (training.countTestRows() == 0 && test != null) {
        throw new BadInputException(
            "%s has no row with a label to score on. Use predict for unlabelled rows.", test);
      }
      Fit fit = training.fit(kernel, learner);
      if (modelFolder != null) {
        new SavedModel(training.pipeline(fit), spec)
            .save(modelFolder, spark.sparkContext().hadoopConfiguration());
        LOG.info("Saved the model in {}", model);
      }
      Score score = training.score(fit);
      KernelError error = kernelError || report != null ? training.kernelError(fit) : null;
      long skipped =
          split.unlabelled().count() + (testSplit == null ? 0 : testSplit.unlabelled().count());
      publish(
          new Outcome(
              input,
              Objects.requireNonNull(spec.label()),
              spec.inputs().size(),
              plan.rows(),
              skipped,
              fit,
              score,
              error,
              notes,
              (System.nanoTime() - start) / 1e9),
          reportFile,
          spark);
    }
    return 0;
  }

  private double heldOutShare() {
    if (testShare != null && (test != null || !(testShare >= 0 && testShare < 1))) {
      throw new BadInputException(
          "--test-share is %s. Give a share from 0 up to 1, and only without --test.", testShare);
    }
    return test != null ? 0 : Objects.requireNonNullElse(testShare, TEST_SHARE);
  }

  private int labelIndex(Table table) {
    if (label != null) {
      return table.require("--label", label);
    }
    int named = table.find("label");
    if (named >= 0) {
      return named;
    }
    int last = table.schema().size() - 1;
    note(
        List.of(
            "Took the last column, "
                + BadInputException.quote(table.names().get(last))
                + ", for the label; --label overrides."));
    return last;
  }

  private void note(List<String> more) {
    more.forEach(LOG::info);
    notes.addAll(more);
  }

  private void publish(Outcome outcome, @Nullable Destination reportFile, SparkSession spark)
      throws IOException {
    if (reportFile != null) {
      reportFile.write(
          path -> {
            try (OutputStream out =
                path.getFileSystem(spark.sparkContext().hadoopConfiguration()).create(path)) {
              out.write(HtmlReport.render(outcome).getBytes(StandardCharsets.UTF_8));
            }
          });
      LOG.info("Wrote the report to {}", report);
    }
    command.commandLine().getOut().println(json ? outcome.toJson() : outcome.toText());
  }
}
