package sparkfastfood.solver;

import java.util.Arrays;
import java.util.stream.Stream;
import sparkfastfood.linalg.Matrices;
import sparkfastfood.numeric.Simd;

/**
 * Minimises the squared loss. Each output has its own steps, and they share every pass. Where the
 * preconditioner saw all the rows, the first step is the direct solve and the next refines it.
 */
final class ConjugateGradients {
  private ConjugateGradients() {}

  static double[][] minimise(
      Smooth objective, Preconditioner preconditioner, double[][] from, Progress progress) {
    double[][] point = Matrices.copy(from);
    Smooth.ValueAndGradient start = objective.at(point);
    progress.countPass();
    double value = start.value();
    double[][] gradient = preconditioner.whitenGradient(start.gradient());
    double[][] uphill = Matrices.copy(gradient);
    double[] squares = Stream.of(gradient).mapToDouble(row -> dot(row, row)).toArray();
    progress.record(value, Arrays.stream(squares).sum() / 2);
    while (!progress.isFinished()) {
      double[][] direction = preconditioner.toPoint(uphill);
      double[][] change = preconditioner.whitenGradient(objective.hessianTimes(direction));
      progress.countPass();
      for (int k = 0; k < point.length; k++) {
        double curvature = dot(uphill[k], change[k]);
        if (!(curvature > 0 && squares[k] > 0)) {
          squares[k] = 0;
          continue;
        }
        double step = squares[k] / curvature;
        value -= step * squares[k] / 2;
        Simd.doubles().addScaled(direction[k], -step, point[k], point[k].length);
        Simd.doubles().addScaled(change[k], -step, gradient[k], point[k].length);
        double next = dot(gradient[k], gradient[k]);
        for (int j = 0; j < point[k].length; j++) {
          uphill[k][j] = gradient[k][j] + next / squares[k] * uphill[k][j];
        }
        squares[k] = next;
      }
      progress.record(Math.max(0, value), Arrays.stream(squares).sum() / 2);
    }
    return point;
  }

  private static double dot(double[] x, double[] y) {
    return Simd.doubles().dot(x, 0, y, x.length);
  }
}
