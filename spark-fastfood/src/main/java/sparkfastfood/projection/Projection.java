package sparkfastfood.projection;

import java.util.function.Supplier;
import org.apache.commons.math3.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.Lanes;
import sparkfastfood.numeric.Loops;
import sparkfastfood.numeric.NamedArrays;

/** A family of random directions, and a way to project a row on them. */
public interface Projection {
  /** The widest input, unless a projection says otherwise. */
  int MAX_INPUT_WIDTH = 1 << 22;

  /** How the directions are distributed, which decides the kernels that they can serve. */
  enum Law {
    /** Unit vectors, each exactly uniform on the sphere. */
    UNIFORM,
    /** Unit vectors that approach uniformity as the dimension grows. */
    NEARLY_UNIFORM,
    /** Unit vectors of a fixed pattern. */
    PATTERNED,
    /** Gaussian vectors, of mean squared length 1. */
    GAUSSIAN
  }

  Law law();

  default int maxInputWidth() {
    return MAX_INPUT_WIDTH;
  }

  /** Draws the directions, the same for one generator on any JDK and CPU. */
  NamedArrays draw(Shape shape, RandomGenerator random);

  /** Prepares drawn directions for use. Each thread takes a projector of its own. */
  <A> Supplier<Projector<A>> open(Shape shape, NamedArrays arrays, Loops<A> loops);

  /** The same for batches, or null where they would be no faster than single rows. */
  default <A> @Nullable Supplier<LaneProjector<A>> openLanes(
      Shape shape, NamedArrays arrays, Loops<A> loops, Lanes<A> lanes) {
    return null;
  }
}
