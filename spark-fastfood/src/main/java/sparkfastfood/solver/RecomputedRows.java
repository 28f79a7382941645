package sparkfastfood.solver;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import sparkfastfood.kernel.FeatureBatch;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.linalg.Cores;
import sparkfastfood.numeric.Loops;
import sparkfastfood.numeric.Simd;
import sparkfastfood.solver.problem.Instance;

/**
 * Products with the matrix Ψ of {@link CentredFeatures}, where it is too large to hold. Each
 * computes the rows' features again, a batch at a time, on this JVM's cores.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record RecomputedRows<A>(
    FeatureMap<A> map, List<Instance> instances, double[] centre, double weightScale) {
  /** The parts are the same on every machine, and so the sums are too. */
  private static final int PARTS = 4;

  private int start(int part) {
    return instances.size() * part / PARTS;
  }

  private double root(int row) {
    return Math.sqrt(instances.get(row).weight() * weightScale);
  }

  /** Ψ x for each vector x. */
  double[][] times(double[][] vectors) {
    A[] weights = map.loops().allocate(vectors.length, Loops.padded(map.width()));
    double[] atCentre = new double[vectors.length];
    for (int k = 0; k < vectors.length; k++) {
      map.loops().narrow(vectors[k], 0, 1, weights[k], 0, map.width());
      atCentre[k] = Simd.doubles().dot(centre, 0, vectors[k], map.width());
    }
    double[][] dots = new double[vectors.length][instances.size()];
    Cores.forEach(
        PARTS,
        true,
        part -> {
          FeatureBatch<A> batch = map.newBatch(vectors.length);
          double[][] scores = new double[vectors.length][batch.capacity()];
          for (int first = start(part); first < start(part + 1); first += batch.capacity()) {
            int end = Math.min(start(part + 1), first + batch.capacity());
            batch.compute(Instance.rows(instances.subList(first, end)), weights, scores);
            for (int k = 0; k < dots.length; k++) {
              for (int r = first; r < end; r++) {
                dots[k][r] = root(r) * (scores[k][r - first] - atCentre[k]);
              }
            }
          }
        });
    return dots;
  }

  /** Takes Ψᵀ u from each vector, for the coefficients u that go with it. */
  void subtractTransposeTimes(double[][] coefficients, double[][] vectors) {
    A[] zeros = map.loops().allocate(vectors.length, Loops.padded(map.width()));
    List<double[][]> parts =
        Cores.map(
            PARTS,
            part -> {
              FeatureBatch<A> batch = map.newBatch(vectors.length);
              double[][] factors =
                  new double[vectors.length][Math.max(Loops.MAX_LANES, batch.capacity())];
              for (int first = start(part); first < start(part + 1); first += batch.capacity()) {
                int end = Math.min(start(part + 1), first + batch.capacity());
                batch.compute(Instance.rows(instances.subList(first, end)), zeros, factors);
                for (int k = 0; k < factors.length; k++) {
                  Arrays.fill(factors[k], 0);
                  for (int r = first; r < end; r++) {
                    factors[k][r - first] = root(r) * coefficients[k][r];
                  }
                }
                batch.accumulate(factors);
              }
              return batch.sums();
            });
    for (int k = 0; k < vectors.length; k++) {
      double[] own = coefficients[k];
      double total = IntStream.range(0, own.length).mapToDouble(r -> root(r) * own[r]).sum();
      Simd.doubles().addScaled(centre, total, vectors[k], map.width());
      for (double[][] sums : parts) {
        Simd.doubles().addScaled(sums[k], -1, vectors[k], map.width());
      }
    }
  }
}
