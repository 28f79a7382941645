package sparkfastfood.benchmarks.baseline;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.interpolation.SplineInterpolator;

/** A kernel with a length scale σ, computed for whole matrices of rows. */
@FunctionalInterface
public interface ExactKernel {
  /** From x·y and ‖x - y‖², both over σ². */
  double value(double dot, double squaredDistance);

  static ExactKernel rbf() {
    return (dot, squaredDistance) -> Math.exp(-squaredDistance / 2);
  }

  /** (γ x·y + 1)^degree, for γ = 1/(degree σ²). */
  static ExactKernel polynomial(int degree) {
    return (dot, squaredDistance) -> Math.pow(dot / degree + 1, degree);
  }

  /** A costly radial kernel that vanishes by r = 16, as a cubic spline good to about 1e-13. */
  static ExactKernel tabulated(DoubleUnaryOperator valueAt) {
    double reach = 16;
    // The knots start below 0, since a natural spline is poor at its ends.
    double[] knots =
        IntStream.rangeClosed(-64, 1 << 14).mapToDouble(i -> reach * i / (1 << 14)).toArray();
    UnivariateFunction spline =
        new SplineInterpolator()
            .interpolate(
                knots, Arrays.stream(knots).map(r -> valueAt.applyAsDouble(Math.abs(r))).toArray());
    return (dot, squaredDistance) ->
        squaredDistance < reach * reach ? spline.value(Math.sqrt(squaredDistance)) : 0;
  }

  /** The values between each column of one matrix and each of another. */
  default Matrix between(Matrix left, Matrix right, double sigma) {
    Matrix kernel = left.transposeTimes(right);
    double[] leftSquares = squaredNorms(left);
    double[] rightSquares = squaredNorms(right);
    double[] values = kernel.values();
    double scale = 1 / (sigma * sigma);
    IntStream.range(0, rightSquares.length)
        .parallel()
        .forEach(
            j -> {
              for (int i = 0; i < leftSquares.length; i++) {
                int at = j * leftSquares.length + i;
                double squared = Math.max(0, leftSquares[i] + rightSquares[j] - 2 * values[at]);
                values[at] = value(scale * values[at], scale * squared);
              }
            });
    return kernel;
  }

  private static double[] squaredNorms(Matrix matrix) {
    return IntStream.range(0, matrix.columns())
        .mapToDouble(j -> Arrays.stream(matrix.column(j)).map(x -> x * x).sum())
        .toArray();
  }
}
