package sparkfastfood.learn.metric;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sparkfastfood.learn.holdout.LineSearch;
import sparkfastfood.learn.holdout.PairedTest;
import sparkfastfood.learn.local.NormalEquations;
import sparkfastfood.learn.local.RidgeSearch;
import sparkfastfood.model.explain.Permutation;

/**
 * A small ridge model on random features. Its validation loss is how metrics are compared.
 *
 * @param metric at the overall scale that suited the model best
 * @param losses on each held-out row
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record ProxyModel(Metric metric, RandomWaves waves, float[][] weights, double[] losses) {
  private static final int CHUNK = 4096;

  /** Fits proxy models on one split with the same random numbers, so that only metrics differ. */
  record Bench(
      MetricRows rows, Targets targets, int[] fitted, int[] heldOut, int features, long seed) {
    double lossOfNothing() {
      return PairedTest.total(targets.select(heldOut).losses());
    }

    /** Tries the metric times powers of two, and returns the best model. */
    ProxyModel best(Metric metric) {
      Map<Integer, ProxyModel> tried = new TreeMap<>();
      LineSearch.from(
          0,
          RidgeSearch.LEAST_GAIN,
          octave ->
              tried
                  .computeIfAbsent(octave, unknown -> at(metric.times(Math.pow(2, -octave))))
                  .loss());
      return Collections.min(tried.values(), Comparator.comparingDouble(ProxyModel::loss));
    }

    ProxyModel at(Metric metric) {
      RandomWaves waves = new RandomWaves(rows, metric, features, false, new Random(seed));
      NormalEquations equations =
          new NormalEquations(Metric.PRODUCTS, features, targets.values().length);
      for (int from = 0; from < fitted.length; from += CHUNK) {
        int[] chunk = Arrays.copyOfRange(fitted, from, Math.min(fitted.length, from + CHUNK));
        Targets known = targets.select(chunk);
        equations.add(
            RandomWaves.features(waves.angles(chunk), known.roots()), known.values(), chunk.length);
      }
      Targets unseen = targets.select(heldOut);
      float[][] columns = RandomWaves.features(waves.angles(heldOut), unseen.roots());
      List<ProxyModel> tried = new ArrayList<>();
      RidgeSearch.from(
          0.25,
          ridge -> {
            float[][] weights = equations.solve(equations.factor(ridge));
            tried.add(
                new ProxyModel(metric, waves, weights, unseen.less(weights, columns).losses()));
            return tried.get(tried.size() - 1).loss();
          });
      return Collections.min(tried, Comparator.comparingDouble(ProxyModel::loss));
    }
  }

  double loss() {
    return PairedTest.total(losses);
  }

  /** The model's residuals on all the sample's rows. */
  Targets residuals(Targets targets) {
    int rows = targets.roots().length;
    float[][] left = new float[weights.length][rows];
    for (int from = 0; from < rows; from += CHUNK) {
      int[] chunk = IntStream.range(from, Math.min(rows, from + CHUNK)).toArray();
      Targets part = targets.select(chunk);
      float[][] values =
          part.less(weights, RandomWaves.features(waves.angles(chunk), part.roots())).values();
      for (int k = 0; k < left.length; k++) {
        System.arraycopy(values[k], 0, left[k], from, chunk.length);
      }
    }
    return new Targets(left, targets.roots());
  }

  /**
   * Permutation importance: how much the predictions change when each set of inputs is shuffled
   * among the rows.
   */
  double[] sensitivities(float[][] rows, float[] roots, List<int[]> sets) {
    Targets zeros = new Targets(new float[weights.length][rows.length], roots);
    float[][] angles = waves.angles(rows);
    Function<float[][], List<double[]>> predict =
        moved -> {
          float[][] negated = zeros.less(weights, RandomWaves.features(moved, roots)).values();
          return IntStream.range(0, rows.length)
              .mapToObj(r -> Stream.of(negated).mapToDouble(output -> output[r]).toArray())
              .toList();
        };
    return Permutation.changes(
        predict.apply(waves.angles(rows)),
        sets.size(),
        s -> {
          int[] set = sets.get(s);
          float[][] changes = new float[rows.length][set.length];
          for (int r = 0; r < rows.length; r++) {
            for (int i = 0; i < set.length; i++) {
              changes[r][i] = rows[Permutation.donor(r, rows.length)][set[i]] - rows[r][set[i]];
            }
          }
          return predict.apply(waves.moved(angles, set, changes));
        });
  }
}
