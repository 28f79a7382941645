package sparkfastfood.solver;

import java.util.List;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.solver.problem.Example;

/** Picks the form of a {@link Curvature}. */
public final class Curvatures {
  private Curvatures() {}

  /** From examples in this JVM, by whichever of the two forms is smaller. */
  public static Curvature of(FeatureMap<?> map, List<Example> examples, boolean fitIntercept) {
    double[] centre = CentredFeatures.centre(map, examples, fitIntercept);
    return examples.size() < map.width()
        ? new RowGram<>(map, examples, centre)
        : Covariance.of(map, examples, centre);
  }
}
