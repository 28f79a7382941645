package sparkfastfood.learn;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkfastfood.learn.additive.AdditiveTrainer;
import sparkfastfood.learn.holdout.Deadline;
import sparkfastfood.learn.holdout.Holdout;
import sparkfastfood.learn.holdout.Phase;
import sparkfastfood.learn.holdout.TableInstance;
import sparkfastfood.linalg.Cores;
import sparkfastfood.model.FitSummary;
import sparkfastfood.model.Loss;
import sparkfastfood.model.RegressionImputer;
import sparkfastfood.model.StackedModel;
import sparkfastfood.model.TableFunction;
import sparkfastfood.model.TableModel;
import sparkfastfood.model.Task;
import sparkfastfood.model.TrainingDistributions;
import sparkfastfood.model.explain.Permutation;
import sparkfastfood.model.explain.Scoring;
import sparkfastfood.table.ColumnSpec;
import sparkfastfood.table.ColumnStats;
import sparkfastfood.table.ColumnType;
import sparkfastfood.table.EncoderTrainer;
import sparkfastfood.table.FeatureEncoder;
import sparkfastfood.table.Label;
import sparkfastfood.table.Note;
import sparkfastfood.table.ParsedRow;
import sparkfastfood.table.TablePlan;
import sparkfastfood.table.TableRow;
import sparkfastfood.table.text.Texts;

/**
 * Fits a table whose rows have been parsed, and writes the summary that the user is shown.
 *
 * <p>It fits the encoder on the sample, and looks for a date. Then up to three fits run side by
 * side: the model ({@link StackedModelTrainer}), its baseline ({@link BaselineTrainer}), and for a
 * dated table a second model for rows within the training period. They share only the family. The
 * imputers, the importances and the warnings follow on the driver, from a few thousand rows.
 */
public final class TableLearner {
  private static final Logger LOG = LoggerFactory.getLogger(TableLearner.class);
  private static final int SCALE_ROWS = 1 << 14;

  /** With more classes one fit can fill the driver, so the fits take turns. */
  private static final int MAX_CLASSES_SIDE_BY_SIDE = 16;

  private final Label label;
  private final TableSettings settings;
  private final FeatureEncoder encoder;
  private final TrainingSet trainingSet;
  private final List<Note> notes;

  /** The notes are those so far. */
  public TableLearner(
      FeatureEncoder encoder,
      Label label,
      TrainingSet trainingSet,
      TableSettings settings,
      List<Note> notes) {
    this.encoder = encoder;
    this.label = label;
    this.settings = settings;
    this.trainingSet = trainingSet;
    this.notes = new ArrayList<>(notes);
  }

  /** Fits the encoder that a first fit starts from. */
  public static FeatureEncoder fitEncoder(
      List<ColumnSpec> specs, InstanceParser instanceParser, InstanceParser.Whole table) {
    Phase.ENCODING.start();
    LOG.info("Encoding {} column(s)", specs.size());
    List<ParsedRow> fields = TableInstance.fields(table.trainingSet().sample());
    double[] copies = new double[Math.min(SCALE_ROWS, fields.size())];
    Arrays.fill(copies, 1);
    List<ColumnStats> columns =
        new EncoderTrainer(
                specs, instanceParser.columnTypes(), fields.subList(0, copies.length), copies)
            .fit(TablePlan.withoutTargetEncoding(instanceParser.columnTypes()), table.tallies());
    return new FeatureEncoder(
        IntStream.range(0, columns.size())
            .mapToObj(
                c ->
                    c == instanceParser.exposure()
                        ? columns
                            .get(c)
                            .with(columns.get(c).columnType(), "the exposure")
                            .withoutValues()
                        : columns.get(c))
            .toList(),
        false);
  }

  /**
   * Fits a model for each use.
   *
   * @param written some rows as they were written, for the names of their tokens
   */
  public TableModel fit(String labelType, List<TableRow> written) {
    Loss family = label.holdsClasses() ? Loss.LOGISTIC : settings.family();
    if (family != null) {
      Families.require(family, label, trainingSet.totals());
    }
    int found =
        settings.time() >= 0 || settings.use() == Holdout.Use.MARKED
            ? -1
            : Periods.findTime(encoder, trainingSet.sample());
    int time = Math.max(found, settings.time());
    SplitTable table = mainSplit(time);
    StackedModelTrainer trainer = new StackedModelTrainer(table);
    BaselineTrainer baseline = new BaselineTrainer(table);
    StackedModelTrainer within = found < 0 ? null : withinTrainer(time);
    AdditiveTrainer started = Deadline.within(0.1, () -> trainer.start(family));
    Loss chosen = started.task().loss();
    AtomicReference<StackedFit> mainFit = new AtomicReference<>();
    AtomicReference<StackedFit> withinFit = new AtomicReference<>();
    AtomicReference<LinearFit> linearFit = new AtomicReference<>();
    List<Runnable> fits = new ArrayList<>();
    fits.add(() -> mainFit.set(trainer.finish(started)));
    if (within != null) {
      fits.add(
          () ->
              Deadline.attempt(
                      "the model for rows within the training period",
                      () -> within.finish(within.start(chosen)))
                  .ifPresent(withinFit::set));
    }
    // The baseline cannot be left out, so under a time limit it goes first.
    fits.add(
        Deadline.exists() ? 0 : fits.size(),
        () -> linearFit.set(Deadline.within(0.15, baseline::fit)));
    run(fits);

    LinearFit linear = Objects.requireNonNull(linearFit.get());
    StackedFit main = Objects.requireNonNull(mainFit.get());
    if (label.classes().size() > 2) {
      main = baseline.orLinear(main, linear);
    }
    return assemble(labelType, written, table, main, linear, withinFit.get());
  }

  /**
   * Solves the weights of every part of an earlier model on these rows, and scores it anew.
   *
   * @param written some rows as they were written, for the names of their tokens
   */
  public TableModel refit(TableModel earlier, List<TableRow> written) {
    TableFunction function = earlier.function();
    Task task = function.response().task();
    Families.require(task.loss(), label, trainingSet.totals());
    int time = Objects.requireNonNull(function.stacked().choices()).time();
    SplitTable table = mainSplit(time);
    TableFunction.Known known = function.known();
    AtomicReference<StackedFit> mainFit = new AtomicReference<>();
    AtomicReference<StackedFit> withinFit = new AtomicReference<>();
    AtomicReference<LinearFit> linearFit = new AtomicReference<>();
    run(
        List.of(
            () -> mainFit.set(new StackedModelTrainer(table).refit(function.stacked(), task)),
            () ->
                withinFit.set(
                    known == null ? null : withinTrainer(time).refit(known.stacked(), task)),
            () ->
                linearFit.set(
                    new BaselineTrainer(table)
                        .refit(earlier.linear(), earlier.linearResponse().task()))));
    return assemble(
        earlier.labelType(),
        written,
        table,
        Objects.requireNonNull(mainFit.get())
            .withMetric(earlier.fitSummary().stageWeights().metric()),
        Objects.requireNonNull(linearFit.get()),
        withinFit.get());
  }

  private void run(List<Runnable> fits) {
    Cores.forEach(
        fits.size(), label.classes().size() <= MAX_CLASSES_SIDE_BY_SIDE, f -> fits.get(f).run());
  }

  /** A time that was found, and not given, makes later rows the ones that validate. */
  private SplitTable mainSplit(int time) {
    return time == settings.time()
        ? split(trainingSet, settings.use(), time)
        : split(trainingSet.timedBy(time), Holdout.Use.LATER, time);
  }

  private StackedModelTrainer withinTrainer(int time) {
    return new StackedModelTrainer(split(trainingSet, settings.use(), time));
  }

  private SplitTable split(TrainingSet rows, Holdout.Use use, int time) {
    return SplitTable.of(encoder, label, rows, settings, use, time);
  }

  /**
   * @param inside the model for rows within the training period, or null
   */
  private TableModel assemble(
      String labelType,
      List<TableRow> written,
      SplitTable table,
      StackedFit main,
      LinearFit linear,
      @Nullable StackedFit inside) {
    int time = table.time();
    Scoring ofBaseline = new BaselineTrainer(table).score(linear, main);
    List<FitSummary.HeldOutScores> validations =
        new ArrayList<>(List.of(validation(table.holdout().use(), main, ofBaseline)));
    TableFunction.Known known = null;
    if (inside != null) {
      known =
          new TableFunction.Known(
              time, Periods.covered(trainingSet.sample(), time), inside.stacked());
      validations.add(validation(settings.use(), inside, null));
      notes.add(
          Note.of(
                  "Took %s for the time. Rows beyond the training period get a model that was validated on later rows, and those within it another."
                      .formatted(Texts.quote(encoder.columns().get(time).name())))
              .to("fit only the first", "timeCol", encoder.columns().get(time).name()));
    }
    List<ParsedRow> fields = TableInstance.fields(trainingSet.sample());
    Phase.SUMMARY.start();
    FeatureEncoder used =
        inUse(
            Stream.concat(
                    Stream.of(main.stacked(), linear.stacked()),
                    Stream.ofNullable(known).map(TableFunction.Known::stacked))
                .toList(),
            time);
    List<RegressionImputer> imputers = ImputerTrainer.fit(used.columns(), fields);
    TableFunction function =
        new TableFunction(
            used, main.response(), imputers, settings.exposure(), main.stacked(), known);
    return new TableModel(
        label,
        labelType,
        function,
        linear.stacked(),
        linear.response(),
        Background.pick(function, fields),
        fitSummary(function, main, validations, written, time));
  }

  /** Columns that no part looks at need not be given again. */
  private FeatureEncoder inUse(List<StackedModel> models, int time) {
    List<TableInstance> sample = trainingSet.sample();
    return new FeatureEncoder(
        Cores.map(
            encoder.columns().size(),
            c -> {
              ColumnStats column = encoder.columns().get(c);
              if (!encoder.hasValues(c)
                  && c != time
                  && c != settings.exposure()
                  && models.stream().noneMatch(stacked -> stacked.additive().reads(c))) {
                return column
                    .with(
                        column.columnType().kind() == ColumnType.Kind.UNUSED
                            ? column.columnType()
                            : column.columnType().as(ColumnType.Kind.UNUSED, ""),
                        column.columnType().tokeniser().isActive()
                            ? "text with no effect on the label"
                            : column.description())
                    .withoutValues();
              }
              ColumnStats.Categories categories = column.categories();
              if (categories == null) {
                return column;
              }
              Map<Long, Long> counts =
                  sample.stream()
                      .collect(
                          Collectors.groupingBy(row -> row.fields().key(c), Collectors.counting()));
              Set<Long> named =
                  LongStream.of(categories.keys()).boxed().collect(Collectors.toSet());
              if (categories.frequent() == named.size() && named.containsAll(counts.keySet())) {
                return column;
              }
              boolean split = column.columnType().tokeniser().isActive();
              double unseenRate =
                  (double)
                      counts.entrySet().stream()
                          .filter(
                              key ->
                                  key.getKey() == ParsedRow.MISSING
                                      || (!split && key.getValue() == 1))
                          .mapToLong(Map.Entry::getValue)
                          .sum();
              return column.knowing(
                  split
                      ? new long[0]
                      : counts.keySet().stream().mapToLong(Long::longValue).toArray(),
                  unseenRate / sample.size());
            }),
        false);
  }

  private FitSummary.HeldOutScores validation(
      Holdout.Use heldOut, StackedFit model, @Nullable Scoring linear) {
    String use =
        switch (heldOut) {
          case ROWS -> "rows like the training rows";
          case GROUPS -> "new groups";
          case LATER -> settings.grouped() ? "later rows of new groups" : "later rows";
          case MARKED -> "the rows marked for validation";
        };
    return new FitSummary.HeldOutScores(
        use,
        model.reported().rows(),
        model.reported().scores(true),
        linear == null ? List.of() : linear.scores(true));
  }

  private FitSummary fitSummary(
      TableFunction function,
      StackedFit main,
      List<FitSummary.HeldOutScores> validations,
      List<TableRow> written,
      int time) {
    double[] shares = trainingSet.totals().shares();
    int positive = label.positiveClass(shares);
    double threshold = Double.NaN;
    if (!Deadline.skipped().isEmpty()) {
      notes.add(
          Note.warning(
              "To end within its time limit, the fit skipped "
                  + String.join(", ", Deadline.skipped())
                  + "."));
    }
    notes.addAll(Warnings.ofLeaks(function, trainingSet.sample()));
    if (!settings.grouped()) {
      Warnings.ofKeys(encoder, trainingSet.sample()).ifPresent(notes::add);
    }
    if (label.holdsClasses()) {
      Scoring heldOut =
          Scorer.of(main.response(), label, trainingSet.totals(), -1).score(main.unseen());
      if (shares.length == 2 && heldOut.ranking().hasBothKinds()) {
        threshold =
            new BigDecimal(
                    heldOut.ranking().bestThreshold()[0], new MathContext(3, RoundingMode.DOWN))
                .doubleValue();
      }
      Warnings.ofRareClasses(label, heldOut, positive, threshold).ifPresent(notes::add);
    }
    if (settings.structure() != TableSettings.Structure.LINEAR) {
      Warnings.ofLinear(validations.get(0)).ifPresent(notes::add);
    }
    Task task = main.response().task();
    double unit =
        shares.length == 2 && positive == 0
            ? -1
            : task.loss() == Loss.SQUARED ? task.labelScale() : 1;
    return new FitSummary(
        trainingSet.totals().rows(),
        trainingSet.totals().unlabelled(),
        validations,
        main.stageWeights(),
        main.kernel(),
        Permutation.shares(function, TableInstance.fields(trainingSet.sample())),
        TokenEffects.of(
            main.stacked().additive(),
            function.columnTypes(),
            written,
            shares.length > 2 ? positive : 0,
            unit),
        shares,
        threshold,
        List.copyOf(notes),
        TrainingDistributions.of(function, TableInstance.fields(trainingSet.sample()), time));
  }
}
