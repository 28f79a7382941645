package sparkfastfood.learn.metric;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.apache.commons.math3.util.MathArrays;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkfastfood.learn.holdout.PairedTest;
import sparkfastfood.learn.holdout.Phase;
import sparkfastfood.learn.holdout.Split;
import sparkfastfood.learn.holdout.Splits;
import sparkfastfood.learn.local.Member;
import sparkfastfood.learn.local.Stacking;
import sparkfastfood.model.LearnedMetric;
import sparkfastfood.model.LinearMap;
import sparkfastfood.model.Task;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Simd;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.table.InputLayout;

/**
 * Learns the linear map A of the kernel k(Ax, Ay) on a sample: which inputs matter, and in which
 * combinations.
 *
 * <ol>
 *   <li>{@link GlobalMetric} descends on the validation loss of a small random-feature model, on
 *       the driver's cores. The result is kept if it beats one shared scale. If it explains most of
 *       the label and was still gaining, {@link MetricRefiner} goes on with it.
 *   <li>{@link LocalMetric} learns further metrics for the local models, on the residuals of the
 *       first. Its searches are independent, and run on the given {@link Workers}.
 * </ol>
 *
 * <p>The map's outputs are the global metric's and then each local metric's. The local ones are
 * scaled down so far that the global kernel does not feel them, and so one row serves both.
 *
 * <p>The time does not grow with the data. A step takes about 10⁹ operations, too few to share
 * among machines, so the longest chain of descents bounds it.
 */
public final class MetricTrainer {
  private static final Logger LOG = LoggerFactory.getLogger(MetricTrainer.class);

  /** Wider rows get a scale for each input, and no mixing. */
  public static final int MAX_MIXED = 768;

  /** With fewer distinct rows there is nothing to validate on. */
  private static final int MIN_ROWS = 40;

  /** The most rows that a proxy model is fitted on, and that it is validated on. */
  private static final int PROXY_ROWS = 6144;

  private static final int PROXY_FEATURES = 384;

  /** The most rows that a proxy model with more features is fitted on. */
  private static final int LARGE_PROXY_ROWS = 16_384;

  /**
   * Where a proxy model leaves more of the loss than this, the rest is noise or local detail, and a
   * more exact global metric would only keep the executors waiting.
   */
  private static final double MOST_LEFT_TO_REFINE = 0.5;

  /** The spread of a local metric's outputs, as a share of the global one's. */
  private static final double LOCAL_SHARE = 1e-3;

  /** More columns than this are ranked by their scales, and not by permuting each in turn. */
  private static final int MAX_PERMUTED_COLUMNS = 256;

  /**
   * How long to search.
   *
   * @param globalSteps those of each descent of the global metric
   * @param refinements the most rounds of the {@link MetricRefiner}, up to 2
   * @param localSteps those of each descent of a local metric; 0 for none
   * @param trees the number of trees that the local metrics will share
   * @param oneMore whether to try one more local metric
   */
  public record Budget(
      int globalSteps, int refinements, int localSteps, int trees, boolean oneMore) {
    /**
     * With about so many steps in the global metric's longest chain of descents, and half as many
     * for a local one.
     */
    public static Budget of(int steps) {
      return new Budget(steps / 3, 1, steps / 2, 1, false);
    }

    /** With at most so many steps in all the descents together. */
    public static Budget atMost(int steps, int rows) {
      int local = rows < LocalMetric.MIN_ROWS ? 0 : steps / 4 / LocalMetric.DESCENTS;
      return new Budget(
          (steps - local * LocalMetric.DESCENTS) / GlobalMetric.DESCENTS, 0, local, 1, false);
    }
  }

  /**
   * The result of a search.
   *
   * @param members the metrics for local models, as runs of the map's outputs
   * @param localModelsFailed whether a trial of local models on the sample showed no gain
   * @param steps those that were taken, in all the descents
   */
  public record MetricFit(
      LearnedMetric metric, List<Member> members, boolean localModelsFailed, int steps) {}

  private final List<Instance> sample;
  private final MetricRows rows;
  private final Targets targets;
  private final InputLayout layout;
  private final int[] groups;
  private final Splits splits;
  private final Split main;
  private final Random random;

  /** For the labels themselves. The sample must be in the order of its keys. */
  public static MetricFit ofLabels(
      List<Instance> sample,
      boolean labelsAreClasses,
      InputLayout layout,
      Budget budget,
      long seed) {
    Random random = new Random(seed);
    return new MetricTrainer(
            sample,
            Targets.of(sample, labelsAreClasses, random),
            Splits.atRandom(sample),
            layout,
            random)
        .fit(budget, Workers.LOCAL, true);
  }

  /**
   * For the residuals of the instances' offsets. This is only a part of a model, so it finds no
   * importances.
   */
  public static MetricFit ofResiduals(
      List<Instance> sample,
      Task task,
      Splits splits,
      InputLayout layout,
      Budget budget,
      Workers workers,
      long seed) {
    Random random = new Random(seed);
    return new MetricTrainer(
            sample, Targets.ofResiduals(sample, task, random), splits, layout, random)
        .fit(budget, workers, false);
  }

  private MetricTrainer(
      List<Instance> sample, Targets targets, Splits splits, InputLayout layout, Random random) {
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
    this.splits = splits;
    this.main = splits.main();
  }

  private MetricFit fit(Budget budget, Workers workers, boolean ranks) {
    Phase.METRIC.start();
    LOG.info("Learning which inputs matter");
    int width = sample.get(0).row().width();
    if (sample.size() < MIN_ROWS
        || !main.isUsable()
        || rows.inputs.length == 0
        || PairedTest.total(targets.losses()) == 0) {
      double[] energies =
          groups.length == 0 ? new double[0] : rows.energies(rows.normalised(rows.ranges));
      return alone(
          describe(LinearMap.ofScales(width, new int[0], new double[0], 1), energies, false),
          budget,
          0);
    }
    ProxyModel.Bench bench = bench(PROXY_FEATURES, PROXY_ROWS);
    ProxyModel shared = bench.best(rows.normalised(rows.ranges));
    GlobalMetric search = new GlobalMetric(bench, groups, splits, budget.globalSteps);
    GlobalMetric.GlobalFit found = search.learn(start(bench, shared));
    ProxyModel learned = found.chosen();
    boolean kept = PairedTest.isSignificant(shared.losses(), learned.losses());
    LOG.debug(
        "Learning changes the validation loss from {} to {}; kept: {}",
        shared.loss(),
        learned.loss(),
        kept);
    ProxyModel chosen = kept ? learned : shared;
    double[] importances = ranks ? importances(chosen) : new double[groups.length];
    if (!rows.canMix) {
      double[] scales =
          IntStream.range(0, groups.length)
              .mapToDouble(i -> chosen.metric().scales()[i] / rows.ranges[i])
              .toArray();
      // An input that the sample never showed is one of the rare ones, which most are.
      LinearMap map =
          LinearMap.ofScales(width, rows.inputs, scales, new Percentile().evaluate(scales, 50));
      return alone(describe(map, importances, kept), budget, search.stepsTaken());
    }
    boolean refines = kept && chosen.loss() < MOST_LEFT_TO_REFINE * bench.lossOfNothing();
    MetricRefiner refiner =
        new MetricRefiner(most -> bench(most, LARGE_PROXY_ROWS), groups, splits);
    Metric global = search.shortened(chosen, GlobalMetric.MAX_OUTPUTS);
    if (refines) {
      global = refiner.refine(global, found.lastGain(), budget.refinements, budget.globalSteps);
    }
    int steps = search.stepsTaken() + refiner.stepsTaken();
    if (sample.size() < LocalMetric.MIN_ROWS || budget.localSteps == 0) {
      return alone(describe(matrix(List.of(global)), importances, kept), budget, steps);
    }
    Targets residuals = bench(1024, LARGE_PROXY_ROWS).at(global).residuals(targets);
    LocalMetric local = new LocalMetric(rows, residuals, groups, splits, random.nextLong());
    LocalMetric.Ensemble ensemble =
        local.learn(global, found.manyAxes(), budget.localSteps, budget.oneMore, workers);
    return joined(local, ensemble, budget.trees, importances, kept, steps + ensemble.steps());
  }

  /** With the global metric as the only member. */
  private static MetricFit alone(LearnedMetric metric, Budget budget, int steps) {
    return new MetricFit(
        metric, List.of(new Member(0, metric.map().width(), budget.trees)), false, steps);
  }

  /**
   * Shares the trees among the ensemble's candidates, and puts the metrics that get any into one
   * map.
   */
  private MetricFit joined(
      LocalMetric local,
      LocalMetric.Ensemble ensemble,
      int trees,
      double[] importances,
      boolean kept,
      int steps) {
    Metric global = ensemble.candidates().get(0).metric();
    // A metric's lead grows with the density of the rows, which the trials had only a part of.
    double[] claims = MathArrays.ebeMultiply(ensemble.gains(), ensemble.gains());
    int[] counts = Stacking.allocate(ensemble.helps() ? claims : new double[1], trees);
    double incumbent = local.loss(ensemble.candidates().get(0));
    List<Metric> metrics = new ArrayList<>(List.of(global));
    List<Member> members = new ArrayList<>();
    if (counts[0] > 0) {
      members.add(new Member(0, global.outputs(), counts[0]));
    }
    for (int m = 1; m < counts.length; m++) {
      if (counts[m] > 0) {
        LocalMetric.Candidate candidate = ensemble.candidates().get(m);
        double[] energies = rows.energies(candidate.metric());
        double total = PairedTest.total(energies);
        double gain = Math.max(0, incumbent - local.loss(candidate));
        Simd.doubles().addScaled(energies, gain / total, importances, importances.length);
        int first = metrics.stream().mapToInt(Metric::outputs).sum();
        members.add(new Member(first, first + candidate.metric().outputs(), counts[m]));
        metrics.add(
            candidate
                .metric()
                .times(LOCAL_SHARE * Math.sqrt(PairedTest.total(rows.energies(global)) / total)));
      }
    }
    return new MetricFit(
        describe(matrix(metrics), importances, kept || metrics.size() > 1),
        members,
        !ensemble.helps(),
        steps);
  }

  private ProxyModel.Bench bench(int maxFeatures, int maxRows) {
    Split some = main.limited(maxRows, PROXY_ROWS);
    return new ProxyModel.Bench(
        rows, targets, some.fitted(), some.validation(), features(maxFeatures), random.nextLong());
  }

  private int features(int most) {
    return Math.min(most, Math.max(128, Integer.highestOneBit(main.fitted().length)));
  }

  private ProxyModel start(ProxyModel.Bench bench, ProxyModel shared) {
    if (layout.scaled()) {
      return shared;
    }
    // The inputs may be in any units, and a descent cannot make up a difference of a hundredfold.
    ProxyModel byRange =
        bench.best(rows.normalised(DoubleStream.generate(() -> 1).limit(groups.length).toArray()));
    boolean uneven =
        rows.canMix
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
