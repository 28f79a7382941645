package sparkfastfood.projection;

import java.util.Arrays;
import java.util.function.Supplier;
import org.apache.commons.math3.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.Lanes;
import sparkfastfood.numeric.Loops;
import sparkfastfood.numeric.NamedArrays;

/**
 * Fastfood with one B and one Π for all the blocks, which halves the transforms. Whatever B and Π
 * are, a block's estimate is unbiased, so blocks with their own G are still uncorrelated and the
 * variance is the paper's.
 */
final class SharedProjection implements Projection {
  @Override
  public Law law() {
    return Law.UNIFORM;
  }

  @Override
  public NamedArrays draw(Shape shape, RandomGenerator random) {
    return SignedPermutations.draw(shape.dimension(), shape.dimension(), random)
        .put(Gaussians.NAME, Gaussians.draw(shape.paddedCount(), random));
  }

  @Override
  public <A> Supplier<Projector<A>> open(Shape shape, NamedArrays arrays, Loops<A> loops) {
    int block = shape.dimension();
    int step = Math.max(block, Loops.HADAMARD_STEP);
    A signs = loops.convert(Arrays.copyOf(SignedPermutations.signs(arrays), step));
    int[] order = SignedPermutations.order(arrays, shape, block);
    A gaussians =
        loops.convert(FastfoodProjection.normalised(arrays.floats(Gaussians.NAME), block));
    return () ->
        new PaddedProjector<A>(shape, loops) {
          private final A mixed = loops.allocate(shape.tile());
          private final A projections = loops.allocate(shape.tile());

          @Override
          public A project(int at) {
            if (at == 0) {
              loops.hadamard(input, signs, 0, projections, step, block);
              loops.permute(projections, order, 0, mixed, block);
              repeatBlock(mixed);
            }
            loops.hadamard(mixed, gaussians, at, projections, lengthAt(at), block);
            return projections;
          }
        };
  }

  @Override
  public <A> @Nullable Supplier<LaneProjector<A>> openLanes(
      Shape shape, NamedArrays arrays, Loops<A> loops, Lanes<A> lanes) {
    return FastfoodProjection.openLanes(shape, arrays, loops, lanes, true);
  }
}
