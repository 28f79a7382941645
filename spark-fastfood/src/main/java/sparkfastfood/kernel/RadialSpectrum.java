package sparkfastfood.kernel;

import java.io.Serializable;
import java.util.Random;

/**
 * A radial kernel of your own, given by the distribution of its frequencies' lengths. The kernel is
 * k(x, y) = E[cos(R u·(x - y) / σ)], where R is a radius and u is uniform on the unit sphere.
 *
 * <p>Radii are drawn once, on the driver, and stored in the model, which needs this class no more.
 */
@FunctionalInterface
public interface RadialSpectrum extends Serializable {
  /**
   * Draws one finite, non-negative radius. The RBF kernel's is the length of a standard Gaussian
   * vector of the given dimension.
   *
   * @param random the only randomness to use, so that the seed decides the model
   * @param dimension D, the input width padded to a power of two of at least 16
   */
  double sampleRadius(Random random, int dimension);
}
