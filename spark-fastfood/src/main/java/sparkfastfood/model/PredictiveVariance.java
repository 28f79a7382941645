package sparkfastfood.model;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.linalg.Cholesky;
import sparkfastfood.numeric.SavedAs;
import sparkfastfood.numeric.Simd;

/**
 * The variance of a new label under the Gaussian process whose mean is the ridge fit: s² (1 + (1 +
 * φᵀ(C + λI)⁻¹φ)/N), for centred features φ with covariance C over N rows. The noise s² is its
 * maximum-likelihood estimate. A model may use a narrower map here than for its mean.
 *
 * @param factor the Cholesky triangle of C + λI
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record PredictiveVariance(
    @SavedAs("map") FeatureMap<?> map,
    @SavedAs("factor") double[][] factor,
    @SavedAs("centre") double[] centre,
    @SavedAs("atCentre") double atCentre,
    @SavedAs("slope") double slope)
    implements Serializable {
  public PredictiveVariance times(double scale) {
    return new PredictiveVariance(map, factor, centre, scale * atCentre, scale * slope);
  }

  long bytes() {
    return map.bytes() + (long) Double.BYTES * centre.length * (centre.length + 4) / 2;
  }

  public double at(int @Nullable [] indices, double[] values) {
    double[] whitened = map.transform(indices, values);
    Simd.doubles().addScaled(centre, -1, whitened, centre.length);
    Cholesky.saved(factor).solve(0, new double[][] {whitened});
    return atCentre + slope * Simd.doubles().dot(whitened, 0, whitened, whitened.length);
  }
}
