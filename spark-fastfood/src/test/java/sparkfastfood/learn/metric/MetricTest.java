package sparkfastfood.learn.metric;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sparkfastfood.learn.holdout.Split;
import sparkfastfood.learn.holdout.Splits;
import sparkfastfood.linalg.Matrices;
import sparkfastfood.model.LearnedMetric;
import sparkfastfood.model.LinearMap;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.solver.problem.TrainingData;
import sparkfastfood.table.InputLayout;

class MetricTest {
  private static final InputLayout NAMELESS = new InputLayout(new int[0], List.of(), false);

  private static List<Instance> rows(
      int count, int inputs, ToDoubleBiFunction<double[], Random> label) {
    Random random = new Random(1);
    return Stream.generate(() -> random.doubles(inputs, -1, 1).toArray())
        .limit(count)
        .map(
            x ->
                new Instance(
                    InputRow.dense(x), label.applyAsDouble(x, random), 0.5 + random.nextDouble()))
        .toList();
  }

  private static LearnedMetric learn(List<Instance> rows, boolean classes, int steps) {
    return MetricTrainer.ofLabels(
            TrainingData.of(rows, false, 1).sample(),
            classes,
            NAMELESS,
            MetricTrainer.Budget.of(steps),
            1)
        .metric();
  }

  private static Set<Integer> top(LearnedMetric map, int count) {
    InputRow shares = map.importances();
    return IntStream.range(0, shares.values().length)
        .boxed()
        .sorted(Comparator.comparingDouble(k -> -shares.values()[k]))
        .limit(count)
        .map(shares::index)
        .collect(Collectors.toSet());
  }

  /** Central differences of a float loss agree to about the square of the step. */
  @ParameterizedTest
  @CsvSource({"true, false", "false, false", "true, true"})
  void theGradientMatchesFiniteDifferences(boolean mixed, boolean classes) {
    List<Instance> sample =
        rows(
            90,
            3,
            (x, random) -> classes ? Math.floor(1.5 * (x[0] + 1)) : Math.sin(3 * x[0]) + x[1]);
    MetricRows rows = new MetricRows(Instance.rows(sample));
    Targets targets = Targets.of(sample, classes, new Random(1));
    int[] all = IntStream.range(0, 90).toArray();
    double step = 0.01;
    ToDoubleBiFunction<Metric, Double> loss =
        (metric, ridge) ->
            MetricDescent.batchGradient(
                    new RandomWaves(rows, metric, 64, false, new Random(2)),
                    all,
                    60,
                    targets,
                    ridge)
                .loss();
    BiFunction<Integer, Double, Metric> moved =
        (entry, by) -> {
          double[] scales = {2, 1, 3};
          float[][] mixer = {{2, 0.5f, 0}, {0, 1, -1}, {1, 0, 2}};
          mixer[entry / 3][entry % 3] += by.floatValue();
          scales[entry % 3] += by;
          return mixed ? new Metric(new double[] {1, 1, 1}, mixer) : new Metric(scales, null);
        };
    Metric start = moved.apply(0, 0.0);
    MetricDescent.BatchGradient gradient =
        MetricDescent.batchGradient(
            new RandomWaves(rows, start, 64, false, new Random(2)), all, 60, targets, 0.5);
    for (int entry = 0; entry < (mixed ? 9 : 3); entry++) {
      double expected =
          (loss.applyAsDouble(moved.apply(entry, step), 0.5)
                  - loss.applyAsDouble(moved.apply(entry, -step), 0.5))
              / (2 * step);
      assertEquals(
          expected, gradient.byEntry()[entry / 3][entry % 3], 2e-3 * (1 + Math.abs(expected)));
    }
    double byRidge =
        (loss.applyAsDouble(start, 0.5 + step) - loss.applyAsDouble(start, 0.5 - step))
            / (2 * step);
    assertEquals(byRidge, gradient.byRidge(), 2e-3 * (1 + Math.abs(byRidge)));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  @Tag("statistical")
  void threeUsefulInputsAmongAHundredComeFirst(boolean classes) {
    LearnedMetric map =
        learn(
            rows(
                2500,
                100,
                (x, random) -> {
                  double value =
                      Math.sin(3 * x[7]) + 2 * x[41] * x[41] + x[93] + 0.1 * random.nextGaussian();
                  return classes ? Math.floor(Math.max(-0.5, Math.min(1.5, value))) : value;
                }),
            classes,
            120);
    assertEquals(Set.of(7, 41, 93), top(map, 3));
    assertEquals(1, Arrays.stream(map.importances().values()).sum(), 1e-9);
    assertTrue(map.learned() && map.map().width() <= 64);
  }

  /** A map that ignored the label would put 2 / 12 of its variance in the plane. */
  @Test
  @Tag("statistical")
  void aPlantedPlaneIsRecovered() {
    double[] u = IntStream.range(0, 12).mapToDouble(i -> 1 / Math.sqrt(12)).toArray();
    double[] v = IntStream.range(0, 12).mapToDouble(i -> i % 2 == 0 ? u[i] : -u[i]).toArray();
    LinearMap map =
        learn(
                rows(
                    2500,
                    12,
                    (x, random) ->
                        Math.sin(2 * MathArrays.linearCombination(u, x))
                            + Math.cos(3 * MathArrays.linearCombination(v, x))),
                false,
                120)
            .map();
    ToDoubleFunction<double[]> stretch =
        direction ->
            MathArrays.distance(map.apply(InputRow.dense(direction)).values(), map.offsets());
    double all = Arrays.stream(Matrices.flatten(map.matrix())).map(entry -> entry * entry).sum();
    double inPlane = Math.pow(stretch.applyAsDouble(u), 2) + Math.pow(stretch.applyAsDouble(v), 2);
    assertTrue(inPlane > 0.9 * all, inPlane + " of " + all);
  }

  @Test
  @Tag("statistical")
  void wideDenseRowsKeepScalesThatGainMuch() {
    LearnedMetric map =
        learn(rows(2500, 800, (x, random) -> x[7] + Math.sin(2 * x[641])), false, 120);
    assertEquals(Set.of(7, 641), top(map, 2));
    // Half way from equal scales, the 798 others would still hold most of the variance.
    double[] shares = map.importances().values();
    assertTrue(shares[7] + shares[641] > 0.8, shares[7] + " and " + shares[641]);
  }

  @Test
  void onlyTheBestTwoDescentsGoOnAndOnlyWhileTheyGain() {
    double[] before = {1, 1, 1, 1};
    assertArrayEquals(
        new int[] {3, 1}, LocalMetric.goingOn(before, new double[] {1, 0.6, 0.7, 0.5}));
    assertArrayEquals(new int[] {2}, LocalMetric.goingOn(before, new double[] {1, 0.99, 0.9, 1.1}));
  }

  /** The label turns on the first input less the second, and the start weighs all six alike. */
  @Test
  @Tag("statistical")
  void refiningFindsTheInputsThatMatterAndCutsAxesOfNoise() {
    List<Instance> sample =
        TrainingData.of(
                rows(
                    20_000,
                    6,
                    (x, random) -> Math.sin(4 * (x[0] - x[1])) + 0.02 * random.nextGaussian()),
                false,
                1)
            .sample();
    MetricRows rows = new MetricRows(Instance.rows(sample));
    Targets targets = Targets.of(sample, false, new Random(1));
    Splits splits = Splits.atRandom(sample);
    Split some = splits.main().limited(4096, 2048);
    MetricRefiner refiner =
        new MetricRefiner(
            features ->
                new ProxyModel.Bench(rows, targets, some.fitted(), some.validation(), features, 1),
            new int[] {0, 1, 2, 3, 4, 5},
            splits);
    Metric start = rows.normalised(rows.ranges).times(2);
    assertSame(start, refiner.refine(start, 0.01, 1, 15), "The search had stopped gaining.");
    Metric refined = refiner.refine(start, 0.5, 1, 15);
    double[] energies = rows.energies(refined);
    // At the start, the two inputs hold a third of the variance.
    assertTrue(energies[0] + energies[1] > 0.95 * Arrays.stream(energies).sum());
    assertEquals(45, refiner.stepsTaken());

    ProxyModel.Bench bench =
        new ProxyModel.Bench(rows, targets, some.fitted(), some.validation(), 128, 1);
    ProxyModel noisy = bench.best(rows.normalised(new double[] {1, 1, 0.4, 0.4, 0.4, 0.4}));
    assertEquals(2, MetricRefiner.withFewerAxes(bench, noisy).metric().outputs());
  }

  /** A full sample of a table of 35 numbers is this large. */
  @Test
  void manyRowsDoNotTurnMixingOff() {
    List<InputRow> two = Instance.rows(rows(2, 600, (x, random) -> 0));
    MetricRows many =
        new MetricRows(IntStream.range(0, 60_000).mapToObj(r -> two.get(r % 2)).toList());
    assertTrue(many.canMix && many.positions == null);
  }

  @ParameterizedTest
  @CsvSource({"300, 0", "300, 5", "300, 50", "3100, 25"})
  void aCapOnTheStepsCountsEveryDescent(int count, int cap) {
    List<Instance> sample =
        TrainingData.of(rows(count, 3, (x, random) -> Math.sin(4 * x[0] * x[1])), false, 1)
            .sample();
    int steps =
        MetricTrainer.ofLabels(sample, false, NAMELESS, MetricTrainer.Budget.atMost(cap, count), 1)
            .steps();
    assertTrue(steps <= cap && (steps > 0 || cap < GlobalMetric.DESCENTS), steps + " steps");
  }

  @Test
  void noiseAndTinySamplesKeepOneSharedScale() {
    // Two tests at the 5% level pass at most a tenth of noise, and 6 of 20 then happens once in
    // 100.
    long kept =
        IntStream.range(0, 20)
            .mapToObj(Random::new)
            .filter(
                noise ->
                    learn(rows(300, 5, (x, random) -> noise.nextGaussian()), false, 40).learned())
            .count();
    assertTrue(kept < 6, kept + " of 20");
    assertFalse(learn(rows(20, 5, (x, random) -> x[0]), false, 40).learned());
    assertFalse(learn(rows(300, 5, (x, random) -> 7), false, 40).learned());
  }

  @Test
  void aMillionSparseInputsGetScalesAndStaySparse() {
    Random random = new Random(1);
    int width = 1_000_000;
    List<Instance> sample =
        IntStream.range(0, 600)
            .mapToObj(
                i -> {
                  double[] values = random.doubles(4).toArray();
                  return new Instance(
                      new InputRow(width, new int[] {3, 77, 100 + i % 50, width - 1 - i}, values),
                      Math.sin(6 * values[1]),
                      1);
                })
            .toList();
    LearnedMetric map = learn(sample, false, 40);
    assertEquals(Set.of(77), top(map, 1));
    assertArrayEquals(
        sample.get(5).row().indices(), map.map().apply(sample.get(5).row()).indices());
  }

  @Test
  void aSureButTinyGainKeepsNoLocalMetric() {
    double[] before = new Random(1).doubles(5000).toArray();
    assertEquals(
        List.of(false, true),
        Stream.of(0.999, 0.98)
            .map(left -> LocalMetric.helps(before, MathArrays.scale(left, before)))
            .toList());
  }
}
