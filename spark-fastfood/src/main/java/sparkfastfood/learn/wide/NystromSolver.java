package sparkfastfood.learn.wide;

import java.util.function.Consumer;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.kernel.LandmarkGram;
import sparkfastfood.linalg.Cholesky;
import sparkfastfood.linalg.Matrices;
import sparkfastfood.model.Task;
import sparkfastfood.solver.Curvature;
import sparkfastfood.solver.Objective;
import sparkfastfood.solver.Progress;
import sparkfastfood.solver.problem.TrainingRows;

/**
 * Fits weights on fewer landmarks than rows, under any loss, by passes over the rows.
 *
 * <p>With L Lᵀ the landmarks' kernel matrix, Nyström's features are L⁻¹ k(x). Tasks compute only
 * k(x); the driver applies L to the weights and to the gradient, once a pass. The landmarks are a
 * sample of the rows, so those features' covariance is about Lᵀ L / m, and L preconditions the
 * solve too (Rudi, Carratino and Rosasco, 2017).
 */
final class NystromSolver<A> {
  private final FeatureMap<A> map;
  private final Cholesky<A> factor;
  private final Task task;
  private final double ridge;
  private final double[] centre;

  NystromSolver(FeatureMap<A> map, Task task, double ridge) {
    // A shift near the penalty's own keeps the preconditioner right where K has tiny eigenvalues.
    double shift = ridge / task.loss().typicalCurvature() * map.width() / 2;
    this.map = map;
    this.task = task;
    this.ridge = ridge;
    this.factor = LandmarkGram.factor(map, i -> shift);
    this.centre = new double[map.width()];
    // Row i of L is landmark i's features, but for the shift.
    for (int i = 0; task.fitIntercept() && i < centre.length; i++) {
      map.loops().addTo(factor.lower()[i], 0, 1.0 / centre.length, centre, 0, i + 1);
    }
  }

  private void solve(double[][] vectors, double scale, Consumer<A[]> solver) {
    A[] narrow = map.loops().allocate(vectors.length, map.width());
    for (int k = 0; k < vectors.length; k++) {
      map.loops().narrow(vectors[k], 0, scale, narrow[k], 0, map.width());
    }
    solver.accept(narrow);
    for (int k = 0; k < vectors.length; k++) {
      map.loops().widen(narrow[k], 0, vectors[k], 0, map.width());
    }
  }

  double[][] origin() {
    return new double[task.outputs()][map.width() + 1];
  }

  /** From the weights of Nyström's features to those of the kernel's values. */
  double[][] toKernelWeights(double[][] point) {
    double[][] weights = Matrices.copy(point);
    solve(weights, 1, factor::backward);
    return weights;
  }

  /** Returns the weights of Nyström's features. */
  double[][] minimise(TrainingRows rows, double totalWeight, double[][] start, Progress progress) {
    int outputs = task.outputs();
    int stride = map.width() + 1;
    TrainingRows whitened =
        (same, pass, argument) -> {
          double[] sums =
              rows.sum(
                  map,
                  pass,
                  Matrices.flatten(toKernelWeights(Matrices.rows(argument, outputs, stride))));
          double[][] gradient = Matrices.rows(sums, outputs, stride);
          solve(gradient, 1, factor::forward);
          System.arraycopy(Matrices.flatten(gradient), 0, sums, 0, outputs * stride);
          return sums;
        };
    Objective objective = new Objective(whitened, totalWeight, map, task, ridge);
    return objective.minimise(objective.precondition(new LandmarkCovariance(), 0), start, progress);
  }

  private final class LandmarkCovariance implements Curvature, Curvature.InverseRoot {
    @Override
    public double[] centre() {
      return centre;
    }

    @Override
    public double trace() {
      return 1;
    }

    /** The factor already holds its shift. */
    @Override
    public InverseRoot inverseRoot(double shift) {
      return this;
    }

    @Override
    public void times(double[][] vectors) {
      solve(vectors, Math.sqrt(map.width()), factor::forward);
    }

    @Override
    public void transposeTimes(double[][] vectors) {
      solve(vectors, Math.sqrt(map.width()), factor::backward);
    }
  }
}
