package sparkfastfood.learn;

import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkfastfood.learn.additive.AdditiveTrainer;
import sparkfastfood.learn.additive.CrossFit;
import sparkfastfood.learn.additive.Terms;
import sparkfastfood.learn.holdout.Deadline;
import sparkfastfood.learn.holdout.Holdout;
import sparkfastfood.learn.holdout.PairedTest;
import sparkfastfood.learn.holdout.Phase;
import sparkfastfood.learn.holdout.Split;
import sparkfastfood.learn.holdout.Splits;
import sparkfastfood.learn.holdout.TableInstance;
import sparkfastfood.learn.holdout.ValidationScores;
import sparkfastfood.model.FitSummary;
import sparkfastfood.model.Loss;
import sparkfastfood.model.Response;
import sparkfastfood.model.StackedModel;
import sparkfastfood.model.Task;
import sparkfastfood.table.FeatureEncoder;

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

  /** The additive model, shrunk by its weight, and any kernel on its residuals. */
  private record Stages(
      double additiveWeight,
      CrossFit additiveFit,
      ResidualKernelTrainer.@Nullable ResidualFit residualFit) {}

  private final SplitTable table;
  private final FeatureEncoder encoder;
  private final TableSettings settings;

  StackedModelTrainer(SplitTable table) {
    this.table = table;
    this.encoder = table.encoder();
    this.settings = table.settings();
  }

  /** Starts the additive model, which settles the family. That is null to choose it. */
  AdditiveTrainer start(@Nullable Loss family) {
    if (settings.structure() == TableSettings.Structure.FULL) {
      new ResidualKernelTrainer(
              encoder, settings, Families.task(table.label(), Loss.SQUARED, table.sample()))
          .requireRoom(table.rows(), table.splits());
    }
    Phase.ADDITIVE.start();
    LOG.info("Fitting the additive part");
    Terms terms =
        table.terms(
            settings.structure() == TableSettings.Structure.LINEAR
                ? Terms.Scope.LINEAR
                : Terms.Scope.FULL);
    Function<Loss, AdditiveTrainer> start =
        loss ->
            new AdditiveTrainer(
                    Families.task(table.label(), loss, table.sample()),
                    terms,
                    table.sample(),
                    table.splits())
                .tune(FIRST_STEPS);
    return family != null ? start.apply(family) : Families.choose(table.rows(), start);
  }

  /** Fits every stage, from what {@link #start} returned. */
  StackedFit finish(AdditiveTrainer additive) {
    // A large table finds its crosses later, on all the rows.
    if (settings.structure() != TableSettings.Structure.LINEAR && !table.rows().isLarge()) {
      additive.addPairs();
    }
    Task task =
        Deadline.within(0.15, () -> additive.tune(settings.effort().penaltySteps())).prune().task();
    boolean refits = !table.holdout().isExchangeable();
    CrossFit whole = Deadline.within(0.3, () -> table.crossFit(additive, table.holdout()));
    List<TableInstance> outOfFoldRows = outOfFoldRows();
    double[] constant =
        AdditiveTrainer.constant(task, Split.pick(table.sample(), table.splits().main().fitted()));
    double stageWeight =
        ValidationScores.ofTable(
                task, outOfFoldRows, Collections.nCopies(outOfFoldRows.size(), constant))
            .stageWeight(HeldOut.of(outOfFoldRows, whole).scores());
    LOG.debug("Of the additive part, {} is kept", stageWeight);
    CrossFit shrunk = whole.shrunk(constant, stageWeight);

    int hidden = table.holdout().use() == Holdout.Use.LATER ? table.time() : -1;
    ResidualKernelTrainer residualTrainer = new ResidualKernelTrainer(encoder, settings, task);
    ResidualKernelTrainer.ResidualFit residualFit =
        settings.structure() != TableSettings.Structure.FULL
            ? null
            : Deadline.within(
                    refits ? 0.6 : 1,
                    () ->
                        Deadline.attempt(
                            "the kernel",
                            () ->
                                residualTrainer.fit(
                                    table.plan().withoutTest(), table.splits(), shrunk, hidden)))
                .orElse(null);
    Stages stages = new Stages(stageWeight, shrunk, residualFit);
    return complete(
        additive,
        residualFit != null && WideResidualTrainer.mayCompete(encoder, settings)
            ? exactKernel(task, stages, whole.shrunk(constant, 0), hidden).orElse(stages)
            : stages);
  }

  /**
   * Tries the exact kernel in the place of the metric and the local models, and returns its stages
   * if they validate better. Where the nearest neighbour beats the model, it gets no additive
   * model.
   */
  private Optional<Stages> exactKernel(Task task, Stages stages, CrossFit constant, int hidden) {
    ResidualKernelTrainer.ResidualFit incumbent = Objects.requireNonNull(stages.residualFit);
    boolean alone =
        NeighbourBaseline.beats(
            incumbent.scores(), task, encoder, table.sample(), table.splits().main());
    if (!alone && !WideResidualTrainer.suits(encoder, table.rows())) {
      return Optional.empty();
    }
    CrossFit under = alone ? constant : stages.additiveFit;
    return Deadline.attempt(
            "the exact kernel",
            () ->
                new WideResidualTrainer(encoder, settings, task)
                    .fit(table.plan().withoutTest(), table.splits(), under, hidden))
        .filter(exact -> loss(task, exact) < loss(task, incumbent))
        .map(exact -> new Stages(alone ? 0 : stages.additiveWeight, under, exact));
  }

  private double loss(Task task, ResidualKernelTrainer.ResidualFit fit) {
    return PairedTest.total(
        ValidationScores.ofTable(task, table.validationRows(), fit.scores()).losses());
  }

  /** Solves every stage on these rows, with the choices of an earlier model. */
  StackedFit refit(StackedModel earlier, Task task) {
    Phase.ADDITIVE.start();
    AdditiveTrainer additive = table.resume(earlier, task);
    double stageWeight = Objects.requireNonNull(earlier.choices()).stageWeight();
    CrossFit shrunk =
        table
            .crossFit(additive, table.holdout())
            .shrunk(
                AdditiveTrainer.constant(
                    task, Split.pick(table.sample(), table.splits().main().fitted())),
                stageWeight);
    StackedModel.ResidualKernelModel kernel = earlier.residualKernel();
    ResidualKernelTrainer.ResidualFit residualFit =
        kernel == null
            ? null
            : new ResidualKernelTrainer(encoder, settings, task)
                .refit(table.plan().withoutTest(), table.splits(), shrunk, kernel);
    return complete(additive, new Stages(stageWeight, shrunk, residualFit));
  }

  /** The rows that the additive model is validated on. */
  private List<TableInstance> outOfFoldRows() {
    int wanted =
        Math.max(
            FOLD_ROWS,
            table.holdout().use() == Holdout.Use.ROWS ? table.validationRows().size() : 0);
    return table.holdout().isExchangeable()
        ? table.sample().subList(0, Math.min(wanted, table.sample().size()))
        : table.validationRows();
  }

  /** Scores the stages, solves them again with any later or marked rows, and adds the intervals. */
  private StackedFit complete(AdditiveTrainer additive, Stages stages) {
    double stageWeight = stages.additiveWeight;
    CrossFit additiveFit = stages.additiveFit;
    ResidualKernelTrainer.ResidualFit residualFit = stages.residualFit;
    Task task = additive.task();
    boolean refits = !table.holdout().isExchangeable();
    StackedModel.ResidualKernelModel kernel =
        residualFit == null ? null : residualFit.residualKernel();
    boolean hasKernel = kernel != null;
    HeldOut validation =
        residualFit != null && hasKernel
            ? new HeldOut(table.validationRows(), residualFit.scores())
            : HeldOut.of(table.validationRows(), additiveFit);
    HeldOut unseen = hasKernel || refits ? validation : HeldOut.of(outOfFoldRows(), additiveFit);

    Response response = Families.response(task, table.rows(), settings.exposure() >= 0);
    TestRows test = table.testRows(hasKernel);
    TestRows.Result tested =
        test == null
            ? null
            : test.score(
                table.plan().rows(),
                encoder,
                new StackedModel(additiveFit.withoutValidation(), kernel, 0, null),
                table.scorer(response));

    if (refits) {
      CrossFit onAll =
          table
              .crossFit(additive, Holdout.NONE)
              .shrunk(AdditiveTrainer.constant(task, table.rows().sample()), stageWeight);
      StackedModel.ResidualKernelModel earlier = kernel;
      Splits none = new Splits(Holdout.NONE, TableInstance.origins(table.rows().sample()));
      ResidualKernelTrainer.ResidualFit again =
          earlier == null
              ? null
              : Deadline.attempt(
                      "the solve with the validation rows",
                      () ->
                          new ResidualKernelTrainer(encoder, settings, task)
                              .refit(table.rows(), none, onAll, earlier))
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
    if (!table.label().holdsClasses()) {
      stacked =
          new Calibration(encoder, response, settings.exposure())
              .calibrate(
                  stacked,
                  tested == null ? unseen : tested.heldOut(),
                  refits ? table.rows().sample() : List.of());
    }
    FitSummary.StageWeights others =
        residualFit == null ? new FitSummary.StageWeights(0, 0, 0, 0) : residualFit.stageWeights();
    return new StackedFit(
        stacked,
        response,
        tested == null ? table.scorer(response).score(validation) : tested.scoring(),
        unseen,
        new FitSummary.StageWeights(
            stageWeight, others.metric(), others.kernel(), others.localModels()),
        residualFit == null ? null : residualFit.described());
  }
}
