package sparkfastfood.model;

import java.io.Serializable;

/** How a fit went: its passes over the data, and the objective at the start and after each step. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Convergence(int passes, double[] objectiveHistory, boolean converged)
    implements Serializable {}
