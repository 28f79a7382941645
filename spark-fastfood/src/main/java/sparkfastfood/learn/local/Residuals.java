package sparkfastfood.learn.local;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.learn.holdout.Holdout;
import sparkfastfood.model.KernelMachine;
import sparkfastfood.model.Task;
import sparkfastfood.solver.BatchScorer;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.solver.problem.Origin;
import sparkfastfood.solver.problem.TrainingData;

/**
 * Computes the global model's residuals, which the local models are fitted to.
 *
 * @param points the model's weights, and then those of one fitted without the held-out rows
 * @param unitWeight the weight of a typical row
 * @param scored the keys of the validation rows, ascending
 * @param positions where each of those keys is among the validation rows
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Residuals(
    FeatureMap<?> map,
    Task task,
    double[] points,
    double unitWeight,
    Holdout holdout,
    long[] scored,
    int[] positions)
    implements Serializable {
  /** With many classes, another class's residual is sent only from this size on. */
  private static final double NEGLIGIBLE = 0.002;

  static Residuals of(
      KernelMachine global,
      double[] trialWeights,
      TrainingData data,
      Holdout holdout,
      List<Instance> validationRows) {
    // The penalty is relative to a typical row's weight, which a few heavy rows must not raise.
    double median =
        new Percentile()
            .evaluate(data.sample().stream().mapToDouble(Instance::weight).toArray(), 50);
    int[] positions =
        IntStream.range(0, validationRows.size())
            .boxed()
            .sorted(Comparator.comparingLong(r -> validationRows.get(r).origin().key()))
            .mapToInt(Integer::intValue)
            .toArray();
    return new Residuals(
        global.map(),
        global.task(),
        ArrayUtils.addAll(global.weights(), trialWeights),
        Math.min(data.summary().weight() / data.distinctRows(), median),
        holdout,
        IntStream.of(positions).mapToLong(r -> validationRows.get(r).origin().key()).toArray(),
        positions);
  }

  /** Takes the next few instances, and gives the sink each with its row. Not thread-safe. */
  interface ResidualReader {
    void read(Iterator<Instance> instances, BiConsumer<Instance, LeafRow> sink);
  }

  ResidualReader newReader() {
    BatchScorer<?> scorer = new BatchScorer<>(map, points);
    double[] targets = new double[task.outputs()];
    return (instances, sink) -> {
      List<Instance> batch = scorer.next(instances);
      for (int r = 0; r < batch.size(); r++) {
        task.targets(batch.get(r).label(), targets);
        sink.accept(batch.get(r), row(batch.get(r), scorer.scores(r), targets));
      }
    };
  }

  private LeafRow row(Instance instance, double[] scores, double[] targets) {
    double[] residuals = Arrays.copyOf(scores, targets.length);
    double[] trial = Arrays.copyOfRange(scores, targets.length, 2 * targets.length);
    task.loss().leave(residuals, targets);
    double weight = task.loss().leave(trial, targets) * instance.weight() / unitWeight;
    int[] outputs =
        targets.length <= LeafRow.FEW_OUTPUTS
            ? LeafRow.ALL_OUTPUTS
            : largest(residuals, trial, ArrayUtils.indexOf(targets, 1));
    return new LeafRow(
        instance.row(),
        weight,
        heldOut(instance.origin()),
        outputs,
        select(residuals, outputs),
        select(trial, outputs));
  }

  private int heldOut(Origin origin) {
    if (!holdout.isHeldOut(origin)) {
      return LeafRow.FITTED;
    }
    int found = Arrays.binarySearch(scored, origin.key());
    return found < 0 ? LeafRow.UNSCORED : positions[found];
  }

  /** The row's own class, and then the few others with the largest residuals. */
  private static int[] largest(double[] residuals, double[] trial, int own) {
    IntToDoubleFunction size = k -> Math.max(Math.abs(residuals[k]), Math.abs(trial[k]));
    IntStream others =
        IntStream.range(0, residuals.length)
            .filter(k -> k != own && size.applyAsDouble(k) >= NEGLIGIBLE)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> -size.applyAsDouble(k)))
            .limit(LeafRow.FEW_OUTPUTS - 1)
            .mapToInt(Integer::intValue);
    return IntStream.concat(IntStream.of(own), others).toArray();
  }

  private static float[] select(double[] values, int[] outputs) {
    float[] chosen = new float[outputs.length == 0 ? values.length : outputs.length];
    for (int k = 0; k < chosen.length; k++) {
      chosen[k] = (float) values[outputs.length == 0 ? k : outputs[k]];
    }
    return chosen;
  }
}
