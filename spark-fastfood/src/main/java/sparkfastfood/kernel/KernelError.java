package sparkfastfood.kernel;

import java.io.Serializable;
import java.util.Locale;
import sparkfastfood.numeric.SavedAs;

/**
 * How far the dot products of features lie from the exact kernel, over pairs of different rows.
 *
 * @param pairs how many pairs were compared
 * @param bias the mean of estimate minus exact value
 * @param rmse the root mean square of that difference
 * @param maxError its largest absolute value
 * @param kernelRms the root mean square of the exact values, as a scale for the others
 */
public record KernelError(
    @SavedAs("pairs") int pairs,
    @SavedAs("bias") double bias,
    @SavedAs("rmse") double rmse,
    @SavedAs("maxError") double maxError,
    @SavedAs("kernelRms") double kernelRms)
    implements Serializable {
  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "RMS error %.3g, largest %.3g, bias %.3g, on %d pairs whose exact values have RMS %.3g",
        rmse,
        maxError,
        bias,
        pairs,
        kernelRms);
  }
}
