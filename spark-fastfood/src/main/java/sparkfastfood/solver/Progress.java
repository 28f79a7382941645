package sparkfastfood.solver;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import sparkfastfood.linalg.Cores;

/** Follows a minimiser's objective, and says when to stop. */
public final class Progress {
  /** The objective is known to about this share of its first value. */
  private static final double RESOLUTION = 1e-13;

  private final int maxIterations;
  private final double tolerance;
  private final Consumer<Progress> listener;
  private final List<Double> history = new ArrayList<>();
  private int passes;
  private boolean converged;
  private boolean stalled;

  public Progress(int maxIterations, double tolerance, Consumer<Progress> listener) {
    this.maxIterations = maxIterations;
    this.tolerance = tolerance;
    this.listener = listener;
  }

  public void countPass() {
    Cores.checkCancelled();
    passes++;
  }

  /**
   * Notes the objective at the start or after an iteration. The fit has converged when neither the
   * last step's gain nor the gain that the gradient still promises is above the tolerance.
   */
  public void record(double objective, double promisedGain) {
    double lastGain = history.isEmpty() ? 0 : objective() - objective;
    history.add(objective);
    double negligible = Math.max(tolerance * objective, RESOLUTION * history.get(0));
    converged =
        history.size() == 1 ? promisedGain == 0 : Math.max(lastGain, promisedGain) <= negligible;
    listener.accept(this);
  }

  public boolean isFinished() {
    return converged
        || stalled
        || history.size() > maxIterations
        || (history.size() > 1 && Cores.isOutOfTime("the kernel's solve"));
  }

  /** Notes that no step can gain any more, which is convergence if little is still promised. */
  public void stall(double promisedGain) {
    stalled = true;
    converged = promisedGain <= Math.max(tolerance, 1e-6) * objective();
  }

  public double objective() {
    return history.get(history.size() - 1);
  }

  public double[] history() {
    return history.stream().mapToDouble(Double::doubleValue).toArray();
  }

  public int passes() {
    return passes;
  }

  public boolean converged() {
    return converged;
  }
}
