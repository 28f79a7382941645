package sparkfastfood.learn;

import java.util.List;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.solver.Curvature;
import sparkfastfood.solver.problem.Example;
import sparkfastfood.solver.problem.TrainingData;

/**
 * The rows whose covariance preconditions a fit.
 *
 * @param seen the size of a random sample that would miss as many directions
 */
record PreconditionerRows(List<Example> examples, int seen) {
  /** A random sample of one row in this many costs a few passes, and saves dozens. */
  private static final int RANDOM_SHARE = 8;

  /** One row in this many does as well, if it is picked by leverage from a larger pool. */
  private static final int PICKED_SHARE = 32;

  private static final int POOL_SHARE = 4;

  /** Picking pays only where it drops most of the pool. */
  private static final int LEAST_THINNING = 3;

  static PreconditionerRows of(TrainingData data, MapSettings settings) {
    if (settings.width() > Curvature.MAX_ORDER) {
      return whole(
          Landmarks.of(
              data.sample(), Curvature.MAX_ORDER, data.draw(settings.withWidth(Landmarks.WIDTH))));
    }
    long rows = data.summary().rows();
    long least = Math.max(Curvature.MAX_ORDER, 3L * settings.width());
    long picked = Math.max(least, rows / PICKED_SHARE);
    List<Example> pool = data.sample(rows / POOL_SHARE);
    if (settings.kernel().isRadial()
        && settings.width() > 2 * Leverage.WIDTH
        && pool.size() >= LEAST_THINNING * picked) {
      return new PreconditionerRows(
          Leverage.thin(pool, (int) picked, data.draw(settings.withWidth(Leverage.WIDTH))),
          pool.size());
    }
    return whole(data.sample(Math.max(least, rows / RANDOM_SHARE)));
  }

  private static PreconditionerRows whole(List<Example> examples) {
    return new PreconditionerRows(examples, examples.size());
  }
}
