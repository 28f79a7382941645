package sparkfastfood.learn;

import org.jspecify.annotations.Nullable;
import sparkfastfood.learn.additive.AdditiveTrainer;
import sparkfastfood.learn.additive.CrossFit;
import sparkfastfood.learn.additive.Terms;
import sparkfastfood.learn.holdout.PairedTest;
import sparkfastfood.learn.holdout.ValidationScores;
import sparkfastfood.model.FitSummary;
import sparkfastfood.model.Loss;
import sparkfastfood.model.Response;
import sparkfastfood.model.StackedModel;
import sparkfastfood.model.Task;
import sparkfastfood.model.explain.Scoring;
import sparkfastfood.table.FeatureEncoder;

/** Fits a table's linear baseline, which shows what the rest of a model adds. */
final class BaselineTrainer {
  private final SplitTable table;
  private final FeatureEncoder encoder;
  private final TableSettings settings;

  BaselineTrainer(SplitTable table) {
    this.table = table;
    this.encoder = table.encoder();
    this.settings = table.settings();
  }

  LinearFit fit() {
    Task task = Families.task(table.label(), Loss.SQUARED, table.sample());
    AdditiveTrainer trainer =
        new AdditiveTrainer(task, table.terms(Terms.Scope.LINEAR), table.sample(), table.splits())
            .tune(settings.effort().penaltySteps());
    CrossFit folds = table.crossFit(trainer, table.holdout());
    return linearFit(
        trainer,
        folds,
        WideResidualTrainer.isUsed(encoder, settings)
            ? new WideResidualTrainer(encoder, settings, task)
                .fitLinear(table.plan().withoutTest(), table.splits(), folds)
            : null);
  }

  /** The baseline, with the penalties of an earlier one. */
  LinearFit refit(StackedModel earlier, Task task) {
    AdditiveTrainer trainer = table.resume(earlier, task);
    CrossFit folds = table.crossFit(trainer, table.holdout());
    StackedModel.ResidualKernelModel vectors = earlier.residualKernel();
    return linearFit(
        trainer,
        folds,
        vectors == null
            ? null
            : new WideResidualTrainer(encoder, settings, task)
                .refit(table.plan().withoutTest(), table.splits(), folds, vectors));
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
    TestRows test = table.testRows(beside.stacked().residualKernel() != null);
    Scorer scorer = table.scorer(linear.response());
    return test == null
        ? scorer.score(
            linear.vectors() == null
                ? HeldOut.of(table.validationRows(), linear.folds())
                : new HeldOut(table.validationRows(), linear.vectors().scores()))
        : test.score(
                table.plan().rows(),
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
    HeldOut plain = HeldOut.of(fit.unseen().rows(), linear.folds());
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
}
