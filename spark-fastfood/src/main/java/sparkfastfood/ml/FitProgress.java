package sparkfastfood.ml;

/**
 * The start of a phase of a fit.
 *
 * @param stage the estimator's uid
 * @param shareDone an estimate from 0 to 1, which never falls and is 1 only when the fit is done
 * @param seconds since the fit began
 */
public record FitProgress(String stage, FitPhase phase, double shareDone, double seconds) {}
