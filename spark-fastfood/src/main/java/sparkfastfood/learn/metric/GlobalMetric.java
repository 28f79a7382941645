package sparkfastfood.learn.metric;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkfastfood.learn.holdout.PairedTest;
import sparkfastfood.learn.holdout.Splits;

/**
 * Learns the global model's metric in rounds, each larger than the last, for as long as held-out
 * rows show that they pay.
 */
final class GlobalMetric {
  private static final Logger LOG = LoggerFactory.getLogger(GlobalMetric.class);

  /** A batch's rows, its features, and the most that a scale's logarithm moves in a step. */
  private record Pace(int rows, int features, double rate) {}

  /** The steps are shared among these. */
  private static final List<Pace> ROUNDS =
      List.of(new Pace(1536, 192, 0.2), new Pace(4096, 256, 0.1), new Pace(4096, 384, 0.1));

  private static final Pace SLOW = new Pace(4096, 384, 0.05);
  private static final Pace SCALES_ALONE = new Pace(4096, 256, 0.15);

  /** A round must remove this share of the loss for there to be another. */
  private static final double WORTH_ANOTHER = 0.015;

  /** Fewer axes will do while they lose less than this share. */
  private static final double WORTH_MORE_AXES = 0.04;

  static final int MAX_OUTPUTS = 64;
  private static final int FEW_OUTPUTS = 16;
  private static final int AXIS_ROWS = 2048;

  /** With this many rows to each input, mixing is safe and scales alone are not tried. */
  private static final int ROWS_TO_MIX = 12;

  /** The share of another metric's loss below which a probe's preference holds at any size. */
  private static final double DECISIVE = 0.9;

  private static final double MOSTLY_NOISE = 0.2;

  private final MetricRows rows;
  private final ProxyModel.Bench bench;
  private final int[] groups;
  private final Splits splits;
  private final int steps;
  private final Random random;
  private final MetricDescent descent;

  GlobalMetric(ProxyModel.Bench bench, int[] groups, Splits splits, int steps, Random random) {
    this.rows = bench.rows();
    this.bench = bench;
    this.groups = groups;
    this.splits = splits;
    this.steps = steps;
    this.random = random;
    this.descent = new MetricDescent(rows, bench.targets(), groups, random);
  }

  /** For inputs too many to mix. */
  ProxyModel scales(ProxyModel start) {
    ProxyModel first = descend(unit(start), SCALES_ALONE, steps / ROUNDS.size());
    ProxyModel learned =
        first.loss() > (1 - WORTH_ANOTHER) * Math.min(bench.lossOfNothing(), start.loss())
            ? first
            : better(first, descend(first.metric(), ROUNDS.get(2), steps / 2));
    return rows.positions == null ? tempered(unit(start), learned) : learned;
  }

  ProxyModel mixed(ProxyModel start) {
    Metric axes =
        shortened(start, MAX_OUTPUTS)
            .mixed()
            .times(unit(start).scales()[0] / start.metric().scales()[0]);
    ProxyModel best = descend(axes, ROUNDS.get(0), steps / ROUNDS.size());
    // An input that matters only together with others is scaled away by a quick descent before
    // those are found. So where most inputs seem to be noise, a slow one looks again.
    if (best.loss() < MOSTLY_NOISE * start.loss()) {
      best = better(best, descend(axes, SLOW, steps / 2));
    }
    double before = bench.lossOfNothing();
    for (int round = 1;
        round < ROUNDS.size() && best.loss() < (1 - WORTH_ANOTHER) * before;
        round++) {
      LOG.debug(
          "After {} round(s), the metric leaves {} of the loss",
          round,
          best.loss() / bench.lossOfNothing());
      before = best.loss();
      best =
          better(
              best,
              descend(shortened(best, FEW_OUTPUTS), ROUNDS.get(round), steps / ROUNDS.size()));
    }
    return splits.main().fitted().length < ROWS_TO_MIX * groups.length
        ? better(best, descend(unit(start), SCALES_ALONE, steps / 2))
        : best;
  }

  /**
   * A probe that finds nothing may settle on any overall scale, and a descent could not start from
   * that.
   */
  private Metric unit(ProxyModel start) {
    return rows.normalised(start.metric().scales());
  }

  private static ProxyModel better(ProxyModel one, ProxyModel other) {
    return other.loss() < one.loss() ? other : one;
  }

  private ProxyModel descend(Metric start, Pace pace, int count) {
    return bench.best(
        descent.descend(
            start,
            new MetricDescent.Schedule(
                count, Math.min(pace.features, bench.features()), pace.rate, false),
            metric -> splits.draw(pace.rows, random)));
  }

  /**
   * Hundreds of inputs that all matter a little overwhelm a probe's few features, so it gains by
   * dropping most of them, where a full-size learner would lose. Unless the gain is large, this
   * goes half way from the start.
   */
  private ProxyModel tempered(Metric start, ProxyModel learned) {
    double[] halfWay = new double[groups.length];
    Arrays.setAll(
        halfWay, i -> Math.sqrt(Math.abs(start.scales()[i] * learned.metric().scales()[i])));
    ProxyModel tempered = bench.best(rows.normalised(halfWay));
    return learned.loss() < DECISIVE * tempered.loss() ? learned : tempered;
  }

  /** Onto its leading axes: so many, or twice as many each time that validation misses the rest. */
  Metric shortened(ProxyModel whole, int least) {
    int all = whole.metric().outputs();
    float[][] some = Arrays.copyOf(rows.values, Math.min(rows.values.length, AXIS_ROWS));
    for (int outputs = least; outputs < all; outputs *= 2) {
      Metric metric = whole.metric().principal(some, outputs);
      // Where next to nothing is explained, there is nothing to miss.
      if (whole.loss() > 0.98 * bench.lossOfNothing() || metric.outputs() < outputs) {
        return metric;
      }
      ProxyModel shorter = bench.at(metric);
      if (whole.loss() > (1 - WORTH_MORE_AXES) * shorter.loss()
          || !PairedTest.isSignificant(shorter.losses(), whole.losses())) {
        return metric;
      }
    }
    // On its own axes, a descent can stretch each one apart from the others.
    return whole.metric().mixer() == null ? whole.metric() : whole.metric().principal(some, all);
  }
}
