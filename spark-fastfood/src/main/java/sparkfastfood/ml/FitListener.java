package sparkfastfood.ml;

/**
 * Hears how far a fit has come. It is called on the driver, by one thread at a time, and the fit
 * waits for it. An exception that it throws ends the fit.
 */
@FunctionalInterface
public interface FitListener {
  void onProgress(FitProgress progress);
}
