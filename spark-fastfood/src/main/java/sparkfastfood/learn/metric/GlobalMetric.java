package sparkfastfood.learn.metric;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkfastfood.learn.holdout.PairedTest;
import sparkfastfood.learn.holdout.Splits;
import sparkfastfood.linalg.Cores;
import sparkfastfood.numeric.SplitMix64;

/**
 * Searches for the global model's metric, in rounds of descents that run side by side.
 *
 * <ol>
 *   <li>On small batches, one descent mixes the inputs and another only scales them.
 *   <li>The better goes on, cut to a few axes. Two more descents start with the weak inputs
 *       restored: a slow one with many axes, and one of scales alone. They find the inputs that the
 *       first round scaled away before it knew what they interact with.
 *   <li>Unless the slow one is chosen, the best so far goes on with more features.
 * </ol>
 *
 * <p>The search ends when a round gains little on the validation rows.
 */
final class GlobalMetric {
  private static final Logger LOG = LoggerFactory.getLogger(GlobalMetric.class);

  /**
   * How one descent goes.
   *
   * @param rate the most that a scale's logarithm moves in a step
   */
  private record Pace(int rows, int features, double rate) {}

  private static final Pace QUICK = new Pace(1536, 192, 0.2);
  private static final Pace STEADY = new Pace(4096, 256, 0.1);
  private static final Pace SLOW = new Pace(4096, 256, 0.05);
  private static final Pace SCALING = new Pace(4096, 256, 0.15);
  private static final Pace FINAL = new Pace(4096, 384, 0.1);

  /** The most that a search takes. */
  static final int DESCENTS = 6;

  /** A round must remove this share of the loss for there to be another. */
  private static final double WORTH_ANOTHER = 0.015;

  /**
   * The slow descent is the costliest, so it needs a kernel that removes this share of the loss.
   */
  private static final double WORTH_SLOW = 0.2;

  /**
   * A proxy model is too small to show what more axes are worth to a model on many more rows.
   * There, the few axes must leave less than this share of the slow descent's loss.
   */
  private static final double FEW_AXES_MARGIN = 0.8;

  /** Fewer axes will do while they lose less than this share. */
  private static final double WORTH_MORE_AXES = 0.04;

  static final int MAX_OUTPUTS = 64;
  private static final int FEW_OUTPUTS = 16;

  /** Below this share of another metric's loss, a proxy model's preference holds at any size. */
  private static final double DECISIVE = 0.9;

  /**
   * @param chosen the proxy model under the chosen metric
   * @param manyAxes a metric that was never cut to a few axes
   * @param lastGain the share of the loss that the final round removed; 0 if there was none
   */
  record GlobalFit(ProxyModel chosen, Metric manyAxes, double lastGain) {}

  private final MetricRows rows;
  private final ProxyModel.Bench bench;
  private final int[] groups;
  private final Splits splits;
  private final int steps;
  private final AtomicInteger stepsTaken = new AtomicInteger();

  /** Each descent takes the given number of steps. */
  GlobalMetric(ProxyModel.Bench bench, int[] groups, Splits splits, int steps) {
    this.rows = bench.rows();
    this.bench = bench;
    this.groups = groups;
    this.splits = splits;
    this.steps = steps;
  }

  int stepsTaken() {
    return stepsTaken.get();
  }

  /** Starts from the relative scales of a model that does not mix its inputs. */
  GlobalFit learn(ProxyModel start) {
    // A proxy model that finds nothing may settle on any overall scale, so that is set afresh.
    Metric unit = rows.normalised(start.metric().scales());
    if (!rows.canMix) {
      return new GlobalFit(scalesAlone(unit), unit, 0);
    }
    Metric axes = shortened(start, MAX_OUTPUTS, unit).mixed();
    List<ProxyModel> first =
        Cores.map(2, i -> i == 0 ? descend("quick", axes, QUICK) : descend("scales", unit, QUICK));
    ProxyModel leader = best(first);
    if (!gains(bench.lossOfNothing(), leader)) {
      return new GlobalFit(leader, axes, 0);
    }
    Supplier<ProxyModel> fewAxes =
        () -> descend("few axes", shortened(leader, FEW_OUTPUTS).mixed(), STEADY);
    if (leader.loss() >= (1 - WORTH_SLOW) * bench.lossOfNothing()) {
      return finalRound(leader, best(List.of(leader, fewAxes.get())), first.get(0).metric());
    }
    Metric restored = restored(leader.metric(), unit);
    List<Supplier<ProxyModel>> descents =
        List.of(
            fewAxes,
            () -> descend("slow", restored, SLOW),
            () -> descend("scales again", new Metric(restored.scales(), null), SCALING));
    List<ProxyModel> second = Cores.map(descents.size(), i -> descents.get(i).get());
    ProxyModel slow = second.get(1);
    ProxyModel best = best(List.of(leader, second.get(0), second.get(2)));
    double margin = splits.main().fitted().length > bench.fitted().length ? FEW_AXES_MARGIN : 1;
    return best.loss() > margin * slow.loss()
        ? new GlobalFit(slow, slow.metric(), 0)
        : finalRound(leader, best, slow.metric());
  }

  /** Goes on with the second round's best, if that gained on the first round's. */
  private GlobalFit finalRound(ProxyModel leader, ProxyModel best, Metric manyAxes) {
    ProxyModel last =
        gains(leader.loss(), best)
            ? best(List.of(best, descend("final", shortened(best, FEW_OUTPUTS).mixed(), FINAL)))
            : best;
    return new GlobalFit(last, manyAxes, 1 - last.loss() / best.loss());
  }

  private ProxyModel scalesAlone(Metric unit) {
    ProxyModel best = descend("scales", unit, SCALING);
    if (gains(bench.lossOfNothing(), best)) {
      best = best(List.of(best, descend("final", best.metric(), FINAL)));
    }
    return rows.mostlyZeros ? best : tempered(unit, best);
  }

  /** The metric's scales without its mixing, and none below where it started. */
  private Metric restored(Metric learned, Metric start) {
    double[] scales = (learned.mixer() == null ? learned : learned.mixed()).scales().clone();
    Arrays.setAll(scales, i -> Math.max(scales[i], start.scales()[i]));
    return rows.principal(new Metric(scales, null), MAX_OUTPUTS).mixed();
  }

  private static boolean gains(double before, ProxyModel model) {
    return model.loss() < (1 - WORTH_ANOTHER) * before;
  }

  private static ProxyModel best(List<ProxyModel> models) {
    return Collections.min(models, Comparator.comparingDouble(ProxyModel::loss));
  }

  /** Its random numbers follow from its name, so it does not matter what runs beside it. */
  private ProxyModel descend(String name, Metric start, Pace pace) {
    Random random = new Random(SplitMix64.hash(bench.seed(), name.hashCode()));
    MetricDescent.Schedule schedule =
        new MetricDescent.Schedule(
            steps, Math.min(pace.features, bench.features()), pace.rate, false);
    ProxyModel model =
        bench.best(
            new MetricDescent(rows, bench.targets(), groups, random)
                .descend(start, schedule, metric -> splits.draw(pace.rows, random)));
    stepsTaken.addAndGet(schedule.steps());
    LOG.debug(
        "After descent '{}', the metric leaves {} of the loss",
        name,
        model.loss() / bench.lossOfNothing());
    return model;
  }

  /**
   * Hundreds of inputs that all matter a little overwhelm a proxy model's few features. It gains by
   * dropping most of them, where a full-size model would lose. Unless the gain is large, this goes
   * only half way from the start.
   */
  private ProxyModel tempered(Metric start, ProxyModel learned) {
    double[] halfWay = new double[groups.length];
    Arrays.setAll(
        halfWay, i -> Math.sqrt(Math.abs(start.scales()[i] * learned.metric().scales()[i])));
    ProxyModel tempered = bench.best(rows.normalised(halfWay));
    return learned.loss() < DECISIVE * tempered.loss() ? learned : tempered;
  }

  /**
   * The model's metric on its leading principal axes. Their number doubles from {@code least} while
   * validation misses the rest.
   */
  Metric shortened(ProxyModel whole, int least) {
    return shortened(whole, least, whole.metric());
  }

  /**
   * The same, at the overall scale of {@code scaled}, which is a multiple of the model's metric.
   */
  private Metric shortened(ProxyModel whole, int least, Metric scaled) {
    int all = whole.metric().outputs();
    int outputs = least;
    // Where next to nothing is explained, there is nothing to miss.
    for (; outputs < all && gains(bench.lossOfNothing(), whole); outputs *= 2) {
      Metric metric = rows.principal(whole.metric(), outputs);
      if (metric.outputs() < outputs) {
        break;
      }
      ProxyModel shorter = bench.at(metric);
      if (whole.loss() > (1 - WORTH_MORE_AXES) * shorter.loss()
          || !PairedTest.isSignificant(shorter.losses(), whole.losses())) {
        break;
      }
    }
    // Even with all of them kept, a descent can then stretch each axis apart from the others.
    return outputs >= all && scaled.mixer() == null
        ? scaled
        : rows.principal(scaled, Math.min(outputs, all));
  }
}
