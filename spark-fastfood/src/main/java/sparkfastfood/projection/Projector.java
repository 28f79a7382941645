package sparkfastfood.projection;

import org.jspecify.annotations.Nullable;

/**
 * Projects one row at a time, a tile at a time so that the work stays in cache. Not thread-safe.
 */
public interface Projector<A> {
  /** How many directions a tile holds. */
  int tile();

  /**
   * Takes {@code scale * (row - centre)} as the row to project.
   *
   * @param indices the positions of the values, or null for a dense row
   */
  void load(int @Nullable [] indices, double[] values, double @Nullable [] centre, double scale);

  /**
   * The projections on one tile of directions, valid until the next call. A row's tiles are asked
   * for in order.
   *
   * @param at the first direction, a multiple of {@link #tile}
   */
  A project(int at);
}
