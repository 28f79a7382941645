package sparkfastfood.solver;

import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.linalg.Cholesky;
import sparkfastfood.linalg.Matrices;
import sparkfastfood.linalg.Products;
import sparkfastfood.numeric.Simd;

/**
 * The features' covariance C, which is the squared loss's Hessian, in a form that can be inverted.
 */
public interface Curvature {
  /** No matrix of a higher order is ever formed: 64 MiB as a triangle of doubles. */
  int MAX_ORDER = 4096;

  /** W with W Wᵀ = (C + shift I)⁻¹. Both methods change the start of each vector in place. */
  interface InverseRoot {
    void times(double[][] vectors);

    void transposeTimes(double[][] vectors);
  }

  /** The point that the covariance is taken about. */
  double[] centre();

  double trace();

  InverseRoot inverseRoot(double shift);

  /** Factors a matrix of the map's products, with a shift that outweighs its rounding errors. */
  static Cholesky<double[]> factor(double[][] products, FeatureMap<?> map, double shift) {
    double rounding = Math.max(1e-13, 10 * map.loops().epsilon() / Math.sqrt(products.length));
    return Cholesky.of(
        new Products<>(Simd.doubles(), true),
        products,
        Math.max(shift, rounding * Matrices.trace(products)));
  }
}
