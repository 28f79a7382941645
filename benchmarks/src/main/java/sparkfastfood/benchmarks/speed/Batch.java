package sparkfastfood.benchmarks.speed;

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

  Batch(Workload workload, FeatureMap<A> map) {
    this.workload = workload;
    this.map = map;
    this.featurizer = map.newFeaturizer();
    this.rows = workload.rows();
    this.features = map.loops().allocate(rows.length, map.width());
  }

  Object featurize(int count) {
    for (int i = 0; i < count; i++) {
      featurizer.featurize(null, rows[i], features[i]);
    }
    return features;
  }

  /** The first row's features are those that the timed code left. */
  void check() {
    double[] timed = new double[map.width()];
    map.loops().widen(features[0], 0, timed, 0, timed.length);
    InputRow first = InputRow.dense(rows[0]);
    workload.check(
        timed,
        map.transform(null, rows[1]),
        map.kernelValue(first, InputRow.dense(rows[1])),
        map.kernelValue(first, first));
  }
}
