package sparkfastfood.learn;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sparkfastfood.kernel.KernelType;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.learn.kernel.KernelTrainer;
import sparkfastfood.learn.local.LeafWork;
import sparkfastfood.learn.local.LocalModelSettings;
import sparkfastfood.model.KernelMachine;
import sparkfastfood.model.Loss;
import sparkfastfood.model.saved.ModelKind;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Precision;
import sparkfastfood.projection.ProjectionType;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.solver.problem.TrainingData;

/** A chequerboard of waves, far too fine for the global model's 32 features. */
class LocalModelsTest {
  private static final double NOISE = 0.1;
  private static final MapSettings NARROW =
      new MapSettings(
          KernelType.RBF, Map.of(), ProjectionType.FASTFOOD, Precision.FLOAT, 2, 32, 1, null);

  private static double wave(double[] x) {
    return Math.sin(25 * x[0]) * Math.sin(25 * x[1]);
  }

  private static List<Instance> rows(
      int count, long seed, ToDoubleBiFunction<double[], Random> label) {
    Random random = new Random(seed);
    return Stream.generate(() -> random.doubles(2).toArray())
        .limit(count)
        .map(x -> new Instance(InputRow.dense(x), label.applyAsDouble(x, random), 1))
        .toList();
  }

  private static List<Instance> waves(int count, long seed) {
    return rows(count, seed, (x, random) -> wave(x) + NOISE * random.nextGaussian());
  }

  private static KernelMachine fit(
      List<Instance> rows,
      boolean classes,
      MapSettings settings,
      LocalModelSettings.Mode use,
      long cap) {
    TrainingData data = TrainingData.of(rows, classes, 1);
    return new Trainer(
            new KernelTrainer(settings, OptionalDouble.empty(), 100, 1e-4),
            classes ? 0 : 32,
            new LocalModelSettings(use, 150, 2, cap, 0))
        .fit(
            data,
            classes
                ? data.summary().classification(Loss.LOGISTIC, true)
                : data.summary().regression(true),
            LeafWork.local(rows.stream().map(row -> row.hashed(1)).toList()));
  }

  private static KernelMachine regress(List<Instance> rows, LocalModelSettings.Mode use) {
    return fit(rows, false, NARROW, use, 1 << 28);
  }

  private static double error(KernelMachine machine) {
    return Math.sqrt(
        waves(500, 9).stream()
            .map(instance -> instance.row().values())
            .mapToDouble(x -> Math.pow(machine.predict(null, x) - wave(x), 2))
            .average()
            .orElseThrow());
  }

  /** The quantile of 570 held-out rows and the share of 2,000 new ones have a joint error of 1%. */
  @Test
  void theyLearnWhatTheGlobalModelCannotAndIntervalsStillCover() {
    KernelMachine model = regress(waves(4000, 1), LocalModelSettings.Mode.AUTO);
    assertTrue(error(regress(waves(4000, 1), LocalModelSettings.Mode.NEVER)) > 0.3);
    assertTrue(error(model) < NOISE, "error " + error(model));
    long covered =
        waves(2000, 2).stream()
            .filter(
                instance ->
                    Math.abs(model.predict(null, instance.row().values()) - instance.label())
                        < 1.96 * Math.sqrt(model.variance(null, instance.row().values())))
            .count();
    assertEquals(0.95, (double) covered / 2000, 0.035);
  }

  @Test
  void autoKeepsNoneOnNoiseOrWhereSigmaIsGiven() {
    // Chance shows a gain at most one time in ten, and so three times in six once in sixty.
    long kept =
        IntStream.range(0, 6)
            .filter(
                seed ->
                    regress(
                                rows(1500, seed, (x, random) -> random.nextGaussian()),
                                LocalModelSettings.Mode.AUTO)
                            .numLeaves()
                        > 0)
            .count();
    assertTrue(kept < 3, kept + " of 6");
    assertEquals(
        0,
        fit(waves(1500, 1), false, NARROW.withSigma(1), LocalModelSettings.Mode.AUTO, 1 << 28)
            .numLeaves());
  }

  @Test
  void atTheCapLeavesTakeMoreRows() {
    KernelMachine free = regress(waves(3000, 1), LocalModelSettings.Mode.ALWAYS);
    long cap = ModelKind.MACHINE.save(free).bytes() + (1 << 13);
    KernelMachine capped = fit(waves(3000, 1), false, NARROW, LocalModelSettings.Mode.ALWAYS, cap);
    assertEquals(2 * 3000 / 150, free.numLeaves());
    assertTrue(
        ModelKind.MACHINE.save(capped).bytes() <= cap
            && capped.numLeaves() < free.numLeaves()
            && error(capped) < 0.3);
    assertTrue(
        assertThrows(
                IllegalArgumentException.class,
                () -> fit(waves(300, 1), false, NARROW, LocalModelSettings.Mode.ALWAYS, 100))
            .getMessage()
            .contains("maxModelBytes"));
  }

  @Test
  void theOrderOfTheRowsChangesNothing() {
    List<Instance> shuffled = new ArrayList<>(waves(1500, 1));
    Collections.shuffle(shuffled, new Random(1));
    assertEquals(
        error(regress(waves(1500, 1), LocalModelSettings.Mode.ALWAYS)),
        error(regress(shuffled, LocalModelSettings.Mode.ALWAYS)),
        1e-4);
  }

  @Test
  @Tag("slow")
  void aMillionCopiesOfOneRowSpoilNoOther() {
    List<Instance> rows = new ArrayList<>(waves(4000, 1));
    rows.addAll(Collections.nCopies(1_000_000, rows.get(0)));
    KernelMachine model = regress(rows, LocalModelSettings.Mode.ALWAYS);
    assertEquals(rows.get(0).label(), model.predict(null, rows.get(0).row().values()), 0.01);
    assertTrue(error(model) < 2 * NOISE, "error " + error(model));
  }

  /** The true chance of class 0 is known, so calibration is the mean gap from it within a bin. */
  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  @Tag("statistical")
  void probabilitiesStayCalibrated(int classes) {
    ToDoubleFunction<double[]> chance = x -> 1 / (1 + Math.exp(-5 * wave(x)));
    KernelMachine machine =
        fit(
            rows(
                8000,
                1,
                (x, random) ->
                    random.nextDouble() < chance.applyAsDouble(x)
                        ? 0
                        : 1 + random.nextInt(classes - 1)),
            true,
            NARROW,
            LocalModelSettings.Mode.AUTO,
            1 << 28);
    double[] gaps = new double[4];
    int[] counts = new int[4];
    for (Instance instance : waves(4000, 2)) {
      double[] found = machine.classScores(null, instance.row().values());
      machine.toProbabilities(found);
      gaps[(int) (found[0] * 4)] += found[0] - chance.applyAsDouble(instance.row().values());
      counts[(int) (found[0] * 4)]++;
    }
    for (int bin = 0; bin < 4; bin++) {
      // A bin's 280 held-out rows set its level to within 0.025.
      assertTrue(counts[bin] > 400, Arrays.toString(counts));
      assertEquals(0, gaps[bin] / counts[bin], 0.08);
    }
  }
}
