package sparkfastfood.solver;

/**
 * An objective, as the minimisers see it. A point has a row for each output: its weights, then its
 * intercept.
 */
public interface Smooth {
  /** The value and the gradient at a point. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record ValueAndGradient(double value, double[][] gradient) {}

  /** Takes one pass. */
  ValueAndGradient at(double[][] point);

  /** For the squared loss. Takes one pass. */
  double[][] hessianTimes(double[][] direction);
}
