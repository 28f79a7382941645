package sparkfastfood.ml;

import sparkfastfood.model.Convergence;

/** How a learner's fit went. */
public final class TrainingSummary {
  private final Convergence convergence;

  TrainingSummary(Convergence convergence) {
    this.convergence = convergence;
  }

  /** The passes that computed every row's features; tuning sees only a sample and adds none. */
  public int passes() {
    return convergence.passes();
  }

  /** The objective at the start and after each iteration. */
  public double[] objectiveHistory() {
    return convergence.objectiveHistory().clone();
  }

  /** Whether the fit reached {@code tol}. */
  public boolean converged() {
    return convergence.converged();
  }

  @Override
  public String toString() {
    return (converged() ? "converged in " : "not converged after ") + passes() + " passes";
  }
}
