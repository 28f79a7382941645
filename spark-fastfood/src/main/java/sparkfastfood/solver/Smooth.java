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

  /** Multiplies by the squared loss's Hessian. Takes one pass. */
  double[][] hessianTimes(double[][] direction);
}
