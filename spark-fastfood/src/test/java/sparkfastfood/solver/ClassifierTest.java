package sparkfastfood.solver;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import sparkfastfood.kernel.KernelType;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.kernel.Maps;
import sparkfastfood.learn.Trainer;
import sparkfastfood.learn.kernel.KernelTrainer;
import sparkfastfood.learn.local.LocalModelSettings;
import sparkfastfood.model.Convergence;
import sparkfastfood.model.KernelMachine;
import sparkfastfood.model.Loss;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Precision;
import sparkfastfood.projection.ProjectionType;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.solver.problem.TrainingData;

class ClassifierTest {
  private static final MapSettings SETTINGS = Maps.rbf(3, 64, 1, Precision.DOUBLE, 1);

  /** The chance of each class, which is smooth in the first coordinate. */
  private static double[] chances(double[] x, int classes) {
    double first = 0.5 + 0.4 * Math.sin(2 * x[0]);
    return classes == 2
        ? new double[] {first, 1 - first}
        : new double[] {first, 0.7 * (1 - first), 0.3 * (1 - first)};
  }

  private static List<Instance> instances(int rows, int classes) {
    Random random = new Random(1);
    return Stream.generate(() -> Problems.point(random))
        .limit(rows)
        .map(
            x -> {
              double[] chances = chances(x, classes);
              double draw = random.nextDouble();
              return new Instance(
                  InputRow.dense(x),
                  draw < chances[0] ? 0 : draw < chances[0] + chances[1] ? 1 : 2,
                  0.5 + random.nextDouble());
            })
        .toList();
  }

  private static KernelMachine fit(List<Instance> instances, Loss loss, int maxIterations) {
    TrainingData data = TrainingData.of(instances, true, 1);
    return new Trainer(
            new KernelTrainer(SETTINGS, OptionalDouble.of(1e-3), maxIterations, 1e-12),
            0,
            LocalModelSettings.NONE)
        .fit(data, data.summary().classification(loss, true));
  }

  private static double[] probabilities(KernelMachine machine, double[] x, int classes) {
    double[] scores = machine.withClasses(classes).classScores(null, x);
    machine.toProbabilities(scores);
    return scores;
  }

  static Stream<Arguments> lossesAndClasses() {
    return Loss.FOR_CLASSES.stream()
        .flatMap(loss -> Stream.of(Arguments.of(loss, 2), Arguments.of(loss, 3)));
  }

  /** The objectives are convex, so a zero gradient, worked out here afresh, proves the optimum. */
  @ParameterizedTest
  @MethodSource("lossesAndClasses")
  void reachesAZeroGradient(Loss loss, int classes) {
    List<Instance> instances = instances(300, classes);
    KernelMachine machine = fit(instances, loss, 300);
    int last = classes - 1;
    double[] weights = machine.weights();
    double[] gradient =
        Arrays.stream(weights, weights.length - 65, weights.length)
            .map(weight -> 1e-3 * weight)
            .toArray();
    gradient[64] = 0;
    for (Instance instance : instances) {
      double[] scores = machine.classScores(null, instance.row().values());
      double target = instance.label() == last ? 1 : -1;
      double chance =
          classes == 2
              ? 1 / (1 + Math.exp(-scores[1]))
              : Math.exp(scores[last]) / Arrays.stream(scores).map(Math::exp).sum();
      double slope =
          switch (loss) {
            case SQUARED -> scores[last] - target;
            case SQUARED_HINGE -> -target * Math.max(0, 1 - target * scores[last]);
            default -> chance - (target + 1) / 2;
          };
      double[] features = machine.map().transform(null, instance.row().values());
      for (int j = 0; j <= 64; j++) {
        gradient[j] +=
            instance.weight()
                / Instance.totalWeight(instances)
                * slope
                * (j < 64 ? features[j] : 1);
      }
    }
    assertArrayEquals(new double[65], gradient, 1e-6);
    assertTrue(machine.convergence().converged());
  }

  /** About 30 free weights on 8,000 rows leave an error near √(30 · 0.2/8000) = 0.03. */
  @ParameterizedTest
  @MethodSource("lossesAndClasses")
  void probabilitiesEstimateTheTrueChances(Loss loss, int classes) {
    KernelMachine machine = fit(instances(8000, classes), loss, 50);
    double squares = 0;
    for (Instance probe : Problems.noisyCurve(200, 2)) {
      double[] found = probabilities(machine, probe.row().values(), classes);
      assertEquals(1, Arrays.stream(found).sum(), 1e-12);
      assertTrue(Arrays.stream(found).allMatch(chance -> chance >= 0));
      squares +=
          Math.pow(Maps.distance(found, chances(probe.row().values(), classes)), 2) / classes / 200;
    }
    assertTrue(Math.sqrt(squares) < 0.05, "RMS error " + Math.sqrt(squares));
  }

  @ParameterizedTest
  @EnumSource(names = {"SQUARED", "SQUARED_HINGE", "LOGISTIC"})
  void aClassWithNoRowsHasNoChance(Loss loss) {
    List<Instance> instances = instances(100, 2);
    List<Instance> gapped =
        instances.stream()
            .map(instance -> new Instance(instance.row(), 2 * instance.label(), instance.weight()))
            .toList();
    double[] x = {0.1, 0.2, 0.3};
    double[] expected = probabilities(fit(instances, loss, 200), x, 2);
    assertArrayEquals(
        new double[] {expected[0], 0, expected[1]},
        probabilities(fit(gapped, loss, 200), x, 3),
        1e-4);
  }

  @Test
  void saysWhenItStopsEarly() {
    Convergence convergence = fit(instances(300, 3), Loss.LOGISTIC, 2).convergence();
    assertFalse(convergence.converged());
    assertEquals(3, convergence.objectiveHistory().length);
    assertEquals(Math.log(3), convergence.objectiveHistory()[0], 1e-12);
  }

  /** L-BFGS meets failed line searches on these, and must go on with a fresh history. */
  @ParameterizedTest
  @CsvSource({"30, 0.0", "80, 0.0", "200, 0.9", "400, 0.96"})
  @Tag("slow")
  void separableAndImbalancedRowsConvergeOnTheDefaults(int rows, double edge) {
    for (int seed = 0; seed < 3; seed++) {
      Random random = new Random(seed);
      List<Instance> instances =
          IntStream.range(0, rows)
              .mapToObj(i -> i == 0 ? new double[] {1, 0, 0} : Problems.point(random))
              .map(x -> new Instance(InputRow.dense(x), x[0] > edge ? 1 : 0, 1))
              .toList();
      TrainingData data = TrainingData.of(instances, true, seed);
      MapSettings unset =
          new MapSettings(
              KernelType.RBF,
              Map.of(),
              ProjectionType.FASTFOOD,
              Precision.FLOAT,
              3,
              128,
              seed,
              null);
      KernelMachine machine =
          new Trainer(
                  new KernelTrainer(unset, OptionalDouble.empty(), 100, 1e-4),
                  0,
                  LocalModelSettings.NONE)
              .fit(data, data.summary().classification(Loss.LOGISTIC, true));
      assertTrue(machine.convergence().converged(), "seed " + seed);
    }
  }
}
