package sparkfastfood.learn.metric;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkfastfood.learn.holdout.PairedTest;
import sparkfastfood.learn.holdout.Phase;
import sparkfastfood.learn.holdout.Split;
import sparkfastfood.learn.holdout.Splits;
import sparkfastfood.model.LearnedMetric;
import sparkfastfood.model.LinearMap;
import sparkfastfood.model.Task;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Simd;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.table.InputLayout;

/** Learns a metric on a sample, and keeps of it what held-out rows support. */
public final class MetricTrainer {
  private static final Logger LOG = LoggerFactory.getLogger(MetricTrainer.class);

  /** With fewer distinct rows there is nothing to validate on. */
  private static final int MIN_ROWS = 40;

  private static final int MAX_HELD_OUT = 6144;

  private static final int FEATURES = 384;

  /** Wider inputs get scales alone. */
  private static final int MAX_MIXED = 768;

  /**
   * The fine outputs' spread beside the coarse ones': too small to disturb a kernel that takes
   * both.
   */
  private static final double LOCAL_SHARE = 1e-3;

  /** More columns than this are ranked by their scales, and not by changing each in turn. */
  private static final int MAX_PERMUTED_COLUMNS = 256;

  private final List<Instance> sample;
  private final MetricRows rows;
  private final Targets targets;
  private final InputLayout layout;
  private final int[] groups;
  private final int steps;
  private final Splits splits;
  private final Split main;
  private final Random random;

  /** For the labels themselves. The sample must be in the order of its keys. */
  public static LearnedMetric ofLabels(
      List<Instance> sample, boolean labelsAreClasses, InputLayout layout, int steps, long seed) {
    Random random = new Random(seed);
    return new MetricTrainer(
            sample,
            Targets.of(sample, labelsAreClasses, random),
            Splits.atRandom(sample),
            layout,
            steps,
            random)
        .fit(steps, true);
  }

  /**
   * For what the examples' offsets leave. It finds no importances, since it is only a part of the
   * model.
   *
   * @param localSteps those of the metric for cells; 0 for none
   */
  public static LearnedMetric ofResiduals(
      List<Instance> sample,
      Task task,
      Splits splits,
      InputLayout layout,
      int steps,
      int localSteps,
      long seed) {
    Random random = new Random(seed);
    return new MetricTrainer(
            sample, Targets.ofResiduals(sample, task, random), splits, layout, steps, random)
        .fit(localSteps, false);
  }

  private MetricTrainer(
      List<Instance> sample,
      Targets targets,
      Splits splits,
      InputLayout layout,
      int steps,
      Random random) {
    this.sample = sample;
    this.random = random;
    this.rows = new MetricRows(Instance.rows(sample));
    this.targets = targets;
    this.layout = layout;
    this.groups = new int[rows.inputs.length];
    for (int i = 1; i < groups.length; i++) {
      groups[i] =
          groups[i - 1]
              + (layout.partOf(rows.inputs[i]) == layout.partOf(rows.inputs[i - 1]) ? 0 : 1);
    }
    this.steps = steps;
    this.splits = splits;
    this.main = splits.main();
  }

  private LearnedMetric fit(int localSteps, boolean ranks) {
    Phase.METRIC.start();
    LOG.info("Learning which inputs matter");
    int width = sample.get(0).row().width();
    if (sample.size() < MIN_ROWS
        || !main.isUsable()
        || rows.inputs.length == 0
        || PairedTest.total(targets.losses()) == 0) {
      double[] energies =
          groups.length == 0 ? new double[0] : rows.energies(rows.normalised(rows.ranges));
      return describe(LinearMap.ofScales(width, new int[0], new double[0], 1), energies, false);
    }
    boolean wide = rows.positions != null || width > MAX_MIXED;
    ProxyModel.Bench bench = bench(FEATURES, 6144);
    ProxyModel shared = bench.best(rows.normalised(rows.ranges));

    GlobalMetric learner = new GlobalMetric(bench, groups, splits, steps, random);
    ProxyModel start = start(bench, shared, wide);
    ProxyModel learned = wide ? learner.scales(start) : learner.mixed(start);
    boolean kept = PairedTest.isSignificant(shared.losses(), learned.losses());
    LOG.debug(
        "Learning changes the held-out loss from {} to {}; kept: {}",
        shared.loss(),
        learned.loss(),
        kept);
    ProxyModel chosen = kept ? learned : shared;
    double[] importances = ranks ? importances(chosen) : new double[groups.length];
    if (wide) {
      double[] scales =
          IntStream.range(0, groups.length)
              .mapToDouble(i -> chosen.metric().scales()[i] / rows.ranges[i])
              .toArray();
      // An input that the sample never showed is one of the rare ones, which most are.
      return describe(
          LinearMap.ofScales(width, rows.inputs, scales, new Percentile().evaluate(scales, 50)),
          importances,
          kept);
    }
    Metric global = learner.shortened(chosen, GlobalMetric.MAX_OUTPUTS);
    LocalMetric.LocalMetricFit local =
        sample.size() < LocalMetric.MIN_ROWS || localSteps == 0
            ? null
            : new LocalMetric(
                    rows, bench(1024, 16_384).at(global).residuals(targets), groups, splits, random)
                .learn(global, localSteps, GlobalMetric.MAX_OUTPUTS);
    if (local == null) {
      return describe(matrix(List.of(global)), importances, kept);
    }
    double[] energies = rows.energies(local.metric());
    Simd.doubles()
        .addScaled(
            energies, local.gain() / PairedTest.total(energies), importances, importances.length);
    Metric faint =
        local
            .metric()
            .times(
                LOCAL_SHARE
                    * Math.sqrt(
                        PairedTest.total(rows.energies(global)) / PairedTest.total(energies)));
    return describe(matrix(List.of(global, faint)), importances, true);
  }

  private ProxyModel.Bench bench(int maxFeatures, int maxRows) {
    Split some = main.limited(maxRows, MAX_HELD_OUT);
    return new ProxyModel.Bench(
        rows, targets, some.fitted(), some.validation(), features(maxFeatures), random.nextLong());
  }

  private int features(int most) {
    return Math.min(most, Math.max(128, Integer.highestOneBit(main.fitted().length)));
  }

  private ProxyModel start(ProxyModel.Bench bench, ProxyModel shared, boolean wide) {
    if (layout.scaled()) {
      return shared;
    }
    // The inputs may be in any units, and a descent cannot make up a difference of a hundredfold.
    ProxyModel byRange =
        bench.best(rows.normalised(DoubleStream.generate(() -> 1).limit(groups.length).toArray()));
    boolean uneven =
        !wide
            && Arrays.stream(rows.normalised(rows.ranges).scales()).anyMatch(scale -> scale < 1e-2);
    return uneven || byRange.loss() < shared.loss() ? byRange : shared;
  }

  /**
   * Each column's share is how much the predictions change with it, divided among its inputs by
   * their scales.
   */
  private double[] importances(ProxyModel proxy) {
    double[] energies = rows.energies(proxy.metric());
    List<int[]> columns =
        IntStream.range(0, groups.length)
            .boxed()
            .collect(
                Collectors.groupingBy(
                    i -> layout.columnOf(rows.inputs[i]), TreeMap::new, Collectors.toList()))
            .values()
            .stream()
            .map(inputs -> inputs.stream().mapToInt(Integer::intValue).toArray())
            .toList();
    if (rows.positions != null || columns.size() > MAX_PERMUTED_COLUMNS) {
      Simd.doubles()
          .narrow(energies, 0, 1 / PairedTest.total(energies), energies, 0, energies.length);
      return energies;
    }
    int count = Math.min(sample.size(), 1024);
    double[] changes =
        proxy.sensitivities(
            Arrays.copyOf(rows.values, count), Arrays.copyOf(targets.roots(), count), columns);
    for (int c = 0; c < changes.length; c++) {
      double total = IntStream.of(columns.get(c)).mapToDouble(i -> energies[i]).sum();
      for (int i : columns.get(c)) {
        energies[i] *= total > 0 ? changes[c] / total : 0;
      }
    }
    return energies;
  }

  private LearnedMetric describe(LinearMap map, double[] importances, boolean learned) {
    double total = PairedTest.total(importances);
    return new LearnedMetric(
        map,
        learned,
        new InputRow(
            map.inputWidth(),
            rows.inputs,
            Arrays.stream(importances).map(value -> total > 0 ? value / total : 0).toArray()),
        layout);
  }

  /** The metrics side by side, taken back to the user's units. */
  private LinearMap matrix(List<Metric> metrics) {
    int width = sample.get(0).row().width();
    double[][] matrix = new double[width][metrics.stream().mapToInt(Metric::outputs).sum()];
    double[] offsets = new double[matrix[0].length];
    int at = 0;
    for (Metric metric : metrics) {
      float[][] part = metric.matrix();
      for (int i = 0; i < part.length; i++) {
        Simd.floats()
            .addTo(part[i], 0, 1 / rows.ranges[i], matrix[rows.inputs[i]], at, metric.outputs());
        Simd.floats()
            .addTo(part[i], 0, -rows.centre[i] / rows.ranges[i], offsets, at, metric.outputs());
      }
      at += metric.outputs();
    }
    return LinearMap.ofMatrix(matrix, offsets, metrics.size() > 1 ? metrics.get(0).outputs() : 0);
  }
}
