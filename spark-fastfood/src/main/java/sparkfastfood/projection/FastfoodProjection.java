package sparkfastfood.projection;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.math3.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.Lanes;
import sparkfastfood.numeric.Loops;
import sparkfastfood.numeric.NamedArrays;

/** The paper's projection: independent blocks H G Π H B / (‖G‖ √D). */
final class FastfoodProjection implements Projection {
  @Override
  public Law law() {
    return Law.UNIFORM;
  }

  @Override
  public NamedArrays draw(Shape shape, RandomGenerator random) {
    return SignedPermutations.draw(shape, random)
        .put(Gaussians.NAME, Gaussians.draw(shape.paddedCount(), random));
  }

  @Override
  public <A> Supplier<Projector<A>> open(Shape shape, NamedArrays arrays, Loops<A> loops) {
    A signs = loops.convert(SignedPermutations.signs(arrays));
    int[] order = SignedPermutations.order(arrays, shape, shape.tile());
    A gaussians = loops.convert(normalised(arrays.floats(Gaussians.NAME), shape.dimension()));
    return () ->
        new PaddedProjector<A>(shape, loops) {
          private final A mixed = loops.allocate(shape.tile());
          private final A projections = loops.allocate(shape.tile());

          @Override
          public A project(int at) {
            int length = lengthAt(at);
            loops.hadamard(input, signs, at, mixed, length, shape.dimension());
            loops.permute(mixed, order, at, projections, length);
            loops.hadamard(projections, gaussians, at, projections, length, shape.dimension());
            return projections;
          }
        };
  }

  @Override
  public <A> @Nullable Supplier<LaneProjector<A>> openLanes(
      Shape shape, NamedArrays arrays, Loops<A> loops, Lanes<A> lanes) {
    return openLanes(shape, arrays, loops, lanes, false);
  }

  static <A> @Nullable Supplier<LaneProjector<A>> openLanes(
      Shape shape, NamedArrays arrays, Loops<A> loops, Lanes<A> lanes, boolean shared) {
    int[] drawn = SignedPermutations.order(arrays, shape, shape.dimension());
    int[] order =
        IntStream.range(0, shape.paddedCount()).map(i -> drawn[i % drawn.length]).toArray();
    return HadamardLanes.open(
        shape,
        loops,
        lanes,
        List.of(
            new HadamardLanes.Round(null, SignedPermutations.signs(arrays), shared),
            new HadamardLanes.Round(
                order, normalised(arrays.floats(Gaussians.NAME), shape.dimension()), false)));
  }

  /** G / (‖G‖ √D), which spares each row a pass. The paper misprints the power of ‖G‖ as -1/2. */
  static double[] normalised(float[] gaussians, int dimension) {
    double[] scaled = new double[gaussians.length];
    for (int block = 0; block < scaled.length; block += dimension) {
      double length = Math.sqrt(Gaussians.sumOfSquares(gaussians, block, dimension) * dimension);
      for (int i = block; i < block + dimension; i++) {
        scaled[i] = gaussians[i] / length;
      }
    }
    return scaled;
  }
}
