package sparkfastfood.learn.metric;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.learn.holdout.Split;
import sparkfastfood.learn.holdout.Splits;
import sparkfastfood.learn.local.LeafRow;
import sparkfastfood.learn.local.LeafSolver;
import sparkfastfood.learn.local.LocalModelTuner;
import sparkfastfood.learn.local.TreeBuilder;
import sparkfastfood.linalg.Cores;
import sparkfastfood.model.Partitioning;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Simd;

/**
 * Scores a metric for local models: it fits one tree of small leaves on the sample, and predicts
 * the validation rows.
 *
 * @param residuals the targets, for every row of the sample
 * @param main the rows to fit on, and those to predict
 */
record LeafTrial(MetricRows rows, Targets residuals, Splits splits, Split main) {
  /** Leaves of this size cost about a tenth as much for each row as a model's. */
  private static final int LEAF_ROWS = 384;

  private static final int LEAF_FEATURES = 256;
  private static final int TUNING_LEAVES = 8;

  /** Returns each target's predictions in turn, weighted as the targets are. */
  float[] predict(Metric metric, Random random) {
    int outputs = residuals.values().length;
    int[] validation = main.validation();
    float[][] points = metric.apply(rows.values);
    List<LeafRow> all =
        IntStream.range(0, points.length).mapToObj(r -> leafRow(points[r], r)).toList();
    Partitioning tree =
        TreeBuilder.draw(
            IntStream.of(main.fitted()).mapToObj(r -> all.get(r).row()).toList(),
            Math.max(1, main.fitted().length / LEAF_ROWS),
            random.nextLong());
    // A leaf that cannot be split, being all copies, keeps only some of them.
    List<int[]> fitted =
        byLeaf(tree, all, main.fitted()).stream()
            .map(own -> IntStream.of(own).limit(2 * LEAF_ROWS).map(i -> main.fitted()[i]).toArray())
            .toList();
    List<int[]> unseen = byLeaf(tree, all, validation);
    int count = Math.min(TUNING_LEAVES, tree.leaves());
    List<LocalModelTuner.TuningLeaf> tuningLeaves =
        IntStream.range(0, count)
            .mapToObj(
                i -> splits.cut(fitted.get((2 * i + 1) * tree.leaves() / (2 * count)), random))
            .filter(Split::isUsable)
            .map(split -> LocalModelTuner.TuningLeaf.of(all, split))
            .toList();
    float[] predictions = new float[outputs * validation.length];
    if (tuningLeaves.isEmpty()) {
      return predictions;
    }
    LocalModelTuner.LeafKernel kernel =
        new LocalModelTuner(tuningLeaves, outputs, random.nextLong()).choose(LEAF_FEATURES);
    FeatureMap<float[]> map = kernel.draw(random.nextLong());
    Cores.forEach(
        tree.leaves(),
        true,
        leaf -> {
          int[] own = unseen.get(leaf);
          if (own.length == 0) {
            return;
          }
          float[][] found =
              LeafSolver.of(
                      map,
                      Split.pick(all, fitted.get(leaf)),
                      IntStream.of(own).mapToObj(i -> all.get(validation[i])).toList(),
                      outputs)
                  .predict(kernel.ridge(), IntStream.range(0, outputs).toArray());
          for (int k = 0; k < outputs; k++) {
            for (int j = 0; j < own.length; j++) {
              predictions[k * validation.length + own[j]] =
                  found[k][j] * residuals.roots()[validation[own[j]]];
            }
          }
        });
    return predictions;
  }

  private LeafRow leafRow(float[] point, int r) {
    double[] values = new double[point.length];
    Simd.floats().widen(point, 0, values, 0, values.length);
    float root = residuals.roots()[r];
    float[] targets = new float[residuals.values().length];
    for (int k = 0; root > 0 && k < targets.length; k++) {
      targets[k] = residuals.values()[k][r] / root;
    }
    return LeafRow.of(InputRow.dense(values), (double) root * root, targets);
  }

  /** For each leaf, the positions in {@code chosen} of the rows that it holds. */
  private static List<int[]> byLeaf(Partitioning tree, List<LeafRow> all, int[] chosen) {
    List<IntStream.Builder> leaves =
        Stream.generate(IntStream::builder).limit(tree.leaves()).toList();
    for (int i = 0; i < chosen.length; i++) {
      leaves.get(tree.leafOf(all.get(chosen[i]).row())).add(i);
    }
    return leaves.stream().map(leaf -> leaf.build().toArray()).toList();
  }
}
