package sparkfastfood.ml;

/** What the regressor's and the classifier's models tell of their fit. */
public interface LearnerModel extends KernelModel, LearnerParams {

  /** The penalty in use, whether given or chosen. */
  double fittedRegParam();

  /** How the fit went. It is saved with the model. */
  TrainingSummary summary();

  /**
   * The local models that correct the global one, over all the partitionings; 0 if there are none.
   */
  default int numCells() {
    return 0;
  }
}
