package sparkfastfood.solver;

import java.util.List;
import java.util.stream.Stream;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.linalg.Matrices;
import sparkfastfood.numeric.Simd;

/**
 * Σ wᵢ loss(f(xᵢ), yᵢ) / Σ wᵢ + λ‖β‖²/2, with the intercept unpenalised. A point has one row for
 * each output: its weights, then its intercept.
 */
public final class Objective {
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Evaluation(double value, double[][] gradient) {}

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

  public static Objective over(List<Example> examples, FeatureMap<?> map, Task task, double ridge) {
    return new Objective(
        TrainingRows.of(examples), Example.totalWeight(examples), map, task, ridge);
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
        curvature, ridge / typicalCurvature() + unseenVariance, task.fitIntercept());
  }

  /** Finds the minimum from the given point, which stays as it is. */
  public double[][] minimise(Preconditioner preconditioner, double[][] start, Progress progress) {
    return task.loss() == Loss.SQUARED
        ? ConjugateGradients.minimise(this, preconditioner, start, progress)
        : QuasiNewton.minimise(this, preconditioner, start, progress);
  }

  public double typicalCurvature() {
    return task.loss().typicalCurvature();
  }

  public double[][] origin() {
    return new double[task.outputs()][map.width() + 1];
  }

  /** Takes one pass. */
  public Evaluation at(double[][] point) {
    return evaluate(point, false);
  }

  /** For the squared loss. Takes one pass. */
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

  private Evaluation evaluate(double[][] point, boolean zeroTargets) {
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
    return new Evaluation(value, gradient);
  }
}
