package sparkfastfood.ml;

/** What the regressor's and the classifier's models tell of their fit. */
public interface LearnerModel extends KernelModel, LearnerParams {
  /** The kernel in use, which differs from the Param when that is {@code auto}. */
  String fittedKernel();

  /** The penalty in use, whether given or chosen. */
  double fittedRegParam();

  /** How the fit went. It is saved with the model. */
  TrainingSummary summary();
}
