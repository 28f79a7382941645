package sparkfastfood.solver;

import org.jspecify.annotations.Nullable;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.linalg.Cholesky;
import sparkfastfood.linalg.Matrices;
import sparkfastfood.numeric.NamedArrays;
import sparkfastfood.numeric.Precision;
import sparkfastfood.numeric.Simd;
import sparkfastfood.solver.problem.Task;
import sparkfastfood.solver.problem.TrainingData;

/**
 * The variance of a new label under the Gaussian process whose mean is the ridge fit: s² (1 + (1 +
 * φᵀ(C + λI)⁻¹φ)/N), for centred features φ with covariance C over N rows. The noise s² is its
 * maximum-likelihood estimate. A model may use a narrower map here than for its mean.
 */
public final class PredictiveVariance {

  private final FeatureMap<?> map;
  private final Cholesky<double[]> factor;
  private final double[] centre;
  private final double atCentre;
  private final double slope;

  public PredictiveVariance(NamedArrays arrays) {
    this.map = FeatureMap.open(arrays.part("map."));
    this.factor = Cholesky.saved(Matrices.lowerTriangle(arrays.doubles("factor"), map.width()));
    this.centre = arrays.doubles("centre");
    this.atCentre = arrays.number("atCentre");
    this.slope = arrays.number("slope");
  }

  /** Takes one pass. */
  public static NamedArrays fit(
      TrainingData data, MapSettings settings, Task task, double ridge, double objective) {
    FeatureMap<?> map = data.draw(settings.withPrecision(Precision.DOUBLE));
    Covariance covariance = Covariance.ofAll(map, data, task.fitIntercept());
    double rows = (double) data.summary().rows();
    int intercepts = task.fitIntercept() ? 1 : 0;
    double noise = 2 * objective * rows / Math.max(1, rows - intercepts);
    return new NamedArrays()
        .putAll("map.", map.arrays())
        .put("factor", Matrices.flatten(covariance.factor(ridge).lower()))
        .put("centre", covariance.centre())
        .putNumber("atCentre", noise * (1 + intercepts / rows))
        .putNumber("slope", noise / rows);
  }

  /** The arrays of a variance that is so many times as large. */
  public static NamedArrays scaled(NamedArrays arrays, double factor) {
    return new NamedArrays()
        .putAll(arrays)
        .putNumber("atCentre", factor * arrays.number("atCentre"))
        .putNumber("slope", factor * arrays.number("slope"));
  }

  public double at(int @Nullable [] indices, double[] values) {
    double[] whitened = map.transform(indices, values);
    Simd.doubles().addScaled(centre, -1, whitened, centre.length);
    factor.solve(0, new double[][] {whitened});
    return atCentre + slope * Simd.doubles().dot(whitened, 0, whitened, whitened.length);
  }
}
