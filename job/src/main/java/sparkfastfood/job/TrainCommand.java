package sparkfastfood.job;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import sparkfastfood.job.learn.KernelOptions;
import sparkfastfood.job.learn.LearnerOptions;
import sparkfastfood.job.learn.Settings;
import sparkfastfood.job.learn.TestFile;
import sparkfastfood.job.learn.Trained;
import sparkfastfood.job.learn.Training;
import sparkfastfood.job.prepare.ColumnOptions;
import sparkfastfood.job.prepare.Labelled;
import sparkfastfood.job.prepare.Notes;
import sparkfastfood.job.prepare.RoleOptions;
import sparkfastfood.job.read.BadInputException;
import sparkfastfood.job.read.InputSource;
import sparkfastfood.job.read.ReadOptions;
import sparkfastfood.job.read.Table;
import sparkfastfood.job.read.Tables;
import sparkfastfood.job.report.Drift;
import sparkfastfood.job.report.Outcome;
import sparkfastfood.job.report.ProgressLine;
import sparkfastfood.ml.Evaluation;
import sparkfastfood.ml.FitListener;
import sparkfastfood.ml.FittedTable;

@Command(name = "train", description = "Trains a model on a table, and scores it on held-out rows.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class TrainCommand implements Callable<Integer> {

  /** Of --max-seconds, when a refit follows, which cannot be cut short. */
  private static final double FIRST_FIT_SHARE = 0.7;

  @Mixin InputOptions input;

  @Option(names = "--test", paramLabel = "F", description = "The file to score on.")
  @Nullable String test;

  @Option(
      names = "--from",
      paramLabel = "DIR",
      description =
          "A saved model whose choices to keep, so that only its weights are solved on these rows.")
  @Nullable String from;

  @Mixin RoleOptions roles;
  @Mixin TrainOutputs outputs;

  @Option(names = "--json", description = "Prints the summary as one JSON object.")
  boolean json;

  @Option(
      names = "--kernel-error",
      description = "Also prints how closely the features match the exact kernel.")
  boolean kernelError;

  @Mixin LearnerOptions learner;
  @Mixin KernelOptions kernel;
  @Mixin ColumnOptions columns;
  @Mixin ReadOptions readOptions;
  @Mixin CommonOptions common;
  @Spec CommandSpec command;

  private final Notes notes = new Notes();
  private final long start = System.nanoTime();

  @Override
  public Integer call() throws IOException {
    input.check(command);
    if (from != null) {
      refuseChoices();
    }
    roles.heldOutShare(test != null);
    settings(progress -> {}).check(outputs.export != null);
    return common.run(command, (spark, progress) -> run(spark, progress, null));
  }

  private void refuseChoices() {
    for (String group : List.of("roles", "learner", "kernel", "columns")) {
      for (OptionSpec option : Objects.requireNonNull(command.mixins().get(group)).options()) {
        String flag = option.longestName();
        if (command.commandLine().getParseResult().hasMatchedOption(flag)
            && !List.of("--weight", "--test-share").contains(flag)) {
          throw new BadInputException(
              "--from keeps the model's choices, so %s would be ignored. Drop it, or --from.",
              flag);
        }
      }
    }
  }

  private FittedTable<?> tableModel(SavedModel saved) {
    return saved
        .table()
        .orElseThrow(
            () ->
                new BadInputException(
                    "The model at %s is made of the separate stages, so it cannot be refitted. Drop --from.",
                    from));
  }

  private Settings settings(FitListener listener) {
    return new Settings(roles, columns, kernel, learner, listener);
  }

  /** Trains on the given table, or with none on the one that the flags name. */
  String run(SparkSession spark, ProgressLine progress, @Nullable Table given) throws IOException {
    Paths paths = new Paths(spark, outputs.overwrite);
    InputOptions.Opener opener =
        given == null ? input.find(spark, paths, progress) : (options, names, indices) -> given;
    InputSource testSource = test == null ? null : paths.input(test);
    SavedModel earlier = from == null ? null : paths.model(from);
    if (earlier != null) {
      roles.follow(tableModel(earlier));
    }
    outputs.reserve(paths);
    Table table =
        earlier == null
            ? opener.open(readOptions, roles.names(), null)
            : earlier.open(opener, readOptions);
    table.notes().forEach(notes::add);
    try (Training training =
            new Training(table, settings(progress), roles.heldOutShare(test != null), notes);
        TestFile testFile =
            testSource == null ? null : openTest(spark, testSource, training.rows())) {
      Outcome outcome = train(training, earlier, testFile, progress);
      outputs.writeReport(outcome);
      return json ? outcome.toJson() : outcome.toText();
    }
  }

  private TestFile openTest(SparkSession spark, InputSource source, Labelled training)
      throws IOException {
    Table table =
        Tables.open(
            spark,
            source,
            readOptions,
            training.table().names(),
            training.table().dialect().indices());
    table.notes().forEach(notes::add);
    return new TestFile(table, training, notes);
  }

  private Outcome train(
      Training training,
      @Nullable SavedModel earlier,
      @Nullable TestFile testFile,
      ProgressLine progress)
      throws IOException {
    Labelled rows = training.rows();
    Labelled heldOut = rows.split().share() > 0 ? rows.under(rows.split(), true) : null;
    Labelled.Counts aside = heldOut == null ? null : heldOut.count();
    boolean fitsAgain = outputs.keepsModel() && aside != null && aside.rows() > 0;
    progress.expectFits(fitsAgain ? 2 : 1);
    learner.allot(fitsAgain ? FIRST_FIT_SHARE : 1, seconds());
    Trained model =
        earlier == null ? training.fit() : training.refit(tableModel(earlier), earlier.spec());
    if (!model.fit().converged()) {
      notes.warn("The fit stopped before it converged. Raise --max-iter, --tol or --reg-param.");
    }
    if (fitsAgain) {
      notes.add(
          "The scores are of a model without the held-out rows. The one that is saved is trained again, on all the rows.");
      learner.allot(1, seconds());
      outputs.save(training.fitAll(model), rows.table());
    } else {
      outputs.save(model, rows.table());
    }
    Evaluation score = null;
    if (testFile != null || (aside != null && aside.rows() > 0)) {
      progress.start(ProgressLine.Step.SCORING, "beside a linear model");
      Labelled tested =
          testFile != null ? testFile.rowsFor(model.spec()) : Objects.requireNonNull(heldOut);
      score = model.evaluate(tested);
      Drift.describe(tested.table().name(), testFile != null ? score.drift() : List.of())
          .forEach(notes::warn);
    }
    Map<String, Double> importances = model.importances();
    if (heldOut != null && rows.roles().time() < 0) {
      Outcome.suggestSplit(importances, model.columns()).ifPresent(notes::add);
    }
    long skipped =
        training.counts().unlabelled()
            + (aside != null ? aside.unlabelled() : score != null ? score.unlabelled() : 0);
    boolean reports = outputs.report != null;
    return new Outcome(
        input.name(),
        model,
        training.counts().rows(),
        skipped,
        score,
        testFile != null ? "the test file" : rows.split().describe(),
        earlier == null
            ? Objects.requireNonNull(rows.label()).positiveClass()
            : tableModel(earlier).summary().positiveClass(),
        importances,
        kernelError || reports ? model.kernelError() : null,
        notes,
        seconds());
  }

  private double seconds() {
    return (System.nanoTime() - start) / 1e9;
  }
}
