package sparkfastfood.learn.kernel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sparkfastfood.kernel.KernelType;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.learn.Trainer;
import sparkfastfood.learn.holdout.Holdout;
import sparkfastfood.learn.holdout.Splits;
import sparkfastfood.learn.local.LocalModelSettings;
import sparkfastfood.model.KernelMachine;
import sparkfastfood.numeric.HashSample;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Precision;
import sparkfastfood.projection.ProjectionType;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.solver.problem.TrainingData;

class TunerTest {
  private static final MapSettings UNSET =
      new MapSettings(
          KernelType.RBF, Map.of(), ProjectionType.FASTFOOD, Precision.FLOAT, 1, 128, 1, null);

  private static KernelMachine tune(List<Instance> instances) {
    return tune(TrainingData.of(instances, false, 1));
  }

  private static KernelMachine tune(TrainingData data) {
    return new Trainer(
            new KernelTrainer(UNSET, OptionalDouble.empty(), 100, 1e-4), 0, LocalModelSettings.NONE)
        .fit(data, data.summary().regression(true));
  }

  private static List<Instance> wave(int rows, double frequency) {
    Random random = new Random(1);
    return random
        .doubles(rows)
        .mapToObj(
            x ->
                new Instance(
                    InputRow.dense(new double[] {x}),
                    Math.sin(frequency * x) + 0.1 * random.nextGaussian(),
                    1))
        .toList();
  }

  /**
   * The median distance, 0.3, is far too long for the fast wave: it would leave an error of 0.7.
   */
  @ParameterizedTest
  @CsvSource({"400, 2", "400, 80", "5000, 80"})
  void findsTheScaleOfTheData(int rows, double frequency) {
    KernelMachine machine = tune(wave(rows, frequency));
    double error =
        Math.sqrt(
            IntStream.range(1, 200)
                .mapToDouble(i -> i / 200.0)
                .map(
                    x ->
                        Math.pow(
                            machine.predict(null, new double[] {x}) - Math.sin(frequency * x), 2))
                .average()
                .orElseThrow());
    assertTrue(error < 0.1 * Math.sqrt((20 + 2 * frequency) / rows), "RMS error " + error);
  }

  /** A sum of 300 RBF bumps in 16 dimensions, whose best σ is the bumps' own. */
  @Test
  @Tag("statistical")
  void aWideModelIsNotHeldToANarrowOnesScale() {
    Random random = new Random(1);
    double sigma = 2;
    Supplier<double[]> point =
        () -> DoubleStream.generate(random::nextGaussian).limit(16).toArray();
    List<double[]> centres = Stream.generate(point).limit(300).toList();
    ToDoubleFunction<double[]> bumps =
        x ->
            IntStream.range(0, centres.size())
                .mapToDouble(
                    i ->
                        (i % 2 * 2 - 1)
                            * Math.exp(
                                -Math.pow(MathArrays.distance(x, centres.get(i)) / sigma, 2) / 2))
                .sum();
    TrainingData data =
        TrainingData.of(
            Stream.generate(point)
                .limit(3000)
                .map(x -> new Instance(InputRow.dense(x), bumps.applyAsDouble(x), 1))
                .toList(),
            false,
            1);
    Tuner tuner =
        new Tuner(
            data,
            data.summary().regression(true),
            new Splits(Holdout.NONE, Instance.origins(data.sample())),
            OptionalDouble.empty(),
            false);
    MapSettings settings =
        new MapSettings(
            KernelType.RBF, Map.of(), ProjectionType.FASTFOOD, Precision.FLOAT, 16, 4096, 1, null);
    double narrow = tuner.choose(settings).settings().sigma();
    double wide = tuner.choose(settings.withWidth(8192)).settings().sigma();
    assertTrue(Math.abs(wide - sigma) < Math.abs(narrow - sigma), narrow + " and " + wide);
  }

  @Test
  void moreRowsLikeTheSampleGetLessRegularisation() {
    List<Instance> instances = wave(400, 10);
    TrainingData few = TrainingData.of(instances, false, 1);
    TrainingData many =
        TrainingData.of(
            Collections.nCopies(4, instances).stream().flatMap(List::stream).toList(), false, 1);
    double ridge = tune(few).ridge();
    assertEquals(
        ridge / 4,
        tune(new TrainingData(many.rows(), many.summary(), few.sample(), false, 1600)).ridge(),
        1e-2 * ridge);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 50})
  void identicalRowsGiveTheirMean(int rows) {
    KernelMachine machine =
        tune(
            IntStream.range(0, rows)
                .mapToObj(i -> new Instance(InputRow.dense(new double[] {7}), i, 1))
                .toList());
    assertEquals((rows - 1) / 2.0, machine.predict(null, new double[] {7}), 1e-3);
  }

  @Test
  void aConstantLabelIsPredicted() {
    KernelMachine machine =
        tune(wave(50, 1).stream().map(instance -> new Instance(instance.row(), 3, 1)).toList());
    assertEquals(3, machine.predict(null, new double[] {0.5}), 1e-9);
    assertTrue(machine.convergence().converged());
  }

  @Test
  void theSampleDoesNotDependOnOrderOrParts() {
    List<Instance> instances = new ArrayList<>(wave(500, 1));
    instances.addAll(wave(500, 1));
    HashSample<Instance> whole = Instance.newSample(50);
    instances.forEach(instance -> instance.hashed(1).addTo(whole));
    Collections.shuffle(instances, new Random(2));
    List<HashSample<Instance>> parts =
        Stream.generate(() -> Instance.newSample(50).forOneOf(7)).limit(7).toList();
    IntStream.range(0, 1000).forEach(i -> instances.get(i).hashed(1).addTo(parts.get(i % 7)));
    List<Instance> merged = Instance.of(parts.stream().reduce(HashSample::merge).orElseThrow());
    assertEquals(
        Instance.of(whole).stream().map(Instance::label).toList(),
        merged.stream().map(Instance::label).toList());
    assertEquals(100, Instance.totalWeight(merged));
    assertFalse(whole.isComplete());
  }

  @Test
  void onAPlateauTheScanTakesTheShortestSigma() {
    assertEquals(3, Tuner.lastNearTheLeast(List.of(3.01, 3.03, 3.05, 3.02, 3.37, 4.4)));
    assertEquals(1, Tuner.lastNearTheLeast(List.of(3.2, 3.0, 3.1, 4.4)));
  }
}
