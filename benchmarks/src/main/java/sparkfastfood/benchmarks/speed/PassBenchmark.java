package sparkfastfood.benchmarks.speed;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import sparkfastfood.benchmarks.Results;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.kernel.KernelType;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.model.Loss;
import sparkfastfood.model.Task;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Precision;
import sparkfastfood.projection.ProjectionType;
import sparkfastfood.solver.Objective;
import sparkfastfood.solver.problem.Instance;

/**
 * One core's pass under the logistic loss with 100 classes. Only the two products with the weights
 * count as work, and the map and the loss count against it. Arguments: the rows and the passes.
 */
public final class PassBenchmark {
  private static final int CLASSES = 100;
  private static final int INPUTS = 384;
  private static final int WIDTH = 8192;

  private PassBenchmark() {}

  public static void main(String[] args) {
    Random random = new Random(1);
    List<Instance> rows =
        IntStream.range(0, Integer.parseInt(args[0]))
            .mapToObj(
                r -> new Instance(InputRow.dense(random.doubles(INPUTS).toArray()), r % CLASSES, 1))
            .toList();
    MapSettings settings =
        new MapSettings(
            KernelType.RBF,
            Map.of(),
            ProjectionType.FASTFOOD,
            Precision.FLOAT,
            INPUTS,
            WIDTH,
            1,
            null);
    Objective objective =
        new Objective(
            (map, pass, argument) -> pass.run(map, argument, rows.iterator()),
            rows.size(),
            FeatureMap.drawCentred(settings, Instance.rows(rows)),
            new Task(Loss.LOGISTIC, IntStream.range(0, CLASSES).toArray(), 0, 1, true),
            0);
    double[][] point =
        IntStream.range(0, CLASSES)
            .mapToObj(k -> random.doubles(WIDTH + 1).toArray())
            .toArray(double[][]::new);
    double seconds =
        IntStream.range(0, Integer.parseInt(args[1]))
            .mapToDouble(pass -> Results.time(() -> objective.at(point)).seconds())
            .min()
            .orElseThrow();
    Results.print("pass", 4.0 * rows.size() * WIDTH * CLASSES / seconds / 1e9);
  }
}
