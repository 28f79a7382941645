package sparkfastfood.solver;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.kernel.Maps;
import sparkfastfood.model.Convergence;
import sparkfastfood.model.KernelMachine;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Precision;
import sparkfastfood.numeric.Simd;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.solver.problem.TrainingData;

class RidgeTest {
  private static final List<double[]> PROBES =
      Problems.noisyCurve(30, 9).stream().map(instance -> instance.row().values()).toList();

  private static TrainingData whole(List<Instance> instances) {
    return TrainingData.of(instances, false, 1);
  }

  private static double largestGap(KernelMachine machine, ToDoubleFunction<double[]> expected) {
    return PROBES.stream()
        .mapToDouble(x -> Math.abs(machine.predict(null, x) - expected.applyAsDouble(x)))
        .max()
        .orElseThrow();
  }

  /** Each row takes another route: by width, by precision, and by how much the sample holds. */
  @ParameterizedTest
  @CsvSource({
    "101, 300, DOUBLE, true, 3, 1e-8",
    "101, 300, FLOAT, false, 8, 1e-3",
    "700, 300, DOUBLE, false, 3, 1e-8",
    "700, 300, FLOAT, true, 8, 1e-3",
    "101, 40, DOUBLE, true, 4, 1e-8",
    "101, 40, DOUBLE, false, 4, 1e-8",
    "700, 100, DOUBLE, true, 100, 1e-4"
  })
  void matchesADenseSolve(
      int width,
      int sampled,
      Precision precision,
      boolean fitIntercept,
      int maxPasses,
      double tolerance) {
    List<Instance> instances = Problems.noisyCurve(300, 1);
    TrainingData all = whole(instances);
    TrainingData data =
        new TrainingData(all.rows(), all.summary(), all.sample(sampled), sampled == 300, 300);
    KernelMachine machine =
        Problems.regress(data, Maps.rbf(3, width, 0.8, precision, 1), 1e-5, fitIntercept, false);

    double gap =
        largestGap(
            machine,
            Problems.kernelRidge(
                instances,
                x -> machine.map().transform(null, x),
                (x, y) -> Simd.doubles().dot(x, 0, y, x.length),
                1e-5,
                fitIntercept));
    assertTrue(gap < tolerance, "off by " + gap);
    Convergence convergence = machine.convergence();
    assertTrue(
        convergence.converged() && convergence.passes() <= maxPasses,
        convergence.passes() + " passes");
  }

  @Test
  @Tag("slow")
  void aVeryWideModelMatchesADenseSolve() {
    matchesADenseSolve(60_001, 300, Precision.DOUBLE, true, 3, 1e-8);
  }

  @Test
  void theHistoryEndsAtTheObjective() {
    List<Instance> instances = Problems.noisyCurve(200, 1);
    KernelMachine machine =
        Problems.regress(
            whole(instances), Maps.rbf(3, 64, 1, Precision.DOUBLE, 1), 1e-3, true, false);
    double[] weights = Arrays.copyOf(machine.weights(), 64);
    double loss =
        instances.stream()
                .mapToDouble(
                    instance ->
                        instance.weight()
                            * Math.pow(
                                machine.predict(null, instance.row().values()) - instance.label(),
                                2))
                .sum()
            / Instance.totalWeight(instances);
    double penalty = 1e-3 * Maps.dot(weights, weights) * Math.pow(machine.task().labelScale(), 2);
    double[] history = machine.convergence().objectiveHistory();
    assertEquals((loss + penalty) / 2, history[history.length - 1], 1e-10);
  }

  /** The gap falls as 1/√width, so 256 times the width should divide it by 16. */
  @Test
  void approachesExactKernelRidge() {
    List<Instance> instances = Problems.noisyCurve(100, 1);
    ToDoubleFunction<double[]> exact =
        Problems.kernelRidge(
            instances,
            x -> x,
            (x, y) -> Math.exp(-Math.pow(Maps.distance(x, y), 2) / 2),
            1e-3,
            true);
    double[] gaps =
        IntStream.of(128, 32_768)
            .mapToDouble(
                width ->
                    largestGap(
                        Problems.regress(
                            whole(instances),
                            Maps.rbf(3, width, 1, Precision.DOUBLE, 1),
                            1e-3,
                            true,
                            false),
                        exact))
            .toArray();
    assertTrue(gaps[1] < gaps[0] / 4 && gaps[1] < 0.03, Arrays.toString(gaps));
  }

  @ParameterizedTest
  @EnumSource
  void noPenaltyInterpolatesAndAveragesDuplicates(Precision precision) {
    List<Instance> instances = new ArrayList<>(Problems.noisyCurve(40, 1));
    Instance first = instances.get(0);
    instances.add(new Instance(first.row(), first.label() + 1, first.weight()));
    KernelMachine machine =
        Problems.regress(whole(instances), Maps.rbf(3, 512, 0.5, precision, 1), 0, true, false);
    assertEquals(first.label() + 0.5, machine.predict(null, first.row().values()), 1e-3);
    for (Instance instance : instances.subList(1, 40)) {
      assertEquals(instance.label(), machine.predict(null, instance.row().values()), 1e-3);
    }
    assertTrue(
        PROBES.stream().allMatch(x -> Math.abs(machine.predict(null, x) - Problems.curve(x)) < 5));
  }

  @Test
  void singlePrecisionHoldsFarFromTheOrigin() {
    List<Instance> near = Problems.noisyCurve(200, 1);
    UnaryOperator<double[]> shift = x -> Arrays.stream(x).map(value -> value + 1e9).toArray();
    List<Instance> far =
        near.stream()
            .map(
                instance ->
                    new Instance(
                        InputRow.dense(shift.apply(instance.row().values())),
                        instance.label() + 1e9,
                        instance.weight()))
            .toList();
    MapSettings settings = Maps.rbf(3, 256, 1, Precision.FLOAT, 1);
    KernelMachine shifted = Problems.regress(whole(far), settings, 1e-4, true, false);
    assertTrue(
        largestGap(
                Problems.regress(whole(near), settings, 1e-4, true, false),
                x -> shifted.predict(null, shift.apply(x)) - 1e9)
            < 1e-3);
  }

  /**
   * Coverage over 1,500 points has a standard error of 0.6%, and as much again from the estimated
   * noise, so the limits are more than four errors away.
   */
  @Tag("statistical")
  @ParameterizedTest
  @ValueSource(ints = {512, 4096})
  void intervalsCoverDataFromTheProcess(int width) {
    Random random = new Random(3);
    double[][] waves =
        Stream.generate(
                () -> DoubleStream.generate(() -> random.nextGaussian() / 0.4).limit(3).toArray())
            .limit(2000)
            .toArray(double[][]::new);
    double[] phases = random.doubles(waves.length, 0, 2 * Math.PI).toArray();
    List<Instance> instances =
        Stream.generate(() -> Problems.point(random))
            .limit(2100)
            .map(
                x ->
                    new Instance(
                        InputRow.dense(x),
                        IntStream.range(0, waves.length)
                                    .mapToDouble(i -> Math.cos(Maps.dot(waves[i], x) + phases[i]))
                                    .sum()
                                * Math.sqrt(2.0 / waves.length)
                            + 0.1 * random.nextGaussian(),
                        1))
            .toList();
    KernelMachine machine =
        Problems.regress(
            whole(instances.subList(0, 600)),
            Maps.rbf(3, width, 0.4, Precision.FLOAT, 1),
            0.01 / 600,
            true,
            true);
    double covered =
        instances.subList(600, 2100).stream()
            .mapToInt(
                instance ->
                    Math.abs(machine.predict(null, instance.row().values()) - instance.label())
                            < 1.96 * Math.sqrt(machine.variance(null, instance.row().values()))
                        ? 1
                        : 0)
            .average()
            .orElseThrow();
    System.out.println("Coverage at width " + width + ": " + covered);
    assertEquals(0.94, covered, 0.04);
    // Far from the data it is the prior's 1, and more for the unknown intercept.
    assertTrue(machine.variance(null, new double[] {9, 9, 9}) > 0.7);
  }
}
