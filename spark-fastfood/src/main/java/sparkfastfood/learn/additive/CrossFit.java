package sparkfastfood.learn.additive;

import java.io.Serializable;
import java.util.List;
import sparkfastfood.learn.holdout.Holdout;
import sparkfastfood.model.additive.AdditiveModel;
import sparkfastfood.solver.problem.Origin;

/**
 * An additive model fitted eight times: without each of six folds, without the held-out rows, and
 * on all the rows.
 *
 * @param byFolds whether a training row must get its offsets from the fit that has not seen it.
 *     With many rows to each weight it need not, and the folds' differences would only be noise for
 *     the kernel.
 */
public record CrossFit(List<AdditiveModel> folds, Holdout holdout, boolean byFolds)
    implements Serializable {
  /** The fit that has not seen the row. */
  public AdditiveModel unseen(Origin row) {
    return holdout.isHeldOut(row) ? withoutValidation() : folds.get(Holdout.fold(row));
  }

  /** The fit that gives a training row its offsets. */
  public AdditiveModel forTraining(Origin row) {
    return byFolds ? unseen(row) : withoutValidation();
  }

  public AdditiveModel withoutValidation() {
    return folds.get(DesignBlock.WITHOUT_VALIDATION);
  }

  /**
   * The fit for new rows. Without folds, a kernel needs the very fit whose residuals it learned.
   */
  public AdditiveModel forNewRows(boolean residualFit) {
    return residualFit && !byFolds ? withoutValidation() : folds.get(DesignBlock.ALL);
  }

  public CrossFit shrunk(double[] towards, double share) {
    return share == 1
        ? this
        : new CrossFit(
            folds.stream().map(fold -> fold.shrunk(towards, share)).toList(), holdout, byFolds);
  }
}
