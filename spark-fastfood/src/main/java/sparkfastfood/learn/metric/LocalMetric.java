package sparkfastfood.learn.metric;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.learn.holdout.PairedTest;
import sparkfastfood.learn.holdout.Phase;
import sparkfastfood.learn.holdout.Split;
import sparkfastfood.learn.holdout.Splits;
import sparkfastfood.learn.local.DualLeafSolver;
import sparkfastfood.learn.local.LeafRow;
import sparkfastfood.learn.local.LocalModelTuner;
import sparkfastfood.learn.local.TreeBuilder;
import sparkfastfood.linalg.Cores;
import sparkfastfood.linalg.View;
import sparkfastfood.model.Partitioning;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Simd;

/**
 * Learns a second metric, for cells. What a global model leaves often turns on small steps in a few
 * inputs, which the first metric has mixed away; so this one is learned in neighbourhoods of rows.
 */
final class LocalMetric {
  private static final Logger LOG = LoggerFactory.getLogger(LocalMetric.class);

  /** With fewer rows there are too few neighbourhoods. */
  static final int MIN_ROWS = 3000;

  /** The rows of a neighbourhood in a first look, and in a full descent. Each two get a feature. */
  private static final int FEW_NEIGHBOURS = 512;

  private static final int NEIGHBOURS = 1024;
  private static final double RATE = 0.15;

  /** A full descent pays where cells remove at least this share of what is left. */
  private static final double WORTH_DESCENDING = 0.02;

  /** Neighbourhoods are found this many at a time, in one pass over the rows. */
  private static final int ANCHORS = 12;

  /** The trial cells are smaller than a learner's, which makes them quick. */
  private static final int LEAF_ROWS = 384;

  private static final int LEAF_FEATURES = 256;
  private static final int TUNING_LEAVES = 8;

  /** A smaller share of the loss is not worth the longer rows. */
  private static final double LEAST_GAIN = 0.01;

  /**
   * @param gain the loss that cells under this metric remove from a row, beyond those under the
   *     first
   */
  record LocalMetricFit(Metric metric, double gain) {}

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Candidate(Metric metric, double[] losses) {
    double loss() {
      return PairedTest.total(losses);
    }
  }

  private final MetricRows rows;
  private final Targets residuals;
  private final int[] groups;
  private final Splits splits;
  private final int[] fitted;
  private final int[] validation;
  private final Random random;

  LocalMetric(MetricRows rows, Targets residuals, int[] groups, Splits splits, Random random) {
    this.rows = rows;
    this.residuals = residuals;
    this.groups = groups;
    this.splits = splits;
    this.fitted = splits.main().fitted();
    this.validation = splits.main().validation();
    this.random = random;
  }

  /** Null unless validation shows a gain over cells under the coarse metric. */
  @Nullable LocalMetricFit learn(Metric global, int steps, int maxOutputs) {
    Phase.METRIC.start();
    LOG.info("Learning which inputs matter nearby");
    double[] incumbent = leafLosses(global);
    double nothing = PairedTest.total(residuals.select(validation).losses());
    Metric mixed = global.mixed().times(2);
    // Scales alone can single out one input; a smooth residual is better served by mixing on.
    Metric scaled = new Metric(mixed.scales(), null);
    List<Candidate> candidates = new ArrayList<>();
    double least = PairedTest.total(incumbent);
    if (least > (1 - WORTH_DESCENDING) * nothing) {
      candidates.add(descend(scaled, steps / 3, FEW_NEIGHBOURS, maxOutputs));
      least = candidates.get(0).loss();
    }
    if (least <= (1 - WORTH_DESCENDING) * nothing) {
      candidates.add(descend(scaled, steps, NEIGHBOURS, maxOutputs));
      candidates.add(descend(mixed, steps / 2, NEIGHBOURS, maxOutputs));
    }
    Candidate best = Collections.min(candidates, Comparator.comparingDouble(Candidate::loss));
    double gain = PairedTest.total(incumbent) - best.loss();
    LOG.debug(
        "Of a loss of {}, cells leave {}, and with a fine metric {}",
        nothing,
        PairedTest.total(incumbent),
        best.loss());
    return gain > LEAST_GAIN * PairedTest.total(incumbent)
            && PairedTest.isSignificant(incumbent, best.losses)
        ? new LocalMetricFit(best.metric, gain / validation.length)
        : null;
  }

  private Candidate descend(Metric start, int steps, int neighbours, int maxOutputs) {
    Metric metric =
        new MetricDescent(rows, residuals, groups, random)
            .descend(
                start,
                new MetricDescent.Schedule(steps, neighbours / 2, RATE, true),
                neighbourhoods(neighbours))
            .principal(Arrays.copyOf(rows.values, Math.min(rows.values.length, 4096)), maxOutputs);
    return new Candidate(metric, leafLosses(metric));
  }

  private MetricDescent.BatchSampler neighbourhoods(int size) {
    Deque<int[]> ready = new ArrayDeque<>();
    return metric -> {
      if (ready.isEmpty()) {
        ready.addAll(nearRandomRows(metric, size));
      }
      return splits.cut(ready.remove(), random);
    };
  }

  private List<int[]> nearRandomRows(Metric metric, int size) {
    float[][] known = rows.select(fitted);
    float[][] points = metric.mixer() == null ? known : metric.apply(known);
    int width = points[0].length;
    float[] squares = new float[width];
    for (int i = 0; i < width; i++) {
      squares[i] = metric.mixer() == null ? (float) (metric.scales()[i] * metric.scales()[i]) : 1;
    }
    float[][] anchors =
        random
            .ints(ANCHORS, 0, points.length)
            .mapToObj(r -> points[r].clone())
            .toArray(float[][]::new);
    for (float[] anchor : anchors) {
      Simd.floats().centreAndScale(anchor, 0, squares, width);
    }
    float[][] dots =
        Metric.PRODUCTS.times(View.of(points), View.of(anchors), points.length, ANCHORS, width);
    double[] norms = new double[points.length];
    float[] weighted = new float[width];
    for (int r = 0; r < norms.length; r++) {
      System.arraycopy(points[r], 0, weighted, 0, width);
      Simd.floats().centreAndScale(weighted, 0, squares, width);
      norms[r] = Simd.floats().dot(weighted, 0, points[r], width);
    }
    return Cores.map(
        ANCHORS,
        a -> {
          double[] distances = new double[norms.length];
          Arrays.setAll(distances, r -> norms[r] - 2 * dots[r][a]);
          double reach = new Percentile().evaluate(distances, 100.0 * size / distances.length);

          return IntStream.range(0, distances.length)
              .filter(r -> distances[r] <= reach)
              .limit(size)
              .map(r -> fitted[r])
              .toArray();
        });
  }

  /** The judges' losses, once the cells of one partitioning have learned the residuals. */
  private double[] leafLosses(Metric metric) {
    int outputs = residuals.values().length;
    float[][] points = metric.apply(rows.values);
    List<LeafRow> all =
        IntStream.range(0, points.length).mapToObj(r -> leafRow(points[r], r)).toList();
    Partitioning tree =
        TreeBuilder.draw(
            IntStream.of(fitted).mapToObj(r -> all.get(r).row()).toList(),
            Math.max(1, fitted.length / LEAF_ROWS),
            1);
    List<int[]> known = byLeaf(tree, all, fitted, IntUnaryOperator.identity());
    List<int[]> unseen =
        byLeaf(tree, all, IntStream.range(0, validation.length).toArray(), j -> validation[j]);
    int count = Math.min(TUNING_LEAVES, tree.leaves());
    List<LocalModelTuner.TuningLeaf> tried =
        IntStream.range(0, count)
            .mapToObj(
                i ->
                    splits.cut(known.get((2 * i + 1) * tree.leaves() / (2 * count)), new Random(i)))
            .filter(Split::isUsable)
            .map(split -> LocalModelTuner.TuningLeaf.of(all, split))
            .toList();
    double[] losses = residuals.select(validation).losses();
    if (tried.isEmpty()) {
      return losses;
    }
    LocalModelTuner.LeafKernel choice =
        new LocalModelTuner(tried, 0, outputs, 1).choose(LEAF_FEATURES);
    FeatureMap<float[]> map = choice.draw(2);
    Cores.forEach(
        tree.leaves(),
        true,
        leaf -> {
          int[] own = unseen.get(leaf);
          LocalModelTuner.TuningLeaf both =
              LocalModelTuner.TuningLeaf.of(
                  all,
                  new Split(known.get(leaf), IntStream.of(own).map(j -> validation[j]).toArray()));
          double[] found =
              own.length == 0
                  ? new double[0]
                  : new DualLeafSolver(map, both.rows(), both.fitted())
                      .losses(choice.ridge(), 0, outputs);
          IntStream.range(0, own.length).forEach(j -> losses[own[j]] = found[j]);
        });
    return losses;
  }

  private LeafRow leafRow(float[] point, int r) {
    double[] values = new double[point.length];
    Simd.floats().widen(point, 0, values, 0, values.length);
    float root = residuals.roots()[r];
    float[] left = new float[residuals.values().length];
    for (int k = 0; root > 0 && k < left.length; k++) {
      left[k] = residuals.values()[k][r] / root;
    }
    return new LeafRow(InputRow.dense(values), (double) root * root, LeafRow.FITTED, left);
  }

  /** The items in each cell. One that cannot be split, being all copies, keeps only some. */
  private static List<int[]> byLeaf(
      Partitioning tree, List<LeafRow> all, int[] items, IntUnaryOperator rowOf) {
    List<IntStream.Builder> leaves =
        Stream.generate(IntStream::builder).limit(tree.leaves()).toList();
    IntStream.of(items)
        .forEach(item -> leaves.get(tree.leafOf(all.get(rowOf.applyAsInt(item)).row())).add(item));
    return leaves.stream().map(leaf -> leaf.build().limit(2 * LEAF_ROWS).toArray()).toList();
  }
}
