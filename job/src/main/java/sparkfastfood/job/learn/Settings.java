package sparkfastfood.job.learn;

import java.util.Objects;
import sparkfastfood.job.prepare.ColumnOptions;
import sparkfastfood.job.prepare.Preparation;
import sparkfastfood.job.prepare.RoleOptions;
import sparkfastfood.job.read.BadInputException;
import sparkfastfood.ml.FitListener;
import sparkfastfood.ml.FitPhase;
import sparkfastfood.ml.FitProgress;
import sparkfastfood.ml.HasListener;

/** All the flags that shape a fit, and who hears of its progress. */
public record Settings(
    RoleOptions roles,
    ColumnOptions columns,
    KernelOptions kernel,
    LearnerOptions learner,
    FitListener listener) {
  Preparation preparation() {
    return Objects.requireNonNullElse(
        columns.preparation, kernel.needsRangeScaling() ? Preparation.RANGE : Preparation.LEARNED);
  }

  /** Whether the flags ask for something that only the separate stages have. */
  boolean needStages() {
    return preparation() == Preparation.RANGE
        || kernel.needsRangeScaling()
        || learner.needsStages();
  }

  /** Gives an estimator the flags' values and the listener. */
  <T extends HasListener<?>> T configure(T stage) {
    stage.setListener(listener);
    return learner.configure(kernel.configure(stage));
  }

  /** For the stages that have no listener of their own. */
  void announce(FitPhase phase) {
    listener.onProgress(new FitProgress("", phase, 0, 0));
  }

  /** Refuses bad values and clashes before any file is read. */
  public void check(boolean exports) {
    learner.check(kernel);
    if (needStages()
        && (exports
            || roles.exposure != null
            || columns.namesTokens()
            || learner.needsOneEstimator())) {
      throw new BadInputException(
          "--export, --family, --exposure, --effort, --text and --list need the default model. Drop them, or drop --learner mllib, --loss, --preparation range, "
              + "--sigma, --gamma and any --kernel that is not radial.");
    }
  }
}
