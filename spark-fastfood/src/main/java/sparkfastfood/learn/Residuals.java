package sparkfastfood.learn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.linalg.Matrices;
import sparkfastfood.numeric.NamedArrays;
import sparkfastfood.numeric.Simd;
import sparkfastfood.solver.BatchScorer;
import sparkfastfood.solver.problem.Example;
import sparkfastfood.solver.problem.Loss;
import sparkfastfood.solver.problem.Task;

/**
 * What the global model leaves of each row, for the cells to learn: the loss's slope, turned round.
 */
final class Residuals {
  private final FeatureMap<?> map;
  private final Task task;
  private final double[] points;
  private final double meanWeight;
  private final long[] heldOutHashes;

  Residuals(NamedArrays arrays) {
    this.map = FeatureMap.open(arrays.part("map."));
    this.task =
        new Task(
            Loss.named(arrays.text("loss")),
            arrays.ints("classes"),
            arrays.number("labelShift"),
            arrays.number("labelScale"),
            true);
    this.points = arrays.doubles("points");
    this.meanWeight = arrays.number("meanWeight");
    this.heldOutHashes = arrays.longs("heldOut");
  }

  /**
   * @param trial the point that was fitted without the held-out rows
   * @param heldOut in the order of their hashes
   */
  static NamedArrays describe(
      FeatureMap<?> map,
      Task task,
      double[][] point,
      double[][] trial,
      List<Example> heldOut,
      double meanWeight) {
    long[] hashes =
        heldOut.stream().mapToLong(example -> example.hash(map.settings().seed())).toArray();
    return new NamedArrays()
        .putAll("map.", map.arrays())
        .putText("loss", task.loss().toString())
        .put("classes", task.classes())
        .putNumber("labelShift", task.labelShift())
        .putNumber("labelScale", task.labelScale())
        .put(
            "points",
            Matrices.flatten(new double[][] {Matrices.flatten(point), Matrices.flatten(trial)}))
        .putNumber("meanWeight", meanWeight)
        .putLongs("heldOut", hashes);
  }

  int outputs() {
    return task.outputs();
  }

  /** Turns the next few examples into rows. One thread's. */
  interface Reader {
    List<CellRow> next(Iterator<Example> examples);
  }

  Reader reader(CellSpace space) {
    BatchScorer<?> scorer = new BatchScorer<>(map, points);
    int outputs = outputs();
    double[] targets = new double[outputs];
    return examples -> {
      List<CellRow> rows = new ArrayList<>();
      for (Example example : scorer.next(examples)) {
        double[] scores = scorer.scores(rows.size());
        task.targets(example.label(), targets);
        float[] residuals = new float[2 * outputs];
        for (int at = 0; at < residuals.length; at += outputs) {
          double[] slopes = Arrays.copyOfRange(scores, at, at + outputs);
          task.loss().differentiate(slopes, targets);
          Simd.floats().narrow(slopes, 0, -1, residuals, at, outputs);
        }
        int heldOut =
            Math.max(-1, Arrays.binarySearch(heldOutHashes, example.hash(map.settings().seed())));
        rows.add(
            new CellRow(
                space.place(example.row()), example.weight() / meanWeight, heldOut, residuals));
      }
      return rows;
    };
  }
}
