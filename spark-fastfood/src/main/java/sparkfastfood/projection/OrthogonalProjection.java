package sparkfastfood.projection;

import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.math3.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.Lanes;
import sparkfastfood.numeric.Loops;
import sparkfastfood.numeric.NamedArrays;

/** Blocks H B₃ H B₂ H B₁ / D^1.5, whose rows are orthogonal (Yu and others, 2016). */
final class OrthogonalProjection implements Projection {
  /** One byte for each direction: its three lowest bits are the signs in B₁, B₂ and B₃. */
  private static final String SIGN_BITS = "signBits";

  @Override
  public Law law() {
    return Law.NEARLY_UNIFORM;
  }

  @Override
  public NamedArrays draw(Shape shape, RandomGenerator random) {
    byte[] bits = new byte[shape.paddedCount()];
    for (int i = 0; i < bits.length; i++) {
      bits[i] = (byte) random.nextInt(8);
    }
    return new NamedArrays().put(SIGN_BITS, bits);
  }

  @Override
  public <A> Supplier<Projector<A>> open(Shape shape, NamedArrays arrays, Loops<A> loops) {
    A first = loops.convert(diagonal(arrays, 1, shape));
    A second = loops.convert(diagonal(arrays, 2, shape));
    A third = loops.convert(diagonal(arrays, 4, shape));
    return () ->
        new PaddedProjector<A>(shape, loops) {
          private final A projections = loops.allocate(shape.tile());

          @Override
          public A project(int at) {
            int length = lengthAt(at);
            loops.hadamard(input, first, at, projections, length, shape.dimension());
            loops.hadamard(projections, second, at, projections, length, shape.dimension());
            loops.hadamard(projections, third, at, projections, length, shape.dimension());
            return projections;
          }
        };
  }

  @Override
  public <A> @Nullable Supplier<LaneProjector<A>> openLanes(
      Shape shape, NamedArrays arrays, Loops<A> loops, Lanes<A> lanes) {
    return HadamardLanes.open(
        shape,
        loops,
        lanes,
        IntStream.of(1, 2, 4)
            .mapToObj(bit -> new HadamardLanes.Round(null, diagonal(arrays, bit, shape), false))
            .toList());
  }

  private static double[] diagonal(NamedArrays arrays, int bit, Shape shape) {
    byte[] bits = arrays.bytes(SIGN_BITS);
    double size = 1 / Math.sqrt(shape.dimension());
    double[] diagonal = new double[bits.length];
    Arrays.setAll(diagonal, i -> (bits[i] & bit) == 0 ? size : -size);
    return diagonal;
  }
}
