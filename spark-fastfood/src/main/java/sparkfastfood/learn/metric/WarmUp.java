package sparkfastfood.learn.metric;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.kernel.KernelType;
import sparkfastfood.learn.local.LocalModelTuner;
import sparkfastfood.model.Loss;
import sparkfastfood.model.Task;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Simd;
import sparkfastfood.solver.Curvatures;
import sparkfastfood.solver.Objective;
import sparkfastfood.solver.Progress;
import sparkfastfood.solver.problem.Instance;

/**
 * Runs the hot loops on made-up rows. Vector code is a hundred times slower until the JVM has
 * compiled it, and that can happen while Spark starts.
 */
public final class WarmUp {
  private static final int ROWS = 192;
  private static final int INPUTS = 20;
  private static final int WIDTH = 256;
  private static final int ROUNDS = 6;

  private WarmUp() {}

  /** Returns at once. */
  public static void start() {
    Thread thread = new Thread(WarmUp::run, "fastfood-warm-up");
    thread.setDaemon(true);
    thread.start();
  }

  private static void run() {
    if (!Simd.isActive()) {
      return;
    }
    Random random = new Random(1);
    List<Instance> instances =
        Stream.generate(
                () ->
                    new Instance(
                        InputRow.dense(random.doubles(INPUTS).toArray()), random.nextDouble(), 1))
            .limit(ROWS)
            .toList();
    MetricRows rows = new MetricRows(Instance.rows(instances));
    Targets targets = Targets.of(instances, false, random);
    int[] all = IntStream.range(0, ROWS).toArray();
    FeatureMap<?> map =
        FeatureMap.draw(LocalModelTuner.settings(KernelType.RBF, INPUTS, WIDTH, 1), List.of());
    Task task = new Task(Loss.SQUARED, new int[0], 0, 1, true);
    for (int round = 0; round < ROUNDS; round++) {
      MetricDescent.batchGradient(
          new RandomWaves(rows, rows.normalised(rows.ranges).mixed(), WIDTH / 2, false, random),
          all,
          ROWS * 2 / 3,
          targets,
          1);
      Objective.over(instances, map, task, 1e-3)
          .minimise(Curvatures.of(map, instances, true), 0, new Progress(2, 0, ignored -> {}));
    }
  }
}
