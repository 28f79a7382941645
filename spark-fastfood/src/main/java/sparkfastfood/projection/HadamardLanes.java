package sparkfastfood.projection;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.Lanes;
import sparkfastfood.numeric.Loops;
import sparkfastfood.numeric.Simd;

/**
 * Projects a batch through a chain of steps, each a permutation, a diagonal and a Hadamard
 * transform.
 */
final class HadamardLanes<A> implements LaneProjector<A> {
  /** Two tiles of this many vectors leave room in the first-level cache. */
  private static final int MIN_TILE = 128;

  /** With longer blocks the batch outgrows the second-level cache, and single rows are faster. */
  private static final int MAX_BLOCK_BYTES = 1 << 18;

  /**
   * One link of the chain.
   *
   * @param order each value's source within its block, or null to leave them in place
   * @param shared whether every block takes the first one's result
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Round(int @Nullable [] order, double[] diagonal, boolean shared) {}

  private final Shape shape;
  private final Lanes<A> lanes;
  private final List<Round> steps;
  private final List<int[]> sources;
  private final List<A> diagonals;
  private final A[] results;

  private HadamardLanes(
      Shape shape,
      Loops<A> loops,
      Lanes<A> lanes,
      List<Round> steps,
      List<int[]> sources,
      List<A> diagonals) {
    this.shape = shape;
    this.lanes = lanes;
    this.steps = steps;
    this.sources = sources;
    this.diagonals = diagonals;
    this.results = loops.allocate(steps.size(), tile(shape) * lanes.count());
  }

  static <A> @Nullable Supplier<LaneProjector<A>> open(
      Shape shape, Loops<A> loops, Lanes<A> lanes, List<Round> steps) {
    if (shape.dimension() > MAX_BLOCK_BYTES / Simd.vectorBytes()) {
      return null;
    }
    List<int[]> sources = new ArrayList<>();
    boolean oneBlock = true;
    for (Round step : steps) {
      int blockStart = oneBlock ? 0 : (tile(shape) - 1) & -shape.dimension();
      int[] order = step.order();
      sources.add(
          IntStream.range(0, step.diagonal().length)
              .map(
                  i ->
                      ((order == null ? i % shape.dimension() : order[i]) + (i & blockStart))
                          * lanes.count())
              .toArray());
      oneBlock = step.shared();
    }
    List<A> diagonals = steps.stream().map(step -> loops.convert(step.diagonal())).toList();
    return () -> new HadamardLanes<>(shape, loops, lanes, steps, sources, diagonals);
  }

  private static int tile(Shape shape) {
    return Math.max(MIN_TILE, shape.dimension());
  }

  @Override
  public int tile() {
    return tile(shape);
  }

  @Override
  public A project(A rows, int at) {
    int block = shape.dimension();
    A in = rows;
    for (int s = 0; s < results.length; s++) {
      boolean shared = steps.get(s).shared();
      if (!shared || at == 0) {
        int length = shared ? block : Math.min(tile(), shape.paddedCount() - at);
        lanes.hadamard(in, sources.get(s), diagonals.get(s), at, results[s], length, block);
      }
      in = results[s];
    }
    return in;
  }
}
