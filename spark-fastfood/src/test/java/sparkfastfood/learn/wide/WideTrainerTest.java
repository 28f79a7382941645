package sparkfastfood.learn.wide;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.junit.jupiter.api.Test;
import sparkfastfood.kernel.KernelType;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.learn.holdout.Holdout;
import sparkfastfood.learn.holdout.Splits;
import sparkfastfood.learn.kernel.KernelTrainer;
import sparkfastfood.model.KernelMachine;
import sparkfastfood.model.Loss;
import sparkfastfood.model.Task;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Precision;
import sparkfastfood.projection.ProjectionType;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.solver.problem.TrainingData;

class WideTrainerTest {
  private static final int WIDTH = 70;
  private static final double[] NONE = {};
  private final Random random = new Random(1);

  private List<Instance> rows(int count, ToDoubleFunction<double[]> label) {
    return Stream.generate(() -> DoubleStream.generate(random::nextGaussian).limit(WIDTH).toArray())
        .limit(count)
        .map(x -> new Instance(InputRow.dense(x), label.applyAsDouble(x), 1))
        .toList();
  }

  private static MapSettings map(int width, Precision precision) {
    return new MapSettings(
        KernelType.RBF, Map.of(), ProjectionType.FASTFOOD, precision, width, 2048, 1, null);
  }

  private static WideTrainer trainer(
      MapSettings map, OptionalDouble ridge, Basis basis, int width, TrainingData data, Task task) {
    return new WideTrainer(
        new WideSettings(
            new KernelTrainer(map, ridge, 300, 1e-10),
            basis,
            width,
            ridge.isPresent(),
            ridge.isPresent(),
            1L << 28),
        data,
        task,
        ridge.isPresent()
            ? new Splits(Holdout.NONE, Instance.origins(data.sample()))
            : Splits.atRandom(data.sample()));
  }

  private static KernelMachine fitByDefault(List<Instance> rows, boolean classes, Basis basis) {
    TrainingData data = TrainingData.of(rows, classes, 1);
    Task task =
        classes
            ? data.summary().classification(Loss.LOGISTIC, true)
            : data.summary().regression(true);
    return trainer(
            map(rows.get(0).row().width(), Precision.FLOAT),
            OptionalDouble.empty(),
            basis,
            0,
            data,
            task)
        .fit(true)
        .machine();
  }

  private static double wrong(KernelMachine machine, List<Instance> rows) {
    return rows.stream()
            .filter(
                row -> {
                  double[] scores = machine.classScores(row.row().indices(), row.row().values());
                  return scores[(int) row.label()] < Arrays.stream(scores).max().orElseThrow();
                })
            .count()
        / (double) rows.size();
  }

  private static double rbf(InputRow x, InputRow y) {
    return Math.exp(-x.squaredDistance(y) / (2 * 9 * 9));
  }

  @Test
  void withEveryRowAsALandmarkTheFitIsKernelRidge() {
    int count = 75;
    double ridge = 0.002;
    List<Instance> rows =
        rows(count, x -> x[0] > 0.5 ? 7 : random.nextInt(7)).stream()
            .map(row -> row.weighing(0.5 + random.nextDouble()))
            .toList();
    TrainingData data = TrainingData.of(rows, true, 1);
    Task task = data.summary().classification(Loss.SQUARED, true);
    KernelMachine machine =
        trainer(
                map(WIDTH, Precision.DOUBLE).withSigma(9),
                OptionalDouble.of(ridge),
                Basis.AUTO,
                0,
                data,
                task)
            .fit(true)
            .machine();

    // The stationary point: (K + λW/w) α + b = y, and α sums to 0.
    double[][] system = new double[count + 1][count + 1];
    for (int i = 0; i < count; i++) {
      for (int j = 0; j < count; j++) {
        system[i][j] = rbf(rows.get(i).row(), rows.get(j).row());
      }
      system[i][i] += ridge * Instance.totalWeight(rows) / rows.get(i).weight();
      system[i][count] = 1;
      system[count][i] = 1;
    }
    InputRow fresh = rows(1, x -> 0).get(0).row();
    for (int k = 0; k < task.outputs(); k++) {
      int label = task.classes()[k];
      double[] targets =
          Arrays.copyOf(
              rows.stream().mapToDouble(row -> row.label() == label ? 1 : -1).toArray(), count + 1);
      double[] solved =
          new LUDecomposition(MatrixUtils.createRealMatrix(system))
              .getSolver()
              .solve(MatrixUtils.createRealVector(targets))
              .toArray();
      double expected =
          solved[count]
              + IntStream.range(0, count)
                  .mapToDouble(i -> solved[i] * rbf(fresh, rows.get(i).row()))
                  .sum();
      assertEquals(expected, machine.outputs(fresh, NONE)[k], 1e-6);
    }
  }

  @Test
  void onFewerLandmarksTheGradientOfTheLogisticObjectiveVanishes() {
    double ridge = 1e-4;
    int width = 40;
    List<Instance> rows = rows(300, x -> x[0] + x[1] * x[2] > 0 ? 1 : 0);
    TrainingData data = TrainingData.of(rows, true, 1);
    KernelMachine machine =
        trainer(
                map(WIDTH, Precision.DOUBLE).withSigma(9),
                OptionalDouble.of(ridge),
                Basis.LANDMARKS,
                width,
                data,
                data.summary().classification(Loss.LOGISTIC, true))
            .fit(true)
            .machine();
    List<InputRow> landmarks = machine.map().landmarks();
    assertEquals(width, landmarks.size());
    double shift = ridge / Loss.LOGISTIC.typicalCurvature() * width / 2;
    for (int j = 0; j < width; j++) {
      InputRow own = landmarks.get(j);
      double loss =
          rows.stream()
              .mapToDouble(
                  row ->
                      (1 / (1 + Math.exp(-machine.outputs(row.row(), NONE)[0])) - row.label())
                          * rbf(row.row(), own))
              .average()
              .orElseThrow();
      double penalty =
          shift * machine.weights()[j]
              + IntStream.range(0, width)
                  .mapToDouble(i -> rbf(own, landmarks.get(i)) * machine.weights()[i])
                  .sum();
      assertEquals(0, loss + ridge * penalty, 1e-5);
    }
  }

  @Test
  void whereLeastSquaresMasksAClassTheLinearModelTakesOver() {
    // Five classes along one line, which least squares cannot all tell apart.
    ToDoubleFunction<double[]> label = x -> Math.max(0, Math.min(4, Math.floor(x[0] * 1.5 + 2.5)));
    List<Instance> rows = rows(1400, label);
    List<Instance> fresh = rows(1000, label);
    KernelMachine machine = fitByDefault(rows, true, Basis.AUTO);
    assertNotNull(machine.linear());
    TrainingData data = TrainingData.of(rows, true, 1);
    WideTrainer trainer =
        trainer(
            map(WIDTH, Precision.FLOAT),
            OptionalDouble.empty(),
            Basis.AUTO,
            0,
            data,
            machine.task());
    double linear = wrong(trainer.fitLinear().machine(), fresh);
    assertTrue(linear < 0.25, "" + linear);
    // Two standard errors of a paired difference, if a twentieth of the rows differ.
    assertTrue(
        wrong(machine, fresh) < linear + 0.015, wrong(machine, fresh) + " against " + linear);
  }

  @Test
  void bothBasesFindACurveThatNoLineDoesAndARefitKeepsIt() {
    // Two directions spread through all the inputs, as in an embedding.
    Function<Instance, Instance> embedded =
        row ->
            row.with(
                InputRow.dense(
                    IntStream.range(0, WIDTH)
                        .mapToDouble(i -> 100 + row.row().get(i % 2) + 0.05 * row.row().get(i))
                        .toArray()));
    List<Instance> rows = rows(400, x -> Math.sin(x[0]) * x[1]).stream().map(embedded).toList();
    List<Instance> fresh = rows(200, x -> Math.sin(x[0]) * x[1]).stream().map(embedded).toList();
    ToDoubleFunction<KernelMachine> error =
        machine ->
            Math.sqrt(
                fresh.stream()
                    .mapToDouble(
                        row -> Math.pow(machine.predict(null, row.row().values()) - row.label(), 2))
                    .average()
                    .orElseThrow());
    for (Basis basis : List.of(Basis.LANDMARKS, Basis.FASTFOOD)) {
      KernelMachine machine = fitByDefault(rows, false, basis);
      assertEquals(basis == Basis.LANDMARKS, machine.map().hasLandmarks());
      // The label's deviation is 0.66, and no line lowers it.
      assertTrue(error.applyAsDouble(machine) < 0.15, basis + " " + error.applyAsDouble(machine));
      TrainingData data = TrainingData.of(rows, false, 1);
      KernelMachine again =
          trainer(
                  map(WIDTH, Precision.FLOAT),
                  OptionalDouble.empty(),
                  Basis.AUTO,
                  0,
                  data,
                  machine.task())
              .refit(machine)
              .machine();
      assertEquals(error.applyAsDouble(machine), error.applyAsDouble(again), 0.01);
    }
  }

  @Test
  void randomFeaturesReplaceLandmarksOnlyWhereRowsAreBothWideAndMany() {
    BiPredicate<Integer, Double> usesLandmarks =
        (inputs, count) -> {
          List<Instance> sample =
              Collections.nCopies(
                  5000, new Instance(InputRow.dense(random.doubles(inputs).toArray()), 1, 1));
          TrainingData some = TrainingData.of(rows(20, x -> x[0]), false, 1);
          WideSettings settings =
              new WideSettings(
                  new KernelTrainer(map(inputs, Precision.FLOAT), OptionalDouble.empty(), 1, 1),
                  Basis.AUTO,
                  0,
                  false,
                  false,
                  1L << 28);
          return settings.landmarks(
                  new TrainingData(some.rows(), some.summary(), sample, false, count),
                  some.summary().regression(true))
              > 0;
        };
    assertTrue(usesLandmarks.test(100, 1e6) && usesLandmarks.test(800, 1e4));
    assertFalse(usesLandmarks.test(800, 1e6));
  }

  @Test
  void sparseRowsOfAMillionInputsMakeASmallModel() {
    Supplier<Instance> document =
        () -> {
          int topic = random.nextInt(3);
          int[] words =
              IntStream.range(0, 12)
                  .map(
                      i ->
                          5003
                              * (i < 4
                                  ? 10 * topic + random.nextInt(10)
                                  : 30 + random.nextInt(170)))
                  .distinct()
                  .sorted()
                  .toArray();
          return new Instance(
              new InputRow(1 << 20, words, random.doubles(words.length, 0.5, 1).toArray()),
              topic,
              1);
        };
    KernelMachine machine =
        fitByDefault(Stream.generate(document).limit(300).toList(), true, Basis.AUTO);
    assertTrue(machine.bytes() < 100_000, "" + machine.bytes());
    assertTrue(wrong(machine, Stream.generate(document).limit(200).toList()) < 0.03);
  }

  @Test
  void inputsAreStandardizedOnlyWhereThatHelps() {
    for (boolean loudInputsMatter : new boolean[] {true, false}) {
      List<Instance> rows =
          rows(500, x -> Math.sin(x[loudInputsMatter ? 0 : 5])).stream()
              .map(
                  row ->
                      row.with(
                          InputRow.dense(
                              IntStream.range(0, 8)
                                  .mapToDouble(i -> row.row().get(i) * (i < 3 ? 1000 : 1))
                                  .toArray())))
              .toList();
      TrainingData data = TrainingData.of(rows, false, 1);
      double[] scales =
          WideTuner.bestScales(
              Standardization.AUTO.candidates(Instance.rows(rows)),
              map(8, Precision.FLOAT),
              data.sample(),
              data.summary().regression(true),
              Splits.atRandom(data.sample()));
      assertEquals(loudInputsMatter ? 0 : 8, scales.length);
    }
  }

  @Test
  void deviationsCountTheZerosOfSparseRows() {
    List<InputRow> rows =
        List.of(
            new InputRow(3, new int[] {0, 2}, new double[] {4, 7}),
            InputRow.dense(new double[] {0, 0, 7}),
            InputRow.dense(new double[] {2, 0, 7}));
    assertArrayEquals(
        new double[] {Math.sqrt(8 / 3.0), 0, 0}, Standardization.deviations(rows), 1e-12);
  }
}
