package sparkfastfood.learn;

import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkfastfood.learn.additive.AdditiveTrainer;
import sparkfastfood.learn.additive.CrossFit;
import sparkfastfood.learn.additive.LargeTableTrainer;
import sparkfastfood.learn.additive.Terms;
import sparkfastfood.learn.holdout.Deadline;
import sparkfastfood.learn.holdout.Holdout;
import sparkfastfood.learn.holdout.PairedTest;
import sparkfastfood.learn.holdout.Phase;
import sparkfastfood.learn.holdout.Split;
import sparkfastfood.learn.holdout.Splits;
import sparkfastfood.learn.holdout.TableInstance;
import sparkfastfood.learn.holdout.ValidationScores;
import sparkfastfood.linalg.Cores;
import sparkfastfood.model.FitSummary;
import sparkfastfood.model.Loss;
import sparkfastfood.model.Response;
import sparkfastfood.model.StackedModel;
import sparkfastfood.model.Task;
import sparkfastfood.model.explain.Scoring;
import sparkfastfood.table.FeatureEncoder;
import sparkfastfood.table.Label;

/**
 * Fits a table's model for one use, such as later rows or new groups, in three stages.
 *
 * <ol>
 *   <li>{@link AdditiveTrainer} fits the additive model, and cross-fits it.
 *   <li>{@link ResidualKernelTrainer} fits a metric, a kernel and local models to its out-of-fold
 *       residuals.
 *   <li>{@link Calibration} gives a regression its intervals.
 * </ol>
 *
 * <p>Each stage is kept or shrunk on the validation rows. Later or marked rows differ from the
 * others, so once they have made the choices, the weights are solved again with them. A small table
 * is fitted on the driver. A large one is tuned there on a sample, and its weights are solved in
 * passes on the executors. The second stage takes most of the time.
 */
final class StackedModelTrainer {
  private static final Logger LOG = LoggerFactory.getLogger(StackedModelTrainer.class);

  /** The penalties' steps before the family and the pairs are chosen. */
  private static final int FIRST_STEPS = 3;

  /** Where any fold can validate, the additive model is validated on at least this many rows. */
  private static final int FOLD_ROWS = 8192;

  private final FeatureEncoder encoder;
  private final Label label;
  private final TrainingSet table;
  private final TableSettings settings;
  private final ValidationPlan plan;
  private final Holdout holdout;
  private final int time;
  private final List<TableInstance> sample;
  private final Splits splits;
  private final List<TableInstance> validationRows;

  /**
   * @param time the column that orders the rows, or -1
   */
  StackedModelTrainer(
      FeatureEncoder encoder,
      Label label,
      TrainingSet table,
      TableSettings settings,
      Holdout.Use use,
      int time) {
    this.encoder = encoder;
    this.label = label;
    this.table = table;
    this.settings = settings;
    this.plan = ValidationPlan.of(table, use, settings.grouped());
    this.holdout = plan.holdout();
    this.time = time;
    this.sample = plan.rows().sample();
    this.splits = new Splits(holdout, TableInstance.origins(sample));
    this.validationRows = Split.pick(sample, splits.main().validation());
  }

  Holdout holdout() {
    return holdout;
  }

  private Terms terms(Terms.Scope scope) {
    return new Terms(
        WideResidualTrainer.additiveColumns(encoder, settings),
        TableInstance.fields(sample),
        scope,
        time,
        table.isLarge(),
        label.classes().size() > 2 ? label.classes().size() : 1);
  }

  private @Nullable LargeTableTrainer large() {
    return table.isLarge()
        ? new LargeTableTrainer(
            plan.rows(),
            plan.withoutTest(),
            table.totals().rows(),
            settings.localModels().maxBytes())
        : null;
  }

  private static HeldOut heldOut(List<TableInstance> rows, CrossFit additiveFit) {
    return new HeldOut(
        rows,
        Cores.each(rows, row -> additiveFit.unseen(row.origin()).sums(row.fields()).scores()));
  }

  private Scorer scorer(Response response) {
    return Scorer.of(response, label, table.totals(), settings.exposure());
  }

  /** Fits the baseline that shows what the rest adds. */
  LinearFit fitLinear() {
    Task task = Families.task(label, Loss.SQUARED, sample);
    AdditiveTrainer trainer =
        new AdditiveTrainer(task, terms(Terms.Scope.LINEAR), sample, splits)
            .tune(settings.effort().penaltySteps());
    CrossFit folds = trainer.crossFit(holdout, large());
    return linearFit(
        trainer,
        folds,
        WideResidualTrainer.isUsed(encoder, settings)
            ? new WideResidualTrainer(encoder, settings, task)
                .fitLinear(plan.withoutTest(), splits, folds)
            : null);
  }

  /** The baseline, with the penalties of an earlier one. */
  LinearFit refitLinear(StackedModel earlier, Task task) {
    AdditiveTrainer trainer = resume(earlier, task);
    CrossFit folds = trainer.crossFit(holdout, large());
    StackedModel.ResidualKernelModel vectors = earlier.residualKernel();
    return linearFit(
        trainer,
        folds,
        vectors == null
            ? null
            : new WideResidualTrainer(encoder, settings, task)
                .refit(plan.withoutTest(), splits, folds, vectors));
  }

  private AdditiveTrainer resume(StackedModel earlier, Task task) {
    boolean straight = Objects.requireNonNull(earlier.choices()).straight();
    return AdditiveTrainer.resume(
        earlier, task, terms(straight ? Terms.Scope.LINEAR : Terms.Scope.FULL), sample, splits);
  }

  private static LinearFit linearFit(
      AdditiveTrainer trainer,
      CrossFit folds,
      ResidualKernelTrainer.@Nullable ResidualFit vectors) {
    return new LinearFit(
        new StackedModel(
            folds.forNewRows(vectors != null),
            vectors == null ? null : vectors.residualKernel(),
            0,
            null,
            trainer.choices(1)),
        Response.unbounded(trainer.task()),
        folds,
        vectors);
  }

  /** The baseline's scores on the rows that a model's reported scores are from. */
  Scoring score(LinearFit linear, StackedFit beside) {
    TestRows test = testRows(beside.stacked().residualKernel() != null);
    Scorer scorer = scorer(linear.response());
    return test == null
        ? scorer.score(
            linear.vectors() == null
                ? heldOut(validationRows, linear.folds())
                : new HeldOut(validationRows, linear.vectors().scores()))
        : test.score(
                plan.rows(),
                encoder,
                new StackedModel(
                    linear.folds().withoutValidation(), linear.stacked().residualKernel(), 0, null),
                scorer)
            .scoring();
  }

  /**
   * With many classes, curves and a kernel have many weights for each row, and can do worse than a
   * line. Returns the model if it is significantly better than the baseline, and else the baseline.
   */
  StackedFit orLinear(StackedFit fit, LinearFit linear) {
    if (linear.vectors() != null) {
      return fit; // A kernel on wide vectors is stacked with a linear model already.
    }
    HeldOut plain = heldOut(fit.unseen().rows(), linear.folds());
    ValidationScores scores =
        ValidationScores.ofTable(linear.response().task(), plain.rows(), plain.scores());
    if (PairedTest.isSignificant(scores.losses(), scores.with(fit.unseen().scores()).losses())) {
      return fit;
    }
    StackedFit kept =
        new StackedFit(
            linear.stacked(),
            linear.response(),
            fit.reported(),
            plain,
            new FitSummary.StageWeights(1, 0, 0, 0),
            fit.kernel());
    return new StackedFit(
        kept.stacked(),
        kept.response(),
        score(linear, kept),
        plain,
        kept.stageWeights(),
        kept.kernel());
  }

  /**
   * A kernel is trained on the validation rows too. If those are later or marked, it has then seen
   * rows of the test rows' own kind, and its scores on these would flatter it.
   */
  private @Nullable TestRows testRows(boolean hasKernel) {
    return hasKernel && !holdout.isExchangeable() ? null : plan.test();
  }

  /** Starts the additive model, which settles the family. That is null to choose it. */
  AdditiveTrainer start(@Nullable Loss family) {
    if (settings.structure() == TableSettings.Structure.FULL) {
      new ResidualKernelTrainer(encoder, settings, Families.task(label, Loss.SQUARED, sample))
          .requireRoom(table, splits);
    }
    Phase.ADDITIVE.start();
    LOG.info("Fitting the additive part");
    Terms terms =
        terms(
            settings.structure() == TableSettings.Structure.LINEAR
                ? Terms.Scope.LINEAR
                : Terms.Scope.FULL);
    Function<Loss, AdditiveTrainer> start =
        loss ->
            new AdditiveTrainer(Families.task(label, loss, sample), terms, sample, splits)
                .tune(FIRST_STEPS);
    return family != null ? start.apply(family) : Families.choose(table, start);
  }

  /** Fits every stage, from what {@link #start} returned. */
  StackedFit finish(AdditiveTrainer additive) {
    // A large table finds its crosses later, on all the rows.
    if (settings.structure() != TableSettings.Structure.LINEAR && !table.isLarge()) {
      additive.addPairs();
    }
    Task task =
        Deadline.within(0.15, () -> additive.tune(settings.effort().penaltySteps())).prune().task();
    boolean refits = !holdout.isExchangeable();
    CrossFit whole = Deadline.within(0.3, () -> additive.crossFit(holdout, large()));
    List<TableInstance> outOfFoldRows = outOfFoldRows();
    double[] constant = AdditiveTrainer.constant(task, Split.pick(sample, splits.main().fitted()));
    double stageWeight =
        ValidationScores.ofTable(
                task, outOfFoldRows, Collections.nCopies(outOfFoldRows.size(), constant))
            .stageWeight(heldOut(outOfFoldRows, whole).scores());
    LOG.debug("Of the additive part, {} is kept", stageWeight);
    CrossFit shrunk = whole.shrunk(constant, stageWeight);

    int hidden = holdout.use() == Holdout.Use.LATER ? time : -1;
    ResidualKernelTrainer residualTrainer = new ResidualKernelTrainer(encoder, settings, task);
    ResidualKernelTrainer.ResidualFit residualFit =
        settings.structure() != TableSettings.Structure.FULL
            ? null
            : Deadline.within(
                    refits ? 0.6 : 1,
                    () ->
                        Deadline.attempt(
                            "the kernel",
                            () -> residualTrainer.fit(plan.withoutTest(), splits, shrunk, hidden)))
                .orElse(null);
    if (residualFit != null && WideResidualTrainer.mayCompete(encoder, settings)) {
      boolean alone =
          NeighbourBaseline.beats(residualFit.scores(), task, encoder, sample, splits.main());
      CrossFit under = alone ? whole.shrunk(constant, 0) : shrunk;
      ResidualKernelTrainer.ResidualFit exact =
          alone || WideResidualTrainer.suits(encoder, table)
              ? Deadline.attempt(
                      "the exact kernel",
                      () ->
                          new WideResidualTrainer(encoder, settings, task)
                              .fit(plan.withoutTest(), splits, under, hidden))
                  .orElse(residualFit)
              : residualFit;
      if (loss(task, exact) < loss(task, residualFit)) {
        return complete(additive, alone ? 0 : stageWeight, under, exact);
      }
    }
    return complete(additive, stageWeight, shrunk, residualFit);
  }

  private double loss(Task task, ResidualKernelTrainer.ResidualFit fit) {
    return PairedTest.total(ValidationScores.ofTable(task, validationRows, fit.scores()).losses());
  }

  /** Solves every stage on these rows, with the choices of an earlier model. */
  StackedFit refit(StackedModel earlier, Task task) {
    Phase.ADDITIVE.start();
    AdditiveTrainer additive = resume(earlier, task);
    double stageWeight = Objects.requireNonNull(earlier.choices()).stageWeight();
    CrossFit shrunk =
        additive
            .crossFit(holdout, large())
            .shrunk(
                AdditiveTrainer.constant(task, Split.pick(sample, splits.main().fitted())),
                stageWeight);
    StackedModel.ResidualKernelModel kernel = earlier.residualKernel();
    return complete(
        additive,
        stageWeight,
        shrunk,
        kernel == null
            ? null
            : new ResidualKernelTrainer(encoder, settings, task)
                .refit(plan.withoutTest(), splits, shrunk, kernel));
  }

  /** The rows that the additive model is validated on. */
  private List<TableInstance> outOfFoldRows() {
    int wanted = Math.max(FOLD_ROWS, holdout.use() == Holdout.Use.ROWS ? validationRows.size() : 0);
    return holdout.isExchangeable()
        ? sample.subList(0, Math.min(wanted, sample.size()))
        : validationRows;
  }

  /** Scores the stages, solves them again with any later or marked rows, and adds the intervals. */
  private StackedFit complete(
      AdditiveTrainer additive,
      double stageWeight,
      CrossFit additiveFit,
      ResidualKernelTrainer.@Nullable ResidualFit residualFit) {
    Task task = additive.task();
    boolean refits = !holdout.isExchangeable();
    StackedModel.ResidualKernelModel kernel =
        residualFit == null ? null : residualFit.residualKernel();
    boolean hasKernel = kernel != null;
    HeldOut validation =
        residualFit != null && hasKernel
            ? new HeldOut(validationRows, residualFit.scores())
            : heldOut(validationRows, additiveFit);
    HeldOut unseen = hasKernel || refits ? validation : heldOut(outOfFoldRows(), additiveFit);

    Response response = Families.response(task, table, settings.exposure() >= 0);
    TestRows test = testRows(hasKernel);
    TestRows.Result tested =
        test == null
            ? null
            : test.score(
                plan.rows(),
                encoder,
                new StackedModel(additiveFit.withoutValidation(), kernel, 0, null),
                scorer(response));

    if (refits) {
      CrossFit onAll =
          additive
              .crossFit(Holdout.NONE, large())
              .shrunk(AdditiveTrainer.constant(task, table.sample()), stageWeight);
      StackedModel.ResidualKernelModel earlier = kernel;
      Splits none = new Splits(Holdout.NONE, TableInstance.origins(table.sample()));
      ResidualKernelTrainer.ResidualFit again =
          earlier == null
              ? null
              : Deadline.attempt(
                      "the solve with the validation rows",
                      () ->
                          new ResidualKernelTrainer(encoder, settings, task)
                              .refit(table, none, onAll, earlier))
                  .orElse(null);
      // A kernel goes only with the additive model whose residuals it has learned.
      additiveFit = again != null || !hasKernel ? onAll : additiveFit;
      residualFit =
          again != null && residualFit != null ? residualFit.solvedAgain(again) : residualFit;
      kernel = again != null ? again.residualKernel() : kernel;
    }
    StackedModel stacked =
        new StackedModel(
            additiveFit.forNewRows(hasKernel), kernel, 0, null, additive.choices(stageWeight));
    if (!label.holdsClasses()) {
      stacked =
          new Calibration(encoder, response, settings.exposure())
              .calibrate(
                  stacked,
                  tested == null ? unseen : tested.heldOut(),
                  refits ? table.sample() : List.of());
    }
    FitSummary.StageWeights others =
        residualFit == null ? new FitSummary.StageWeights(0, 0, 0, 0) : residualFit.stageWeights();
    return new StackedFit(
        stacked,
        response,
        tested == null ? scorer(response).score(validation) : tested.scoring(),
        unseen,
        new FitSummary.StageWeights(
            stageWeight, others.metric(), others.kernel(), others.localModels()),
        residualFit == null ? null : residualFit.described());
  }
}
