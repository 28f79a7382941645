package sparkfastfood.solver;

import java.util.List;
import org.jspecify.annotations.Nullable;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.linalg.Cholesky;
import sparkfastfood.linalg.Matrices;
import sparkfastfood.linalg.Products;
import sparkfastfood.linalg.View;
import sparkfastfood.numeric.Loops;
import sparkfastfood.numeric.Simd;
import sparkfastfood.solver.problem.Instance;

/**
 * The covariance ΨᵀΨ of fewer rows than components, held as ΨΨᵀ. With L Lᵀ = ΨΨᵀ + μI, the square
 * root form of Woodbury's identity gives the inverse root (I - Ψᵀ L⁻ᵀ (L + √μ I)⁻¹ Ψ) / √μ.
 */
final class RowGram<A> implements Curvature {

  /** The most features in a panel. Beyond it Ψ is never whole, and its rows are recomputed. */
  private static final int PANEL_SIZE = 1 << 24;

  private final FeatureMap<A> map;
  private final List<Instance> instances;
  private final double[] centre;
  private final double weightScale;
  private final int panelRows;
  private final double[][] lower;
  private final A @Nullable [] whole;
  private final RecomputedRows<A> recomputed;

  RowGram(FeatureMap<A> map, List<Instance> instances, double[] centre) {
    this.map = map;
    this.instances = instances;
    this.centre = centre;
    this.weightScale = 1 / Instance.totalWeight(instances);
    this.recomputed = new RecomputedRows<>(map, instances, centre, weightScale);
    this.panelRows = Math.min(instances.size(), Math.max(1, PANEL_SIZE / map.width()));
    this.lower = Matrices.lowerTriangle(instances.size());
    Products<A> products = new Products<>(map.loops(), true);
    A[] left = newPanel();
    A[] right = panelRows < instances.size() ? newPanel() : left;
    for (int top = 0; top < instances.size(); top += panelRows) {
      int rows = fill(left, top);
      for (int start = 0; start <= top; start += panelRows) {
        int columns = start == top ? rows : fill(right, start);
        products.add(
            1,
            View.transposeOf(left),
            View.transposeOf(start == top ? left : right),
            View.of(lower).from(top, start),
            rows,
            columns,
            map.width());
      }
    }
    this.whole = panelRows == instances.size() ? left : null;
  }

  private A[] newPanel() {
    return map.loops().allocate(map.width(), Loops.padded(panelRows));
  }

  /** Writes the transpose of Ψ's rows from the given one on, and returns how many there are. */
  private int fill(A[] panel, int first) {
    List<Instance> part = instances.subList(first, Math.min(instances.size(), first + panelRows));
    CentredFeatures.write(map, part, centre, weightScale, panel, true);
    return part.size();
  }

  /** Ψ x for each vector x. */
  private double[][] project(double[][] vectors) {
    if (whole == null) {
      return recomputed.times(vectors);
    }
    double[][] dots = new double[vectors.length][instances.size()];
    double[] values = new double[instances.size()];
    for (int j = 0; j < whole.length; j++) {
      // In double, because with a tiny μ Woodbury's subtraction magnifies any rounding error.
      map.loops().widen(whole[j], 0, values, 0, values.length);
      for (int k = 0; k < vectors.length; k++) {
        Simd.doubles().addTo(values, 0, vectors[k][j], dots[k], 0, values.length);
      }
    }
    return dots;
  }

  /** Replaces each vector x with (x - Ψᵀ u) / root. */
  private void subtract(double[][] coefficients, double root, double[][] vectors) {
    if (whole == null) {
      recomputed.subtractTransposeTimes(coefficients, vectors);
    }
    double[] values = new double[instances.size()];
    for (int j = 0; whole != null && j < whole.length; j++) {
      map.loops().widen(whole[j], 0, values, 0, values.length);
      for (int k = 0; k < vectors.length; k++) {
        vectors[k][j] -= Simd.doubles().dot(coefficients[k], 0, values, values.length);
      }
    }
    for (double[] vector : vectors) {
      Simd.doubles().narrow(vector, 0, 1 / root, vector, 0, map.width());
    }
  }

  @Override
  public double[] centre() {
    return centre;
  }

  @Override
  public double trace() {
    return Matrices.trace(lower);
  }

  @Override
  public InverseRoot inverseRoot(double shift) {
    Cholesky<double[]> factor = Curvature.factor(lower, map, shift);
    double root = Math.sqrt(factor.shift());
    return new InverseRoot() {
      @Override
      public void times(double[][] vectors) {
        apply(root, 0, vectors);
      }

      @Override
      public void transposeTimes(double[][] vectors) {
        apply(0, root, vectors);
      }

      private void apply(double firstExtra, double secondExtra, double[][] vectors) {
        double[][] coefficients = project(vectors);
        factor.solve(firstExtra, coefficients);
        factor.solveTransposed(secondExtra, coefficients);
        subtract(coefficients, root, vectors);
      }
    };
  }
}
