package sparkfastfood.benchmarks.speed;

import java.util.List;
import java.util.stream.Stream;
import sparkfastfood.kernel.FeatureBatch;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.kernel.Featurizer;
import sparkfastfood.numeric.InputRow;

/** A map, with rows to featurize and a place for each one's features. */
final class Batch<A> {
  private final Workload workload;
  private final FeatureMap<A> map;
  private final Featurizer<A> featurizer;
  private final double[][] rows;
  private final A[] features;
  private final FeatureBatch<A> batch;
  private final List<InputRow> inputs;
  private final A[] noWeights;
  private boolean batched;

  Batch(Workload workload, FeatureMap<A> map) {
    this.workload = workload;
    this.map = map;
    this.featurizer = map.newFeaturizer();
    this.rows = workload.rows();
    this.features = map.loops().allocate(1, map.width());
    this.batch = map.newBatch(0);
    this.inputs = Stream.of(rows).map(InputRow::dense).toList();
    this.noWeights = map.loops().allocate(0, 0);
  }

  Object oneRow() {
    featurizer.featurize(null, rows[0], features[0]);
    return features;
  }

  /** As the learners take them: one row in each SIMD lane, where the kernel allows. */
  Object allRows() {
    // Backwards, so that the first rows' features are the ones left for the check.
    for (int end = inputs.size(); end > 0; end -= batch.capacity()) {
      batch.compute(inputs.subList(end - batch.capacity(), end), noWeights, new double[0][]);
    }
    batched = true;
    return batch;
  }

  /** The first row's features are those that the timed code left. */
  void check() {
    double[] timed = new double[map.width()];
    map.loops().widen(features[0], 0, timed, 0, timed.length);
    if (batched) {
      A[] columns = map.loops().allocate(map.width(), batch.capacity());
      batch.copyColumns(columns, 0);
      for (int j = 0; j < timed.length; j++) {
        map.loops().widen(columns[j], 0, timed, j, 1);
      }
    }
    InputRow first = InputRow.dense(rows[0]);
    workload.check(
        timed,
        map.transform(null, rows[1]),
        map.kernelValue(first, InputRow.dense(rows[1])),
        map.kernelValue(first, first));
  }
}
