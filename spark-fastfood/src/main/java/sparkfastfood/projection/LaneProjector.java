package sparkfastfood.projection;

/** Projects a batch with one row in each lane, a tile of directions at a time. Not thread-safe. */
public interface LaneProjector<A> {
  /** How many directions a tile holds. */
  int tile();

  /**
   * The projections on one tile, valid until the next call. A batch's tiles are asked for in order.
   *
   * @param rows the batch, padded with zeros to D
   * @param at the first direction, a multiple of {@link #tile}
   */
  A project(A rows, int at);
}
