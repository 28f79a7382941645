package sparkfastfood.learn;

import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkfastfood.learn.additive.AdditiveTrainer;
import sparkfastfood.learn.additive.CrossFit;
import sparkfastfood.learn.additive.DesignBlock;
import sparkfastfood.learn.additive.DesignRows;
import sparkfastfood.learn.additive.Terms;
import sparkfastfood.learn.holdout.Holdout;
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

/** The order of a fit for one use: the additive part, what corrects it, and the intervals. */
final class StackedModelTrainer {
  private static final Logger LOG = LoggerFactory.getLogger(StackedModelTrainer.class);

  /** The penalties' steps before the family and the pairs are chosen. */
  private static final int FIRST_STEPS = 3;

  /** The most rows that validate the additive model, where any fold can validate. */
  private static final int FOLD_ROWS = 8192;

  private final FeatureEncoder encoder;
  private final Label label;
  private final TrainingSet trainingSet;
  private final TableSettings settings;
  private final Holdout holdout;
  private final int time;
  private final List<TableInstance> sample;
  private final Splits splits;
  private final List<TableInstance> validationRows;

  /**
   * @param validation the validation rows, and the scores that a fit without them gave
   * @param unseen the same, or more rows where out-of-fold scores can stand in
   */
  record StackedFit(
      StackedModel stacked,
      Response response,
      HeldOut validation,
      HeldOut unseen,
      FitSummary.StageWeights stageWeights,
      FitSummary.@Nullable KernelChoice kernel) {}

  /** Rows, and the scores that a fit without them gave. */
  record HeldOut(List<TableInstance> rows, List<double[]> scores) {
    Scoring scoring(Response response, double[] shares, int positive, int exposure) {
      Scoring scoring = new Scoring(shares, positive);
      for (int r = 0; r < rows.size(); r++) {
        TableInstance row = rows.get(r);
        double amount = exposure < 0 ? 1 : row.fields().number(exposure);
        scoring.add(
            row.label() * amount,
            row.weight() / amount,
            MathArrays.scale(amount, response.predict(scores.get(r))));
      }
      return scoring;
    }
  }

  /**
   * @param time the column that orders the rows, or -1
   */
  StackedModelTrainer(
      FeatureEncoder encoder,
      Label label,
      TrainingSet trainingSet,
      TableSettings settings,
      Holdout holdout,
      int time) {
    this.encoder = encoder;
    this.label = label;
    this.trainingSet = trainingSet;
    this.settings = settings;
    this.holdout = holdout;
    this.time = time;
    this.sample = trainingSet.sample();
    this.splits = new Splits(holdout, TableInstance.origins(sample));
    this.validationRows = Split.pick(sample, splits.main().validation());
  }

  private Terms terms(Terms.Scope scope) {
    return new Terms(
        encoder.columns(),
        TableInstance.fields(sample),
        scope,
        time,
        (double) trainingSet.totals().rows() / sample.size(),
        label.classes().size() > 2 ? label.classes().size() : 1);
  }

  private @Nullable BiFunction<Task, DesignBlock.Maker, DesignRows> wholeTable() {
    return sample.size() < trainingSet.totals().rows() ? trainingSet::design : null;
  }

  private HeldOut heldOut(List<TableInstance> rows, CrossFit additiveFit) {
    return new HeldOut(
        rows,
        Cores.each(rows, row -> additiveFit.unseen(row.origin()).sums(row.fields()).scores()));
  }

  /** The model that shows what the rest adds. */
  StackedFit fitLinear() {
    Task task = Families.task(label, Loss.SQUARED, sample);
    CrossFit fit =
        new AdditiveTrainer(task, terms(Terms.Scope.LINEAR), sample, splits)
            .tune(settings.effort().penaltySteps())
            .crossFit(holdout, wholeTable());
    HeldOut validation = heldOut(validationRows, fit);
    return new StackedFit(
        new StackedModel(fit.forNewRows(false), null, 0, null),
        Response.unbounded(task),
        validation,
        validation,
        new FitSummary.StageWeights(1, 0, 0, 0),
        null);
  }

  /** The family is null to choose it. */
  StackedFit fit(@Nullable Loss family) {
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
    AdditiveTrainer additive =
        family != null ? start.apply(family) : Families.choose(trainingSet, start);
    if (settings.structure() != TableSettings.Structure.LINEAR) {
      additive.addPairs();
    }
    Task task = additive.tune(settings.effort().penaltySteps()).prune().task();
    // Later or marked rows only settle the choices, so the sample is enough until those are made.
    boolean refits = !holdout.isExchangeable();
    CrossFit whole = additive.crossFit(holdout, refits ? null : wholeTable());
    List<TableInstance> outOfFoldRows =
        refits ? validationRows : sample.subList(0, Math.min(FOLD_ROWS, sample.size()));
    double[] constant = AdditiveTrainer.constant(task, Split.pick(sample, splits.main().fitted()));
    double stageWeight =
        ValidationScores.ofTable(
                task, outOfFoldRows, Collections.nCopies(outOfFoldRows.size(), constant))
            .stageWeight(heldOut(outOfFoldRows, whole).scores());
    LOG.debug("Of the additive part, {} is kept", stageWeight);
    CrossFit additiveFit = whole.shrunk(constant, stageWeight);

    ResidualKernelTrainer residualTrainer = new ResidualKernelTrainer(encoder, settings, task);
    ResidualKernelTrainer.ResidualFit residualFit =
        settings.structure() != TableSettings.Structure.FULL
            ? null
            : residualTrainer.fit(
                refits ? TrainingSet.of(sample, trainingSet.totals()) : trainingSet,
                splits,
                additiveFit,
                holdout.use() == Holdout.Use.LATER ? time : -1);
    boolean hasKernel = residualFit != null && residualFit.residualKernel() != null;
    HeldOut validation =
        residualFit != null && hasKernel
            ? new HeldOut(validationRows, residualFit.scores())
            : heldOut(validationRows, additiveFit);
    HeldOut unseen = hasKernel || refits ? validation : heldOut(outOfFoldRows, additiveFit);
    if (refits) {
      additiveFit =
          additive
              .crossFit(Holdout.NONE, wholeTable())
              .shrunk(AdditiveTrainer.constant(task, sample), stageWeight);
      residualFit =
          residualFit != null && hasKernel
              ? residualTrainer.refit(trainingSet, additiveFit, residualFit)
              : residualFit;
    }

    Response response = Families.response(task, trainingSet, settings.exposure() >= 0);
    StackedModel stacked =
        new StackedModel(
            additiveFit.forNewRows(hasKernel),
            residualFit == null ? null : residualFit.residualKernel(),
            0,
            null);
    if (!label.holdsClasses()) {
      stacked =
          new Calibration(encoder, response, settings.exposure())
              .calibrate(stacked, unseen, refits ? sample : List.of());
    }
    FitSummary.StageWeights others =
        residualFit == null ? new FitSummary.StageWeights(0, 0, 0, 0) : residualFit.stageWeights();
    return new StackedFit(
        stacked,
        response,
        validation,
        unseen,
        new FitSummary.StageWeights(
            stageWeight, others.metric(), others.kernel(), others.localModels()),
        residualFit == null ? null : residualFit.described());
  }
}
