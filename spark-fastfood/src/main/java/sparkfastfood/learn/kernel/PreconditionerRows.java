package sparkfastfood.learn.kernel;

import java.util.List;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.solver.Curvature;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.solver.problem.TrainingData;

/**
 * The rows whose covariance preconditions a fit.
 *
 * @param seen the size of a random sample that would miss as many directions
 */
record PreconditionerRows(List<Instance> instances, int seen) {
  /** A random sample of one row in this many costs a few passes, and saves dozens. */
  private static final int RANDOM_SHARE = 8;

  /** One row in this many does as well, if it is picked by leverage from the whole sample. */
  private static final int PICKED_SHARE = 32;

  /** Picking repays its cost from this many rows of the data to each one picked. */
  private static final int WORTH_PICKING = 12;

  /** It must also drop most of the sample. */
  private static final int LEAST_THINNING = 3;

  static PreconditionerRows of(TrainingData data, MapSettings settings) {
    if (settings.width() > Curvature.MAX_ORDER) {
      return whole(
          RepresentativeRows.of(
              data.sample(),
              Curvature.MAX_ORDER,
              data.draw(settings.withWidth(RepresentativeRows.WIDTH))));
    }
    long rows = data.summary().rows();
    long picked =
        Math.max(Math.max(Curvature.MAX_ORDER, 2L * settings.width()), rows / PICKED_SHARE);
    List<Instance> pool = data.sample();
    if (settings.kernel().isRadial()
        && settings.width() > 2 * Leverage.WIDTH
        && rows >= WORTH_PICKING * picked
        && pool.size() >= LEAST_THINNING * picked) {
      return new PreconditionerRows(
          Leverage.thin(pool, (int) picked, data.draw(settings.withWidth(Leverage.WIDTH))),
          pool.size());
    }
    long least = Math.max(Curvature.MAX_ORDER, 3L * settings.width());
    return whole(data.sample(Math.max(least, rows / RANDOM_SHARE)));
  }

  private static PreconditionerRows whole(List<Instance> instances) {
    return new PreconditionerRows(instances, instances.size());
  }
}
