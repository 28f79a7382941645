package sparkfastfood.kernel;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import sparkfastfood.linalg.Cholesky;
import sparkfastfood.linalg.Matrices;
import sparkfastfood.linalg.Products;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Loops;

/** Factors the kernel matrix of a map's landmarks. */
public final class LandmarkGram {
  private LandmarkGram() {}

  /**
   * A smaller shift of the diagonal would be lost in the rounding errors of the kernel's values.
   */
  public static double leastShift(Loops<?> loops) {
    return Math.max(1e-8, 500 * loops.epsilon());
  }

  /**
   * L with L Lᵀ = K + diag(shifts). Only one triangle is ever held, so where rounding leaves it
   * short of positive definite, it is computed again with larger shifts.
   */
  public static <A> Cholesky<A> factor(FeatureMap<A> map, IntToDoubleFunction shifts) {
    Loops<A> loops = map.loops();
    List<InputRow> rows = map.landmarks();
    A[] lower = Matrices.lowerTriangle(loops, rows.size());
    for (double least = leastShift(loops); least < rows.size() + 1; least *= 10) {
      Matrices.inRuns(
          rows.size(),
          (from, to) -> map.writeRows(rows.subList(from, to), Arrays.copyOfRange(lower, from, to)));
      for (int i = 0; i < lower.length; i++) {
        loops.set(lower[i], i, 1 + Math.max(least, Math.min(1e12, shifts.applyAsDouble(i))));
      }
      Cholesky<A> factor = Cholesky.inPlace(new Products<>(loops, true), lower);
      if (factor != null) {
        return factor;
      }
    }
    throw new IllegalArgumentException(
        "The kernel's matrix overflowed. Scale the inputs, or use precision double.");
  }

  /** From a row's kernel values to Nyström's features, whose products estimate the kernel. */
  static <A> UnaryOperator<double[]> whitening(FeatureMap<A> map) {
    Cholesky<A> factor = factor(map, i -> 0);
    return values -> {
      A[] vectors = map.loops().allocate(1, values.length);
      map.loops().narrow(values, 0, 1, vectors[0], 0, values.length);
      factor.forward(vectors);
      map.loops().widen(vectors[0], 0, values, 0, values.length);
      return values;
    };
  }
}
