package sparkfastfood.learn.local;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.learn.holdout.Holdout;
import sparkfastfood.model.LeafSpace;
import sparkfastfood.model.Task;
import sparkfastfood.numeric.Simd;
import sparkfastfood.solver.BatchScorer;
import sparkfastfood.solver.problem.Instance;

/**
 * What the global model leaves of each row, for the cells to learn.
 *
 * @param points the model's weights, and then those of one fitted without the rows that sit out
 * @param scored the keys of the judges, ascending
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Residuals(
    FeatureMap<?> map,
    Task task,
    double[] points,
    double meanWeight,
    Holdout holdout,
    long[] scored)
    implements Serializable {
  /** Turns the next few examples into rows. One thread's. */
  interface LeafRowReader {
    List<LeafRow> next(Iterator<Instance> instances);
  }

  LeafRowReader reader(LeafSpace space) {
    BatchScorer<?> scorer = new BatchScorer<>(map, points);
    int outputs = task.outputs();
    double[] targets = new double[outputs];
    return instances -> {
      List<LeafRow> rows = new ArrayList<>();
      for (Instance instance : scorer.next(instances)) {
        double[] scores = scorer.scores(rows.size());
        task.targets(instance.label(), targets);
        float[] residuals = new float[2 * outputs];
        double factor = 1;
        for (int at = 0; at < residuals.length; at += outputs) {
          double[] left = Arrays.copyOfRange(scores, at, at + outputs);
          factor = task.loss().leave(left, targets);
          Simd.floats().narrow(left, 0, 1, residuals, at, outputs);
        }
        int heldOut =
            holdout.isHeldOut(instance.origin())
                ? Arrays.binarySearch(scored, instance.origin().key())
                : Integer.MIN_VALUE;
        rows.add(
            new LeafRow(
                space.place(instance.row()),
                factor * instance.weight() / meanWeight,
                heldOut >= 0
                    ? heldOut
                    : heldOut == Integer.MIN_VALUE ? LeafRow.FITTED : LeafRow.UNSCORED,
                residuals));
      }
      return rows;
    };
  }
}
