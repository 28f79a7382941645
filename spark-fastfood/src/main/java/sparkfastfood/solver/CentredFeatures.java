package sparkfastfood.solver;

import java.util.Arrays;
import java.util.List;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.model.Loss;
import sparkfastfood.model.Task;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.solver.problem.Pass;
import sparkfastfood.solver.problem.TrainingRows;

/** Makes the matrix Ψ of rows √share (φ(x) - centre), whose square ΨᵀΨ is the covariance. */
final class CentredFeatures {
  private CentredFeatures() {}

  /** The rows' weighted mean features, or zeros where no intercept takes the mean out. */
  static double[] centre(FeatureMap<?> map, List<Instance> instances, boolean fitIntercept) {
    if (!fitIntercept) {
      return new double[map.width()];
    }
    // The squared loss's gradient at a constant 1 is the mean.
    double[] constant = new double[map.width() + 1];
    constant[map.width()] = 1;
    Pass mean =
        new GradientPass(
            new Task(Loss.SQUARED, new int[0], 0, 1, true),
            1 / Instance.totalWeight(instances),
            true);
    return Arrays.copyOf(TrainingRows.of(instances).sum(map, mean, constant), map.width());
  }

  /** Writes Ψ's transpose, and returns each row's √share. */
  static <A> A write(
      FeatureMap<A> map,
      List<Instance> instances,
      double[] centre,
      double weightScale,
      A[] out,
      boolean parallel) {
    map.writeColumns(Instance.rows(instances), out, parallel);
    A roots =
        map.loops()
            .convert(
                instances.stream()
                    .mapToDouble(instance -> Math.sqrt(instance.weight() * weightScale))
                    .toArray());
    for (int j = 0; j < map.width(); j++) {
      map.loops().centreAndScale(out[j], centre[j], roots, instances.size());
    }
    return roots;
  }
}
