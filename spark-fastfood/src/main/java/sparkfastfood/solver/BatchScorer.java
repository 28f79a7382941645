package sparkfastfood.solver;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import sparkfastfood.kernel.FeatureBatch;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.linalg.Matrices;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Loops;
import sparkfastfood.solver.problem.Instance;

/** Scores rows a batch at a time. Not thread-safe. */
public final class BatchScorer<A> {
  private final FeatureBatch<A> features;
  private final A[] weights;
  private final double[] intercepts;
  private final double[][] dots;
  private final double[] scores;
  private final List<Instance> batch = new ArrayList<>();
  private final List<InputRow> rows = new ArrayList<>();

  /** The point holds each output's weights followed by its intercept. */
  public BatchScorer(FeatureMap<A> map, double[] point) {
    int width = map.width();
    int outputs = point.length / (width + 1);
    this.features = map.newBatch(outputs);
    this.weights = map.loops().allocate(outputs, Loops.padded(width));
    this.intercepts = new double[outputs];
    this.dots = new double[outputs][features.capacity()];
    this.scores = new double[outputs];
    for (int k = 0; k < outputs; k++) {
      map.loops().narrow(point, k * (width + 1), 1, weights[k], 0, width);
      intercepts[k] = point[k * (width + 1) + width];
    }
  }

  /** Takes and scores the next batch, which is valid until the next call. */
  public List<Instance> next(Iterator<Instance> instances) {
    batch.clear();
    rows.clear();
    while (batch.size() < features.capacity() && instances.hasNext()) {
      Instance instance = instances.next();
      batch.add(instance);
      rows.add(instance.row());
    }
    features.compute(rows, weights, dots);
    return batch;
  }

  /** The outputs for one row of the batch, valid until the next call. */
  public double[] scores(int row) {
    double[] offsets = batch.get(row).offsets();
    ownScores(row);
    for (int k = 0; offsets.length > 0 && k < scores.length; k++) {
      scores[k] += offsets[k % offsets.length];
    }
    return scores;
  }

  /** The outputs for one row of the batch, without its offsets. */
  double[] ownScores(int row) {
    for (int k = 0; k < scores.length; k++) {
      scores[k] = dots[k][row] + intercepts[k];
    }
    return scores;
  }

  /** Each row's outputs. */
  public static List<double[]> scores(
      FeatureMap<?> map, double[][] point, List<Instance> instances) {
    List<double[]> all = new ArrayList<>();
    BatchScorer<?> scorer = new BatchScorer<>(map, Matrices.flatten(point));
    for (Iterator<Instance> rest = instances.iterator(); rest.hasNext(); ) {
      IntStream.range(0, scorer.next(rest).size()).forEach(r -> all.add(scorer.scores(r).clone()));
    }
    return all;
  }

  FeatureBatch<A> features() {
    return features;
  }
}
