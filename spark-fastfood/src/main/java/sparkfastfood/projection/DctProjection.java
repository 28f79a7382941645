package sparkfastfood.projection;

import java.util.function.Supplier;
import org.apache.commons.math3.random.RandomGenerator;
import org.jtransforms.dct.DoubleDCT_1D;
import sparkfastfood.numeric.Loops;
import sparkfastfood.numeric.NamedArrays;

/** Fastfood with the orthonormal DCT-II for H: blocks C G Π C B, each row scaled to length 1. */
final class DctProjection implements Projection {
  /** Each row is a Gaussian vector with unequal variances, so not exactly uniform. */
  @Override
  public Law law() {
    return Law.NEARLY_UNIFORM;
  }

  @Override
  public NamedArrays draw(Shape shape, RandomGenerator random) {
    return new FastfoodProjection().draw(shape, random);
  }

  @Override
  public <A> Supplier<Projector<A>> open(Shape shape, NamedArrays arrays, Loops<A> loops) {
    int dimension = shape.dimension();
    double[] signs = SignedPermutations.signs(arrays);
    int[] order = SignedPermutations.order(arrays, shape, dimension);
    float[] gaussians = arrays.floats(Gaussians.NAME);
    double[] toUnitLength = inverseRowLengths(gaussians, dimension);
    return () ->
        new TransformProjector<A>(shape, loops, signs) {
          private final DoubleDCT_1D dct = new DoubleDCT_1D(dimension);

          @Override
          void projectBlock(double[] signedRow, int first, double[] out) {
            dct.forward(signedRow, true);
            for (int i = 0; i < dimension; i++) {
              out[i] = gaussians[first + i] * signedRow[order[first + i]];
            }
            dct.forward(out, true);
            for (int i = 0; i < dimension; i++) {
              out[i] *= toUnitLength[first + i];
            }
          }
        };
  }

  /**
   * Row i has squared length Σⱼ Cᵢⱼ² gⱼ². Since 2 cos² θ = 1 + cos 2θ, that is the mean of g² plus
   * its wave of frequency 2i, so one transform of g² gives all D lengths.
   */
  private static double[] inverseRowLengths(float[] gaussians, int dimension) {
    TransformProjector.keepToOneThread();
    DoubleDCT_1D dct = new DoubleDCT_1D(dimension);
    double[] inverse = new double[gaussians.length];
    double[] waves = new double[dimension];
    for (int block = 0; block < inverse.length; block += dimension) {
      for (int j = 0; j < dimension; j++) {
        waves[j] = (double) gaussians[block + j] * gaussians[block + j];
      }
      dct.forward(waves, true);
      double mean = waves[0] / Math.sqrt(dimension);
      for (int i = 0; i < dimension; i++) {
        double wave =
            i == 0 || 2 * i == dimension
                ? 0
                : 2 * i < dimension ? waves[2 * i] : -waves[2 * (dimension - i)];
        inverse[block + i] = 1 / Math.sqrt(mean + wave / Math.sqrt(2.0 * dimension));
      }
    }
    return inverse;
  }
}
