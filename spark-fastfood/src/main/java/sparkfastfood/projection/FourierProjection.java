package sparkfastfood.projection;

import java.util.function.Supplier;
import org.apache.commons.math3.random.RandomGenerator;
import org.jtransforms.fft.DoubleFFT_1D;
import sparkfastfood.numeric.Loops;
import sparkfastfood.numeric.NamedArrays;

/** The paper's FFT Fastfood: blocks Π F B, with real and imaginary parts as separate unit rows. */
final class FourierProjection implements Projection {
  @Override
  public Law law() {
    return Law.PATTERNED;
  }

  @Override
  public NamedArrays draw(Shape shape, RandomGenerator random) {
    return SignedPermutations.draw(shape, random);
  }

  @Override
  public <A> Supplier<Projector<A>> open(Shape shape, NamedArrays arrays, Loops<A> loops) {
    int dimension = shape.dimension();
    double[] signs = SignedPermutations.signs(arrays);
    int[] order = SignedPermutations.order(arrays, shape, dimension);
    double toUnitLength = Math.sqrt(2.0 / dimension);
    return () ->
        new TransformProjector<A>(shape, loops, signs) {
          private final DoubleFFT_1D fft = new DoubleFFT_1D(dimension);

          @Override
          void projectBlock(double[] signedRow, int first, double[] out) {
            fft.realForward(signedRow);
            // The constant and the alternating row come first, and are √2 longer than the waves.
            signedRow[0] *= Math.sqrt(0.5);
            signedRow[1] *= Math.sqrt(0.5);
            for (int i = 0; i < dimension; i++) {
              out[i] = toUnitLength * signedRow[order[first + i]];
            }
          }
        };
  }
}
