package sparkfastfood.learn.metric;

import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkfastfood.learn.holdout.Splits;
import sparkfastfood.linalg.Cores;

/**
 * Goes on with a global metric whose search was still gaining when it ended. Where the label has
 * little noise, the metric's own errors limit the model, however many rows it gets. Each round is a
 * long descent on more features, after which the axes that hold only the descent's jitter are cut.
 */
final class MetricRefiner {
  private static final Logger LOG = LoggerFactory.getLogger(MetricRefiner.class);

  /**
   * @param length the steps, as a multiple of those of a descent in the search
   * @param rate the most that a scale's logarithm moves in a step
   */
  private record Round(int features, int length, double rate) {}

  private static final List<Round> ROUNDS =
      List.of(new Round(512, 3, 0.12), new Round(1024, 2, 0.04));

  private static final int BATCH_ROWS_PER_FEATURE = 8;

  /** On a sample of fewer batches than this, so long a descent overfits. */
  private static final int LEAST_BATCHES = 4;

  /** These rounds are long, so the last one must have removed this share of the loss. */
  private static final double WORTH_ANOTHER = 0.05;

  private final IntFunction<ProxyModel.Bench> benches;
  private final int[] groups;
  private final Splits splits;
  private int stepsTaken;

  /**
   * @param benches gives one with so many features
   */
  MetricRefiner(IntFunction<ProxyModel.Bench> benches, int[] groups, Splits splits) {
    this.benches = benches;
    this.groups = groups;
    this.splits = splits;
  }

  int stepsTaken() {
    return stepsTaken;
  }

  /**
   * @param lastGain the share of the loss that the search's last round removed
   * @param steps those of a descent in the search
   */
  Metric refine(Metric start, double lastGain, int rounds, int steps) {
    Metric metric = start;
    double gain = lastGain;
    for (Round round : ROUNDS.subList(0, rounds)) {
      int batch = BATCH_ROWS_PER_FEATURE * round.features;
      if (!(gain > WORTH_ANOTHER)
          || splits.main().fitted().length < LEAST_BATCHES * batch
          || Cores.isOutOfTime("the metric's search")) {
        break;
      }
      ProxyModel.Bench bench = benches.apply(round.features);
      Random random = new Random(bench.seed());
      MetricDescent.Schedule schedule =
          new MetricDescent.Schedule(round.length * steps, round.features, round.rate, false);
      ProxyModel before = bench.at(metric);
      Metric descended =
          new MetricDescent(bench.rows(), bench.targets(), groups, random)
              .descend(metric.mixed(), schedule, ignored -> splits.draw(batch, random));
      ProxyModel after = withFewerAxes(bench, bench.best(descended));
      stepsTaken += schedule.steps();
      gain = 1 - after.loss() / before.loss();
      metric = gain > 0 ? after.metric() : metric;
      LOG.debug("Refining removes {} of the loss, and leaves {} axes", gain, metric.outputs());
    }
    return metric;
  }

  /** Drops the weakest quarter of the axes for as long as the loss falls. */
  static ProxyModel withFewerAxes(ProxyModel.Bench bench, ProxyModel whole) {
    ProxyModel best = whole;
    for (int axes = whole.metric().outputs() * 3 / 4; axes > 0; axes = axes * 3 / 4) {
      ProxyModel shorter = bench.at(bench.rows().principal(whole.metric(), axes));
      if (shorter.loss() >= best.loss()) {
        break;
      }
      best = shorter;
    }
    return best;
  }
}
