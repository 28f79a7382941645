package sparkfastfood.learn;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import sparkfastfood.learn.additive.AdditiveTrainer;
import sparkfastfood.learn.additive.CrossFit;
import sparkfastfood.learn.additive.LargeTableTrainer;
import sparkfastfood.learn.additive.Terms;
import sparkfastfood.learn.holdout.Holdout;
import sparkfastfood.learn.holdout.Split;
import sparkfastfood.learn.holdout.Splits;
import sparkfastfood.learn.holdout.TableInstance;
import sparkfastfood.model.Response;
import sparkfastfood.model.StackedModel;
import sparkfastfood.model.Task;
import sparkfastfood.table.FeatureEncoder;
import sparkfastfood.table.Label;

/**
 * A table whose rows are divided for one use, such as later rows or new groups. A model and its
 * baseline share it, so that both are fitted and scored on the same rows.
 *
 * @param time the column that orders the rows, or -1
 * @param splits of the plan's sample
 */
record SplitTable(
    FeatureEncoder encoder,
    Label label,
    TrainingSet rows,
    TableSettings settings,
    int time,
    ValidationPlan plan,
    Splits splits) {
  static SplitTable of(
      FeatureEncoder encoder,
      Label label,
      TrainingSet rows,
      TableSettings settings,
      Holdout.Use use,
      int time) {
    ValidationPlan plan = ValidationPlan.of(rows, use, settings.grouped());
    Splits splits = new Splits(plan.holdout(), TableInstance.origins(plan.rows().sample()));
    return new SplitTable(encoder, label, rows, settings, time, plan, splits);
  }

  Holdout holdout() {
    return plan.holdout();
  }

  /** With the validation rows, and no test rows. */
  List<TableInstance> sample() {
    return plan.rows().sample();
  }

  List<TableInstance> validationRows() {
    return Split.pick(sample(), splits.main().validation());
  }

  /**
   * A kernel is trained on the validation rows too. If those are later or marked, it has then seen
   * rows of the test rows' own kind, and its scores on these would flatter it.
   */
  @Nullable TestRows testRows(boolean hasKernel) {
    return hasKernel && !holdout().isExchangeable() ? null : plan.test();
  }

  Terms terms(Terms.Scope scope) {
    return new Terms(
        WideResidualTrainer.additiveColumns(encoder, settings),
        TableInstance.fields(sample()),
        scope,
        time,
        rows.isLarge(),
        label.classes().size() > 2 ? label.classes().size() : 1);
  }

  /** An additive trainer with the terms and the penalties of an earlier model. */
  AdditiveTrainer resume(StackedModel earlier, Task task) {
    boolean straight = Objects.requireNonNull(earlier.choices()).straight();
    return AdditiveTrainer.resume(
        earlier, task, terms(straight ? Terms.Scope.LINEAR : Terms.Scope.FULL), sample(), splits);
  }

  /** Solves an additive model on all the rows, however many they are. */
  CrossFit crossFit(AdditiveTrainer additive, Holdout leftOut) {
    return additive.crossFit(
        leftOut,
        rows.isLarge()
            ? new LargeTableTrainer(
                plan.rows(),
                plan.withoutTest(),
                rows.totals().rows(),
                settings.localModels().maxBytes())
            : null);
  }

  Scorer scorer(Response response) {
    return Scorer.of(response, label, rows.totals(), settings.exposure());
  }
}
