package sparkfastfood.solver;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.linalg.Cholesky;
import sparkfastfood.linalg.FeatureBatch;
import sparkfastfood.linalg.Matrices;
import sparkfastfood.linalg.Matrices.Panel;
import sparkfastfood.numeric.Loops;
import sparkfastfood.numeric.Simd;

/**
 * The covariance ΨᵀΨ of fewer rows than components, held as ΨΨᵀ. With L Lᵀ = ΨΨᵀ + μI, the square
 * root form of Woodbury's identity gives the inverse root (I - Ψᵀ L⁻ᵀ (L + √μ I)⁻¹ Ψ) / √μ.
 */
final class RowGram<A> implements Curvature {
  /** The most features in a panel. Beyond it Ψ is never whole, and its rows are recomputed. */
  private static final int PANEL_SIZE = 1 << 24;

  private final FeatureMap<A> map;
  private final List<Example> examples;
  private final double[] centre;
  private final double weightScale;
  private final double[][] lower;
  private final A @Nullable [] whole;

  RowGram(FeatureMap<A> map, List<Example> examples, double[] centre) {
    this.map = map;
    this.examples = examples;
    this.centre = centre;
    this.weightScale = 1 / Example.totalWeight(examples);
    this.lower = Matrices.lowerTriangle(examples.size());
    int length = Loops.padded(map.width());
    int panelRows = Math.max(Loops.ROWS, PANEL_SIZE / length);
    Panel<A> left = null;
    for (int top = 0; top < examples.size(); top += panelRows) {
      left = panel(top, panelRows);
      for (int start = 0; start <= top; start += panelRows) {
        Matrices.addProducts(
            map.loops(), left, start == top ? left : panel(start, panelRows), length, lower, true);
      }
    }
    this.whole = left != null && left.first() == 0 ? left.rows() : null;
  }

  private Panel<A> panel(int first, int maxRows) {
    A[] rows =
        map.loops().allocate(Math.min(maxRows, examples.size() - first), Loops.padded(map.width()));
    CentredFeatures<A> features = new CentredFeatures<>(map, centre, weightScale);
    for (int i = 0; i < rows.length; i++) {
      features.write(examples.get(first + i), rows[i]);
    }
    return new Panel<>(rows, first);
  }

  private interface BatchAction {
    /** The batch holds the rows from {@code first} on; those past {@code count} are stale. */
    void accept(FeatureBatch<double[]> batch, int first, int count);
  }

  /** The rows are widened because Woodbury's subtraction would magnify single precision's error. */
  private void forRows(int from, int to, int vectors, BatchAction action) {
    CentredFeatures<A> features = new CentredFeatures<>(map, centre, weightScale);
    A recomputed = map.loops().allocate(map.width());
    FeatureBatch<double[]> batch = new FeatureBatch<>(Simd.doubles(), map.width(), vectors);
    for (int first = from; first < to; first += batch.size()) {
      int count = Math.min(batch.size(), to - first);
      for (int r = 0; r < count; r++) {
        if (whole == null) {
          features.write(examples.get(first + r), recomputed);
        }
        map.loops()
            .widen(whole == null ? recomputed : whole[first + r], 0, batch.row(r), 0, map.width());
      }
      action.accept(batch, first, count);
    }
  }

  /** Ψ x for each vector x. */
  private double[][] project(double[][] vectors) {
    int rows = examples.size();
    double[][] padded =
        Stream.of(vectors)
            .map(x -> Arrays.copyOf(x, Loops.padded(map.width())))
            .toArray(double[][]::new);
    double[] flat =
        Parts.sum(
            rows,
            (from, to) -> {
              double[] dots = new double[vectors.length * rows];
              double[][] few = new double[vectors.length][FeatureBatch.MAX_ROWS];
              forRows(
                  from,
                  to,
                  vectors.length,
                  (batch, first, count) -> {
                    batch.multiply(padded, few);
                    for (int k = 0; k < vectors.length; k++) {
                      System.arraycopy(few[k], 0, dots, k * rows + first, count);
                    }
                  });
              return dots;
            });
    return Matrices.rows(flat, vectors.length, rows);
  }

  /** Replaces each vector x with (x - Ψᵀ u) / root. */
  private void subtract(double[][] coefficients, double root, double[][] vectors) {
    int length = Loops.padded(map.width());
    double[] flat =
        Parts.sum(
            examples.size(),
            (from, to) -> {
              double[][] sums = new double[vectors.length][length];
              double[][] few = new double[vectors.length][FeatureBatch.MAX_ROWS];
              forRows(
                  from,
                  to,
                  vectors.length,
                  (batch, first, count) -> {
                    for (int k = 0; k < vectors.length; k++) {
                      Arrays.fill(few[k], 0);
                      System.arraycopy(coefficients[k], first, few[k], 0, count);
                    }
                    batch.addCombinations(few, sums);
                  });
              return Matrices.flatten(sums);
            });
    for (int k = 0; k < vectors.length; k++) {
      for (int j = 0; j < map.width(); j++) {
        vectors[k][j] = (vectors[k][j] - flat[k * length + j]) / root;
      }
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
    Cholesky factor = Curvature.factor(lower, map, shift);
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
