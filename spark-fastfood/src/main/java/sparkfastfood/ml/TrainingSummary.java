package sparkfastfood.ml;

import java.util.List;
import java.util.Map;
import sparkfastfood.learn.wide.Basis;
import sparkfastfood.model.Convergence;
import sparkfastfood.model.KernelMachine;

/** How a learner's fit went. */
public final class TrainingSummary {
  private final Convergence convergence;

  private final String basis;
  private final int numComponents;
  private final boolean standardized;
  private final boolean linearTerm;
  private final Map<String, Double> phaseSeconds;

  TrainingSummary(KernelMachine machine, Map<String, Double> phaseSeconds) {

    this(
        machine.convergence(),
        machine.map().hasLandmarks(),
        machine.map().width(),
        machine.inputScales().length > 0,
        machine.linear() != null,
        phaseSeconds);
  }

  /** The seconds that each phase of the fit took. Empty for a model that was loaded. */
  public Map<FitPhase, Double> phaseSeconds() {
    return FitPhase.byPhase(phaseSeconds);
  }

  TrainingSummary(
      Convergence convergence,
      boolean landmarks,
      int numComponents,
      boolean standardized,
      boolean linearTerm,
      Map<String, Double> phaseSeconds) {
    this.phaseSeconds = phaseSeconds;
    this.convergence = convergence;
    this.basis = (landmarks ? Basis.LANDMARKS : Basis.FASTFOOD).toString();
    this.numComponents = numComponents;
    this.standardized = standardized;
    this.linearTerm = linearTerm;
  }

  /** fastfood, or landmarks, in which case the model holds that many of the training rows. */
  public String basis() {
    return basis;
  }

  /** The number of features or landmarks, whether given or chosen. */
  public int numComponents() {
    return numComponents;
  }

  /** Whether each input is divided by its standard deviation. σ is then in those units. */
  public boolean standardized() {
    return standardized;
  }

  /** What {@code maxSeconds} made the fit skip or cut short. */
  public List<String> skipped() {
    return convergence.skipped();
  }

  /** Whether a linear model is stacked with the kernel. */
  public boolean linearTerm() {
    return linearTerm;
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
    return (converged() ? "converged in " : "not converged after ")
        + passes()
        + " passes, with "
        + numComponents
        + (basis.equals("landmarks") ? " landmarks" : " features")
        + (standardized ? ", standardized inputs" : "")
        + (linearTerm ? ", and a linear term" : "");
  }
}
