package sparkfastfood.solver;

import java.util.List;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.solver.problem.Instance;

/** Picks the form of a {@link Curvature}. */
public final class Curvatures {
  private Curvatures() {}

  /**
   * Estimates it from rows in this JVM, as a covariance or as a Gram matrix, whichever is smaller.
   */
  public static Curvature of(FeatureMap<?> map, List<Instance> instances, boolean fitIntercept) {
    double[] centre = CentredFeatures.centre(map, instances, fitIntercept);
    return instances.size() < map.width()
        ? new RowGram<>(map, instances, centre)
        : Covariance.of(map, instances, centre);
  }
}
