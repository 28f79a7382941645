package sparkfastfood.job.learn;

import java.util.Objects;
import sparkfastfood.job.prepare.ColumnOptions;
import sparkfastfood.job.prepare.Preparation;
import sparkfastfood.job.prepare.RoleOptions;
import sparkfastfood.job.read.BadInputException;

/** All the flags that shape a fit. */
public record Settings(
    RoleOptions roles, ColumnOptions columns, KernelOptions kernel, LearnerOptions learner) {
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
