package sparkfastfood.solver;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.linalg.Matrices;
import sparkfastfood.model.Loss;
import sparkfastfood.model.Task;
import sparkfastfood.numeric.Simd;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.solver.problem.TrainingRows;

/**
 * Σ wᵢ loss(f(xᵢ), yᵢ) / Σ wᵢ + λ‖β‖²/2, with the intercept unpenalised. A point has one row for
 * each output: its weights, then its intercept.
 */
public final class Objective implements Smooth {
  private static final int STEPS_TO_REFRESH = 20;
  private static final double DIFFERENCE_STEP = 0.1;
  private static final double LEAST_HESSIAN = 1e-7;

  private final TrainingRows rows;
  private final double totalWeight;
  private final FeatureMap<?> map;
  private final Task task;
  private final double ridge;

  public Objective(
      TrainingRows rows, double totalWeight, FeatureMap<?> map, Task task, double ridge) {
    this.rows = rows;
    this.totalWeight = totalWeight;
    this.map = map;
    this.task = task;
    this.ridge = ridge;
  }

  public static Objective over(
      List<Instance> instances, FeatureMap<?> map, Task task, double ridge) {
    return new Objective(
        TrainingRows.of(instances), Instance.totalWeight(instances), map, task, ridge);
  }

  /**
   * Finds the minimum, starting from zero.
   *
   * @param unseenVariance added to the curvature, for the directions that its sample missed
   */
  public double[][] minimise(Curvature curvature, double unseenVariance, Progress progress) {
    return minimise(precondition(curvature, unseenVariance), origin(), progress);
  }

  public Preconditioner precondition(Curvature curvature, double unseenVariance) {
    return new Preconditioner(
        curvature,
        ridge / typicalCurvature() + unseenVariance,
        typicalCurvature(),
        task.fitIntercept());
  }

  /** Finds the minimum from the given point, which stays as it is. */
  public double[][] minimise(Preconditioner preconditioner, double[][] start, Progress progress) {
    return task.loss() == Loss.SQUARED
        ? ConjugateGradients.minimise(this, preconditioner, start, progress)
        : QuasiNewton.minimise(this, preconditioner, start, progress, Integer.MAX_VALUE);
  }

  /**
   * Finds the minimum, and builds a new preconditioner if progress is slow. Where classes are
   * separable or rare, only the few rows near the boundary give the loss its curvature, and the
   * covariance of all rows is then far from its Hessian.
   */
  public double[][] minimise(
      Preconditioner first, List<Instance> sample, double unseenVariance, Progress progress) {
    if (task.loss() == Loss.SQUARED) {
      return minimise(first, origin(), progress);
    }
    double[][] point = QuasiNewton.minimise(this, first, origin(), progress, STEPS_TO_REFRESH);
    while (!progress.isFinished()) {
      List<Instance> hessianWeighted = weighedByHessian(sample, point);
      double hessian = Instance.totalWeight(hessianWeighted) / Instance.totalWeight(sample);
      Preconditioner fresh =
          new Preconditioner(
              Curvatures.of(map, hessianWeighted, task.fitIntercept()),
              (ridge + unseenVariance * typicalCurvature()) / hessian,
              hessian,
              task.fitIntercept());
      point = QuasiNewton.minimise(this, fresh, point, progress, STEPS_TO_REFRESH);
    }
    return point;
  }

  /** Each row's weight times the loss's second derivative there, taken along its gradient. */
  private List<Instance> weighedByHessian(List<Instance> sample, double[][] point) {
    List<Instance> weighed = new ArrayList<>();
    BatchScorer<?> scorer = new BatchScorer<>(map, Matrices.flatten(point));
    double[] targets = new double[task.outputs()];
    for (Iterator<Instance> rest = sample.iterator(); rest.hasNext(); ) {
      int r = 0;
      for (Instance instance : scorer.next(rest)) {
        double[] moved = scorer.scores(r++).clone();
        double[] gradient = moved.clone();
        task.targets(instance.label(), targets);
        task.loss().differentiate(gradient, targets);
        double length = Math.max(1e-100, MathArrays.safeNorm(gradient));
        Simd.doubles().addScaled(gradient, DIFFERENCE_STEP / length, moved, moved.length);
        task.loss().differentiate(moved, targets);
        double hessian =
            (Simd.doubles().dot(moved, 0, gradient, gradient.length) / length - length)
                / DIFFERENCE_STEP;
        weighed.add(instance.weighing(instance.weight() * Math.max(LEAST_HESSIAN, hessian)));
      }
    }
    return weighed;
  }

  private double typicalCurvature() {
    return task.loss().typicalCurvature();
  }

  public double[][] origin() {
    return new double[task.outputs()][map.width() + 1];
  }

  @Override
  public ValueAndGradient at(double[][] point) {
    return evaluate(point, false);
  }

  @Override
  public double[][] hessianTimes(double[][] direction) {
    return evaluate(direction, true).gradient();
  }

  public static double penalty(double[][] point, double ridge) {
    return ridge
        / 2
        * Stream.of(point)
            .mapToDouble(row -> Simd.doubles().dot(row, 0, row, row.length - 1))
            .sum();
  }

  private ValueAndGradient evaluate(double[][] point, boolean zeroTargets) {
    int width = map.width();
    double[] sums =
        rows.sum(
            map, new GradientPass(task, 1 / totalWeight, zeroTargets), Matrices.flatten(point));
    double[][] gradient = Matrices.rows(sums, point.length, width + 1);
    double value = sums[sums.length - 1] + penalty(point, ridge);
    for (int k = 0; k < point.length; k++) {

      Simd.doubles().addScaled(point[k], ridge, gradient[k], width);
    }
    if (!Double.isFinite(value)) {
      throw new IllegalArgumentException(
          "The objective overflowed. Scale the inputs, or use precision double.");
    }
    return new ValueAndGradient(value, gradient);
  }
}
