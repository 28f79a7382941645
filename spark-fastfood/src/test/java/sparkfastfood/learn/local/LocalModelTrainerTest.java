package sparkfastfood.learn.local;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.kernel.KernelType;
import sparkfastfood.learn.holdout.Splits;
import sparkfastfood.model.Convergence;
import sparkfastfood.model.KernelMachine;
import sparkfastfood.model.LocalModels;
import sparkfastfood.model.Loss;
import sparkfastfood.model.Task;
import sparkfastfood.model.saved.ModelKind;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.solver.problem.TrainingData;

/** Local models on top of a global model that predicts nothing. */
class LocalModelTrainerTest {
  private static final double NOISE = 0.05;
  private static final Task REGRESSION = new Task(Loss.SQUARED, new int[0], 0, 1, true);
  private static final int CLASSES = 49;
  private static final Task MANY_CLASSES =
      new Task(Loss.LOGISTIC, IntStream.range(0, CLASSES).toArray(), 0, 1, true);

  private static double wave(double[] x) {
    return Math.sin(12 * x[0]) * Math.sin(12 * x[1]);
  }

  /** The squares of a board of 7 by 7. */
  private static double square(double[] x) {
    return 7 * Math.floor(7 * x[0]) + Math.floor(7 * x[1]);
  }

  private static List<Instance> rows(
      int count, int width, long seed, ToDoubleFunction<double[]> label) {
    Random random = new Random(seed);
    return Stream.generate(() -> random.doubles(width).toArray())
        .limit(count)
        .map(x -> new Instance(InputRow.dense(x), label.applyAsDouble(x), 1).hashed(1))
        .sorted(Comparator.comparingLong(row -> row.origin().key()))
        .toList();
  }

  private static List<Instance> waves(int count, int width, long seed) {
    Random noise = new Random(~seed);
    return rows(count, width, seed, x -> wave(x) + NOISE * noise.nextGaussian());
  }

  private static KernelMachine machine(Task task, int width, LocalModels localModels) {
    FeatureMap<?> map =
        FeatureMap.draw(LocalModelTuner.settings(KernelType.RBF, width, 2, 1), List.of());
    return new KernelMachine(
        map,
        task,
        new double[3 * task.outputs()],
        1,
        new Convergence(0, new double[0], true),
        task.classes().length,
        null,
        localModels);
  }

  private static LocalModelTrainer trainer(
      List<Instance> rows, int sampled, Task task, int leafSize, long cap) {
    TrainingData whole = TrainingData.whole(rows, task.classes().length > 0);
    TrainingData data =
        new TrainingData(
            whole.rows(),
            whole.summary(),
            rows.subList(0, sampled),
            sampled == rows.size(),
            rows.size());
    return new LocalModelTrainer(
        new LocalModelSettings(LocalModelSettings.Mode.AUTO, leafSize, 2, cap, 0),
        data,
        LeafWork.local(rows),
        machine(task, rows.get(0).row().width(), null),
        Splits.atRandom(data.sample()));
  }

  private static double error(LocalModels localModels, int width) {
    KernelMachine machine = machine(REGRESSION, width, localModels);
    return Math.sqrt(
        rows(500, width, 9, LocalModelTrainerTest::wave).stream()
            .mapToDouble(
                row -> Math.pow(machine.predict(null, row.row().values()) - row.label(), 2))
            .average()
            .orElseThrow());
  }

  private static KernelMachine reloaded(KernelMachine machine) {
    return (KernelMachine) ModelKind.MACHINE.load(ModelKind.MACHINE.save(machine), 4);
  }

  /**
   * The sample has two rows for each leaf. Tasks place each by 32, so sizes vary by about a
   * quarter.
   */
  @Test
  void leavesFollowTheRowsBeyondWhatTheSampleCanPlace() {
    List<Instance> rows = waves(12_000, 2, 1);
    LocalModels fitted =
        trainer(rows, 400, REGRESSION, 60, 1 << 28).fit(new double[1][3]).localModels();
    assertEquals(2 * 200, fitted.count());
    LocalModels.Layer layer = fitted.layers().get(1);
    double[] sizes = new double[200];
    rows.forEach(row -> sizes[layer.tree().leafOf(fitted.spaceOf(layer).place(row.row()))]++);
    assertTrue(
        Math.sqrt(StatUtils.variance(sizes)) < 0.35 * 60 && StatUtils.min(sizes) > 0,
        Arrays.toString(sizes));
    assertTrue(error(fitted, 2) < NOISE, "error " + error(fitted, 2));
  }

  @Test
  void stackingPrefersTheMemberThatSeesTheSignalAndALoadedModelCanBeRefitted() {
    LocalModels fitted =
        trainer(waves(2000, 4, 1), 2000, REGRESSION, 100, 1 << 28)
            .fit(new double[1][3], List.of(new Member(2, 4, 1), new Member(0, 2, 2)))
            .localModels();
    double useful =
        fitted.layers().stream()
            .filter(layer -> fitted.spaceOf(layer).first() == 0)
            .mapToDouble(fitted::shareOf)
            .sum();
    assertTrue(useful > 0.8, "share " + useful);
    assertTrue(error(fitted, 4) < NOISE, "error " + error(fitted, 4));

    LocalModels loaded = reloaded(machine(REGRESSION, 4, fitted)).localModels();
    assertEquals(error(fitted, 4), error(loaded, 4));
    LocalModels refitted =
        trainer(waves(8000, 4, 2), 8000, REGRESSION, 100, 1 << 28)
            .refit(loaded, new double[1][3])
            .localModels();
    Function<LocalModels, List<List<Double>>> choices =
        model ->
            model.layers().stream()
                .map(layer -> List.of(layer.share(), layer.ridge(), layer.map().settings().sigma()))
                .toList();
    assertEquals(choices.apply(fitted), choices.apply(refitted));
    assertEquals(4 * fitted.count(), refitted.count());
    assertTrue(error(refitted, 4) < error(fitted, 4));

    LocalModels alike =
        trainer(waves(2200, 4, 3), 2200, REGRESSION, 100, 1 << 28)
            .refit(loaded, new double[1][3])
            .localModels();
    assertArrayEquals(fitted.layers().get(0).tree().cuts(), alike.layers().get(0).tree().cuts());
  }

  @Test
  @Tag("slow")
  void manyLeavesGetAQuarterOfTheFeaturesWhereThatIsEnough() {
    LocalModels fitted =
        trainer(waves(70_000, 2, 1), 20_000, REGRESSION, 400, 1 << 28)
            .fit(new double[1][3])
            .localModels();
    assertEquals(512 / 4, fitted.layers().get(0).map().width());
    assertTrue(error(fitted, 2) < NOISE / 2, "error " + error(fitted, 2));
  }

  @Test
  void aModelOfAnEarlierFormatIsTunedAgainWhenItIsRefitted() {
    LocalModelTrainer trainer = trainer(waves(2000, 2, 1), 2000, REGRESSION, 100, 1 << 28);
    LocalModels fitted = trainer.fit(new double[1][3]).localModels();
    LocalModels earlier =
        new LocalModels(
            fitted.space(),
            fitted.layers().stream()
                .map(layer -> new LocalModels.Layer(layer.tree(), layer.map(), layer.firstLeaf()))
                .toList(),
            fitted.weights(),
            fitted.blend());
    assertEquals(error(fitted, 2), error(earlier, 2), 1e-12);
    assertTrue(error(trainer.refit(earlier, new double[1][3]).localModels(), 2) < NOISE);
  }

  /**
   * Without a cap the leaves are solved in the dual. At the cap they are large, and solved in the
   * primal.
   */
  @ParameterizedTest
  @CsvSource({"100, 268435456", "80, 200000"})
  void withManyClassesALeafKeepsWeightsOnlyForThoseItHolds(int leafSize, long cap) {
    List<Instance> rows = rows(4000, 2, 1, LocalModelTrainerTest::square);
    LocalModels fitted =
        trainer(rows, 4000, MANY_CLASSES, leafSize, cap).fit(new double[CLASSES][3]).localModels();
    LocalModels.Layer layer = fitted.layers().get(0);
    Map<Integer, Set<Integer>> held =
        rows.stream()
            .collect(
                Collectors.groupingBy(
                    row -> layer.tree().leafOf(fitted.spaceOf(layer).place(row.row())),
                    Collectors.mapping(row -> (int) row.label(), Collectors.toSet())));
    held.forEach(
        (leaf, classes) -> {
          List<Integer> kept =
              Arrays.stream(
                      fitted.outputs(),
                      fitted.firstVectors()[leaf],
                      fitted.firstVectors()[leaf + 1])
                  .boxed()
                  .toList();
          assertTrue(
              classes.containsAll(kept)
                  && kept.size() >= Math.min(classes.size(), LeafRow.FEW_OUTPUTS),
              kept + " of " + classes);
        });
    KernelMachine machine = reloaded(machine(MANY_CLASSES, 2, fitted));
    assertTrue(ModelKind.MACHINE.save(machine).bytes() <= cap);
    long right =
        rows(1000, 2, 2, LocalModelTrainerTest::square).stream()
            .filter(
                row -> {
                  double[] scores = machine.classScores(null, row.row().values());
                  return scores[(int) row.label()] == StatUtils.max(scores);
                })
            .count();
    // Rows are 0.016 apart, and the nearest of them is across an edge for about 8% of the points.
    assertTrue(right > 880, right + " of 1000");
  }

  @Test
  void fullWidthIsWeighedAgainstTheLossThatIsLeft() {
    Function<Double, List<LocalModelTuner.LeafKernel>> leaving =
        loss ->
            List.of(
                new LocalModelTuner.LeafKernel(
                    LocalModelTuner.settings(KernelType.RBF, 2, 2, 1), 1, loss));
    List<LocalModelTuner.LeafKernel> ofLittleNoise = leaving.apply(0.04);
    assertEquals(ofLittleNoise, LocalModelTrainer.wideOrNarrow(ofLittleNoise, leaving.apply(0.05)));
    List<LocalModelTuner.LeafKernel> ofMuchNoise = leaving.apply(0.95);
    assertEquals(ofMuchNoise, LocalModelTrainer.wideOrNarrow(leaving.apply(0.94), ofMuchNoise));
  }
}
