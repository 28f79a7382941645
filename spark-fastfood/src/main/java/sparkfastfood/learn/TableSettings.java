package sparkfastfood.learn;

import java.util.Locale;
import org.jspecify.annotations.Nullable;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.learn.holdout.Holdout;
import sparkfastfood.learn.kernel.KernelTrainer;
import sparkfastfood.learn.local.LocalModelSettings;
import sparkfastfood.model.Loss;
import sparkfastfood.projection.ProjectionType;
import sparkfastfood.table.FeatureEncoder;

/**
 * What the user has said of a table's fit.
 *
 * @param kernel for inputs of any width
 * @param choosesProjection whether wide sparse rows may be hashed
 * @param choosesWidth whether the user left the number of features unset
 * @param family null to choose it
 * @param use how the rows are held out, where no date is found
 * @param time the column that orders the rows, or -1 to look for a date
 * @param exposure the column that the label is in proportion to, or -1
 */
public record TableSettings(
    KernelTrainer kernel,
    boolean choosesProjection,
    boolean choosesWidth,
    LocalModelSettings localModels,
    Effort effort,
    Structure structure,
    @Nullable Loss family,
    Holdout.Use use,
    boolean grouped,
    int time,
    int exposure) {
  /** Which parts a model may have. */
  public enum Structure {
    FULL,
    ADDITIVE,
    LINEAR;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  long seed() {
    return kernel.settings().seed();
  }

  KernelTrainer kernelFor(FeatureEncoder encoder, int width) {
    MapSettings given = kernel.settings();
    boolean hashes =
        choosesProjection
            && encoder.isWideAndSparse()
            && given.kernel().projections().contains(ProjectionType.HASHED);
    return new KernelTrainer(
        given.withInputs(width, hashes ? ProjectionType.HASHED : given.projection()),
        kernel.ridge(),
        kernel.maxIterations(),
        kernel.tolerance());
  }
}
