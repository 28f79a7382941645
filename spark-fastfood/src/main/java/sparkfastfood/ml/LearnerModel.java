package sparkfastfood.ml;

/** What the regressor's and the classifier's models tell of their fit. */
public interface LearnerModel extends KernelModel, LearnerParams {

  /** The penalty in use, whether given or chosen. */
  double fittedRegParam();

  /** How the fit went. It is saved with the model. */
  TrainingSummary summary();
}
