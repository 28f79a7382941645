package sparkfastfood.learn.metric;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.learn.CellRow;
import sparkfastfood.learn.CellSums;
import sparkfastfood.learn.CellTuner;
import sparkfastfood.learn.Gain;
import sparkfastfood.learn.Partitioning;
import sparkfastfood.linalg.Cores;
import sparkfastfood.linalg.View;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Simd;

/**
 * Learns a second metric, for cells. What a global model leaves often turns on small steps in a few
 * inputs, which the first metric has mixed away; so this one is learned in neighbourhoods of rows.
 */
final class FineMetric {
  private static final Logger LOG = LoggerFactory.getLogger(FineMetric.class);

  /** With fewer rows there are too few neighbourhoods. */
  static final int MIN_ROWS = 3000;

  private static final int NEIGHBOURS = 1024;
  private static final int FEATURES = 512;

  /** Neighbourhoods are found this many at a time, in one pass over the rows. */
  private static final int ANCHORS = 12;

  /** The trial cells are smaller than a learner's, which makes them quick. */
  private static final int CELL_ROWS = 384;

  private static final int CELL_FEATURES = 256;
  private static final int TUNING_CELLS = 8;

  /** A smaller share of the loss is not worth the longer rows. */
  private static final double LEAST_GAIN = 0.01;

  /**
   * @param gain the loss that cells under this metric remove from a row, beyond those under the
   *     first
   */
  record Result(Metric metric, double gain) {}

  private final MetricRows rows;
  private final Targets residuals;
  private final int[] groups;
  private final int heldOut;
  private final Random random;

  /** The first {@code heldOut} rows validate. */
  FineMetric(MetricRows rows, Targets residuals, int[] groups, int heldOut, Random random) {
    this.rows = rows;
    this.residuals = residuals;
    this.groups = groups;
    this.heldOut = heldOut;
    this.random = random;
  }

  /** Null unless validation shows a gain over cells under the coarse metric. */
  @Nullable Result learn(Metric coarse, int steps, int maxOutputs) {
    MetricDescent descent = new MetricDescent(rows, residuals, groups, random);
    Metric start = coarse.mixed().times(2);
    double[] incumbent = cellLosses(coarse);
    boolean promising =
        Gain.total(incumbent)
            < CellTuner.FUTILE * Gain.total(Arrays.copyOf(residuals.losses(), heldOut));
    // Scales alone can single out one input; a smooth residual is better served by mixing on.
    List<Metric> candidates = new ArrayList<>();
    candidates.add(
        descent.descend(
            new Metric(start.scales(), null),
            new MetricDescent.Plan(promising ? steps : steps / 2, FEATURES, true, true),
            neighbourhoods()));
    if (promising) {
      candidates.add(
          descent.descend(
              start, new MetricDescent.Plan(steps / 2, FEATURES, false, true), neighbourhoods()));
    }
    Result best = null;
    for (Metric candidate : candidates) {
      Metric metric =
          candidate.principal(
              Arrays.copyOf(rows.values, Math.min(rows.values.length, 4096)), maxOutputs);
      double[] losses = cellLosses(metric);
      double gain = Gain.total(incumbent) - Gain.total(losses);
      LOG.debug(
          "A fine metric changes the cells' loss from {} to {}",
          Gain.total(incumbent),
          Gain.total(losses));
      if (gain > LEAST_GAIN * Gain.total(incumbent)
          && Gain.isShown(incumbent, losses)
          && (best == null || gain / heldOut > best.gain)) {
        best = new Result(metric, gain / heldOut);
      }
    }
    return best;
  }

  private MetricDescent.Batches neighbourhoods() {
    Deque<int[]> ready = new ArrayDeque<>();
    return (metric, early) -> {
      if (ready.isEmpty()) {
        ready.addAll(nearRandomRows(metric));
      }
      return ready.remove();
    };
  }

  private List<int[]> nearRandomRows(Metric metric) {
    float[][] known = Arrays.copyOfRange(rows.values, heldOut, rows.values.length);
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
          double reach =
              new Percentile().evaluate(distances, 100.0 * NEIGHBOURS / distances.length);
          // The sample is in a random order, so the held-out third is a random one too.
          return IntStream.range(0, distances.length)
              .filter(r -> distances[r] <= reach)
              .limit(NEIGHBOURS)
              .map(r -> r + heldOut)
              .toArray();
        });
  }

  /** The held-out rows' losses, once the cells of one partitioning have learned the residuals. */
  private double[] cellLosses(Metric metric) {
    int outputs = residuals.values().length;
    float[][] points = metric.apply(rows.values);
    List<CellRow> all = new ArrayList<>();
    for (int r = 0; r < points.length; r++) {
      double[] values = new double[points[r].length];
      Simd.floats().widen(points[r], 0, values, 0, values.length);
      float root = residuals.roots()[r];
      float[] left = new float[outputs];
      for (int k = 0; root > 0 && k < outputs; k++) {
        left[k] = residuals.values()[k][r] / root;
      }
      all.add(
          new CellRow(InputRow.dense(values), (double) root * root, r < heldOut ? r : -1, left));
    }
    Partitioning tree =
        new Partitioning(
            Partitioning.draw(all.stream().map(CellRow::row).toList(), all.size() / CELL_ROWS, 1));
    List<List<CellRow>> cells =
        List.copyOf(
            all.stream()
                .collect(
                    Collectors.groupingBy(
                        row -> tree.cellOf(row.row()), TreeMap::new, Collectors.toList()))
                .values());
    IntFunction<List<CellRow>> fitted =
        cell ->
            cells.get(cell).stream()
                .filter(row -> row.heldOut() < 0)
                .limit(CellSums.CHUNK)
                .toList();
    int count = Math.min(TUNING_CELLS, cells.size());
    CellTuner.Choice choice =
        new CellTuner(
                IntStream.range(0, count)
                    .map(i -> (2 * i + 1) * cells.size() / (2 * count))
                    .mapToObj(fitted)
                    .toList(),
                outputs,
                1)
            .choose(CELL_FEATURES);
    FeatureMap<float[]> map = choice.draw(2);
    double[] losses = new double[heldOut];
    Cores.forEach(
        cells.size(),
        true,
        cell -> {
          CellSums sums = new CellSums(map, outputs);
          sums.add(fitted.apply(cell));
          List<CellRow> unseen =
              cells.get(cell).stream().filter(row -> row.heldOut() >= 0).toList();
          float[][] predicted = sums.predict(choice.ridge(), 0, outputs, unseen);
          for (int r = 0; r < predicted.length; r++) {
            CellRow row = unseen.get(r);
            for (int k = 0; k < outputs; k++) {
              losses[row.heldOut()] +=
                  row.weight() * Math.pow(row.residuals()[k] - predicted[r][k], 2);
            }
          }
        });
    return losses;
  }
}
