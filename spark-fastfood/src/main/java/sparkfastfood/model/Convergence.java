package sparkfastfood.model;

import java.io.Serializable;
import java.util.List;
import sparkfastfood.numeric.SavedAs;

/** How a fit went: its passes over the data, and the objective at the start and after each step. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Convergence(
    @SavedAs("passes") int passes,
    @SavedAs("objectiveHistory") double[] objectiveHistory,
    @SavedAs("converged") boolean converged,
    @SavedAs(value = "skipped", optional = true) List<String> skipped)
    implements Serializable {
  public Convergence(int passes, double[] objectiveHistory, boolean converged) {
    this(passes, objectiveHistory, converged, List.of());
  }
}
