package sparkfastfood.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.linalg.Cholesky;
import sparkfastfood.linalg.Matrices;
import sparkfastfood.linalg.Products;
import sparkfastfood.linalg.View;
import sparkfastfood.numeric.SampleStatistics;
import sparkfastfood.numeric.Simd;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.solver.problem.Pass;
import sparkfastfood.solver.problem.TrainingData;

/** The covariance as a matrix of components by components. */
public final class Covariance implements Curvature {
  /** Rows are taken this many at a time, transposed so that products run along rows. */
  private static final int BATCH = 1536;

  private final FeatureMap<?> map;
  private final double[][] lower;
  private final double[] centre;

  private Covariance(FeatureMap<?> map, double[][] lower, double[] centre) {
    this.map = map;
    this.lower = lower;
    this.centre = centre;
  }

  /** The covariance of rows in this JVM, about the given centre. */
  public static Covariance of(FeatureMap<?> map, List<Instance> instances, double[] centre) {
    double[][] lower = Matrices.lowerTriangle(map.width());
    accumulate(map, centre, 1 / Instance.totalWeight(instances), instances.iterator(), lower, true);
    return new Covariance(map, lower, centre);
  }

  /** The covariance of all the training rows, in one pass. */
  public static Covariance ofAll(FeatureMap<?> map, TrainingData data, boolean fitIntercept) {
    int width = map.width();
    // Summing about a guess at the mean keeps the digits that subtracting it afterwards would lose.
    double[] centre = CentredFeatures.centre(map, data.sample(SampleStatistics.ROWS), fitIntercept);
    double[] sums = data.rows().sum(map, new SumPass(1 / data.summary().weight()), centre);
    double[][] lower = Matrices.lowerTriangle(sums, width);
    if (fitIntercept) {
      double[] offset = Arrays.copyOfRange(sums, sums.length - width, sums.length);
      for (int i = 0; i < width; i++) {
        Simd.doubles().addScaled(offset, -offset[i], lower[i], i + 1);
      }
      centre = Pass.add(offset, centre);
    }
    return new Covariance(map, lower, centre);
  }

  /** The lower triangle by rows, then the mean's offset from the argument. */
  private record SumPass(double weightScale) implements Pass {
    @Override
    public long resultLength(FeatureMap<?> map, double[] centre) {
      return (long) map.width() * (map.width() + 3) / 2;
    }

    @Override
    public double[] run(FeatureMap<?> map, double[] centre, Iterator<Instance> instances) {
      double[][] lower = Matrices.lowerTriangle(map.width());
      double[][] rows = Arrays.copyOf(lower, map.width() + 1);
      rows[map.width()] = accumulate(map, centre, weightScale, instances, lower, false);
      return Matrices.flatten(rows);
    }
  }

  /** Returns the weighted sum of the centred features. */
  private static <A> double[] accumulate(
      FeatureMap<A> map,
      double[] centre,
      double weightScale,
      Iterator<Instance> instances,
      double[][] lower,
      boolean parallel) {
    Products<A> products = new Products<>(map.loops(), parallel);
    A[] transposed = map.loops().allocate(map.width(), BATCH);
    double[] sum = new double[map.width()];
    List<Instance> batch = new ArrayList<>();
    while (instances.hasNext()) {
      batch.clear();
      while (batch.size() < BATCH && instances.hasNext()) {
        batch.add(instances.next());
      }
      A roots = CentredFeatures.write(map, batch, centre, weightScale, transposed, parallel);
      for (int j = 0; j < sum.length; j++) {
        sum[j] += map.loops().dot(transposed[j], 0, roots, batch.size());
      }
      products.addGram(View.of(transposed), batch.size(), lower);
    }
    return sum;
  }

  public Cholesky<double[]> factor(double shift) {
    return Curvature.factor(lower, map, shift);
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
    Cholesky<double[]> factor = factor(shift);
    return new InverseRoot() {
      @Override
      public void times(double[][] vectors) {
        factor.solveTransposed(0, vectors);
      }

      @Override
      public void transposeTimes(double[][] vectors) {
        factor.solve(0, vectors);
      }
    };
  }
}
