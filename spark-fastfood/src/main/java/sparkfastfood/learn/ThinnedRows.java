package sparkfastfood.learn;

import java.util.Iterator;
import org.apache.commons.collections4.IteratorUtils;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.learn.local.LeafWork;
import sparkfastfood.model.Loss;
import sparkfastfood.model.Task;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.solver.problem.Pass;
import sparkfastfood.solver.problem.TrainingData;
import sparkfastfood.solver.problem.TrainingRows;

/**
 * A sample of the training rows, reweighted to stand for them all. A global model of fixed width
 * stops gaining from more rows long before the local models do, so its passes need not pay for
 * them.
 *
 * @param share the chance that a row is kept, by a hash of its key
 */
record ThinnedRows(TrainingRows rows, double share) implements TrainingRows {
  /** With this many rows to each weight, the squared error is within 0.2% of that from any more. */
  private static final int ROWS_PER_WEIGHT = 512;

  /**
   * Only a squared loss is thinned: under the others, a few rare rows may hold most of the signal.
   */
  static TrainingData of(TrainingData data, Task task, int width) {
    double share = (double) ROWS_PER_WEIGHT * Math.max(width, 2048) / data.distinctRows();
    return share >= 1 || task.loss() != Loss.SQUARED || task.classes().length > 0
        ? data
        : new TrainingData(
            new ThinnedRows(data.rows(), share),
            data.summary(),
            data.sample(),
            data.sampleIsComplete(),
            data.distinctRows());
  }

  @Override
  public double[] sum(FeatureMap<?> map, Pass pass, double[] argument) {
    return rows.sum(map, new ThinnedPass(pass, share), argument);
  }

  private record ThinnedPass(Pass pass, double share) implements Pass {
    @Override
    public double[] run(FeatureMap<?> map, double[] argument, Iterator<Instance> instances) {
      Iterator<Instance> kept =
          IteratorUtils.filteredIterator(
              instances, instance -> LeafWork.rank(instance.origin(), -1) < share);
      return pass.run(
          map,
          argument,
          IteratorUtils.transformedIterator(
              kept, instance -> instance.weighing(instance.weight() / share)));
    }

    @Override
    public long resultLength(FeatureMap<?> map, double[] argument) {
      return pass.resultLength(map, argument);
    }
  }
}
