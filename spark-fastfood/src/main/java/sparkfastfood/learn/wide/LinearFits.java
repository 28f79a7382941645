package sparkfastfood.learn.wide;

import java.util.List;
import org.jspecify.annotations.Nullable;
import sparkfastfood.learn.holdout.Holdout;
import sparkfastfood.learn.wide.LinearTrainer.LinearSolution;
import sparkfastfood.model.LinearTerm;
import sparkfastfood.model.Task;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.solver.problem.TrainingData;
import sparkfastfood.solver.problem.TrainingRows;

/**
 * The linear model that is stacked with a wide kernel. It is fitted on the tuning rows, then on all
 * but the validation rows, and then on all. Each fit starts from the one before, and is made only
 * when it is first needed.
 */
final class LinearFits {
  private static final int ITERATIONS = 60;

  private final TrainingData data;
  private final Task task;
  private final Holdout holdout;
  private final WideTuner tuner;
  private @Nullable LinearTrainer trainer;
  private @Nullable LinearSolution tuned;
  private @Nullable LinearSolution withoutValidation;
  private @Nullable LinearSolution whole;

  LinearFits(TrainingData data, Task task, Holdout holdout, WideTuner tuner) {
    this.data = data;
    this.task = task;
    this.holdout = holdout;
    this.tuner = tuner;
  }

  /** Takes an earlier model's penalty, in place of tuning. */
  void keepPenalty(double penalty) {
    tuned = trainer().start(penalty);
  }

  /** On the tuner's validation rows, from the fit of its other rows. */
  List<double[]> tuningScores() {
    return trainer().scores(tuned(), tuner.validation());
  }

  /** From the fit without the validation rows. */
  List<double[]> scores(List<Instance> validation) {
    return trainer().scores(withoutValidation(), validation);
  }

  double[] intercepts() {
    return trainer().intercepts(whole());
  }

  LinearTerm term() {
    return trainer().term(whole());
  }

  double penalty() {
    return whole().penalty();
  }

  private LinearTrainer trainer() {
    if (trainer == null) {
      trainer = new LinearTrainer(task, Instance.rows(data.sample()));
    }
    return trainer;
  }

  private LinearSolution tuned() {
    if (tuned == null) {
      List<Instance> scored = tuner.validation().isEmpty() ? tuner.fitted() : tuner.validation();
      tuned = trainer().tune(tuner.fitted(), scored, ScoreStack.priors(task, data.sample()));
    }
    return tuned;
  }

  private LinearSolution withoutValidation() {
    if (withoutValidation == null) {
      withoutValidation = fit(holdout.withoutValidation(data.rows()), tuned(), ITERATIONS);
    }
    return withoutValidation;
  }

  private LinearSolution whole() {
    if (whole == null) {
      whole = fit(data.rows(), withoutValidation(), ITERATIONS / 2);
    }
    return whole;
  }

  private LinearSolution fit(TrainingRows rows, LinearSolution start, int iterations) {
    return trainer().fit(rows, data.summary().weight(), data.distinctRows(), start, iterations);
  }
}
