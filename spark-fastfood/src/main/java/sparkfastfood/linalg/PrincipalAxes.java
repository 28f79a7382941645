package sparkfastfood.linalg;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import sparkfastfood.numeric.Loops;
import sparkfastfood.numeric.Simd;

/** Finds the directions in which rows vary most, by subspace iteration. */
public final class PrincipalAxes {
  private static final int SPARE_AXES = 16;
  private static final int ITERATIONS = 4;

  /** An axis with a smaller share of the variance is dropped. */
  private static final double NEGLIGIBLE = 1e-7;

  private static final Products<double[]> PRODUCTS = new Products<>(Simd.doubles(), true);

  private PrincipalAxes() {}

  /**
   * At least one and at most the given number of unit vectors, the weightiest first. The rows are
   * taken to be centred.
   */
  public static float[][] of(float[][] rows, int maxAxes) {
    int width = rows[0].length;
    double[][] covariance = new double[width][width];
    new Products<>(Simd.floats(), true)
        .add(
            1,
            View.transposeOf(rows),
            View.transposeOf(rows),
            View.of(covariance),
            width,
            width,
            rows.length);
    double trace = Matrices.trace(covariance);
    Random random = new Random(1);
    double[][] basis =
        Stream.generate(() -> random.doubles(width, -1, 1).toArray())
            .limit(Math.min(width, maxAxes + SPARE_AXES))
            .toArray(double[][]::new);
    for (int i = 0; i < ITERATIONS; i++) {
      orthonormalise(basis);
      double[][] next =
          PRODUCTS.times(View.of(basis), View.of(covariance), basis.length, width, width);
      for (int j = 0; j < basis.length; j++) {
        // A little of the old basis keeps it whole where the rows span fewer dimensions.
        Simd.doubles().addScaled(basis[j], trace > 0 ? 1e-9 * trace : 1, next[j], width);
      }
      basis = next;
    }
    orthonormalise(basis);
    int count = basis.length;
    double[][] small =
        PRODUCTS.times(
            View.of(basis),
            View.of(PRODUCTS.times(View.of(basis), View.of(covariance), count, width, width)),
            count,
            count,
            width);
    for (int i = 0; i < count; i++) {
      for (int j = 0; j < i; j++) {
        small[j][i] = small[i][j];
      }
    }
    EigenDecomposition eigen = new EigenDecomposition(MatrixUtils.createRealMatrix(small));
    int kept = 1;
    while (kept < Math.min(maxAxes, count) && eigen.getRealEigenvalue(kept) > NEGLIGIBLE * trace) {
      kept++;
    }
    return Stream.of(
            PRODUCTS.times(
                View.of(eigen.getVT().getData()), View.transposeOf(basis), kept, width, count))
        .map(PrincipalAxes::withLargestPositive)
        .toArray(float[][]::new);
  }

  /** An axis's sign is arbitrary, and rounding must not decide it. */
  private static float[] withLargestPositive(double[] axis) {
    double sign =
        Arrays.stream(axis).max().orElse(0) + Arrays.stream(axis).min().orElse(0) < 0 ? -1 : 1;
    float[] signed = new float[axis.length];
    Simd.floats().narrow(axis, 0, sign, signed, 0, axis.length);
    return signed;
  }

  private static void orthonormalise(double[][] vectors) {
    Loops<double[]> loops = Simd.doubles();
    for (int i = 0; i < vectors.length; i++) {
      double[] vector = vectors[i];
      // Twice, since once leaves the rounding errors of a vector that nearly lay in the others'
      // span.
      for (int j = 0; j < 2 * i; j++) {
        loops.addScaled(
            vectors[j % i],
            -loops.dot(vectors[j % i], 0, vector, vector.length),
            vector,
            vector.length);
      }
      loops.narrow(
          vector,
          0,
          1 / Math.sqrt(loops.dot(vector, 0, vector, vector.length)),
          vector,
          0,
          vector.length);
    }
  }
}
