package sparkfastfood.projection;

import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.random.RandomGenerator;
import sparkfastfood.numeric.Lanes;
import sparkfastfood.numeric.Loops;
import sparkfastfood.numeric.NamedArrays;
import sparkfastfood.numeric.ParamException;
import sparkfastfood.numeric.Simd;

/** Random Kitchen Sinks: a stored matrix of independent Gaussian rows. */
public final class DenseProjection implements Projection {
  /** 512 MiB to broadcast, and up to three times that on each executor. */
  public static final long MAX_ENTRIES = 1L << 27;

  private static final int LANE_TILE = 128;
  private static final String LENGTHS = "rowLengths";

  @Override
  public Law law() {
    return Law.UNIFORM;
  }

  /** Returns the matrix's entries, and refuses too many. */
  public static long requireSize(Shape shape) {
    int width = shape.inputWidth();
    long entries = (long) shape.count() * width;
    if (entries > MAX_ENTRIES) {
      throw new ParamException(
          "Projection dense needs a matrix of %d by %d, too large to broadcast: the limit is %d entries. Use projection fastfood, or hashed for wide sparse rows, or lower numComponents."
              .formatted(shape.count(), width, MAX_ENTRIES),
          "numComponents");
    }
    return entries;
  }

  @Override
  public NamedArrays draw(Shape shape, RandomGenerator random) {
    int width = shape.inputWidth();
    long entries = requireSize(shape);
    float[] matrix = Gaussians.draw((int) entries, random);
    // The padded coordinates meet only zeros, so all that is kept of them is their length.
    int padding = shape.dimension() - width;
    DoubleSupplier paddingSquared =
        padding == 0 ? () -> 0 : new GammaDistribution(random, padding / 2.0, 2)::sample;
    double[] lengths = new double[shape.count()];
    for (int i = 0; i < lengths.length; i++) {
      lengths[i] =
          Math.sqrt(
              Gaussians.sumOfSquares(matrix, i * width, width) + paddingSquared.getAsDouble());
    }
    return new NamedArrays().put(Gaussians.NAME, matrix).put(LENGTHS, lengths);
  }

  @Override
  public <A> Supplier<Projector<A>> open(Shape shape, NamedArrays arrays, Loops<A> loops) {
    int width = shape.inputWidth();
    A matrix = unitRows(arrays, width, loops);
    return () ->
        new PaddedProjector<A>(shape, loops) {
          private final double[] dots = new double[shape.tile()];
          private final A projections = loops.allocate(shape.tile());

          @Override
          public A project(int at) {
            int length = Math.min(dots.length, shape.count() - at);
            for (int i = 0; i < length; i++) {
              dots[i] = loops.dot(matrix, (at + i) * width, input, width);
            }
            loops.narrow(dots, 0, 1, projections, 0, length);
            return projections;
          }
        };
  }

  @Override
  public <A> Supplier<LaneProjector<A>> openLanes(
      Shape shape, NamedArrays arrays, Loops<A> loops, Lanes<A> lanes) {
    A matrix = unitRows(arrays, shape.inputWidth(), loops);
    return () ->
        new LaneProjector<A>() {
          private final A projections = loops.allocate(LANE_TILE * lanes.count());

          @Override
          public int tile() {
            return LANE_TILE;
          }

          @Override
          public A project(A rows, int at) {
            lanes.multiply(
                matrix,
                at,
                Math.min(LANE_TILE, shape.count() - at),
                shape.inputWidth(),
                rows,
                projections);
            return projections;
          }
        };
  }

  private static <A> A unitRows(NamedArrays arrays, int width, Loops<A> loops) {
    float[] gaussians = arrays.floats(Gaussians.NAME);
    double[] lengths = arrays.doubles(LENGTHS);
    A matrix = loops.allocate(gaussians.length);
    double[] row = new double[width];
    for (int i = 0; i < lengths.length; i++) {
      Simd.floats().widen(gaussians, i * width, row, 0, width);
      loops.narrow(row, 0, 1 / lengths[i], matrix, i * width, width);
    }
    return matrix;
  }
}
