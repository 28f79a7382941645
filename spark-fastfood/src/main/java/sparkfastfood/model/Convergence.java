package sparkfastfood.model;

import java.io.Serializable;
import sparkfastfood.numeric.SavedAs;

/** How a fit went: its passes over the data, and the objective at the start and after each step. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Convergence(
    @SavedAs("passes") int passes,
    @SavedAs("objectiveHistory") double[] objectiveHistory,
    @SavedAs("converged") boolean converged)
    implements Serializable {}
