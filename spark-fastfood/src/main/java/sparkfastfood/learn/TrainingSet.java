package sparkfastfood.learn;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sparkfastfood.learn.additive.AllRows;
import sparkfastfood.learn.holdout.TableInstance;
import sparkfastfood.learn.local.LeafWork;
import sparkfastfood.learn.metric.Workers;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.solver.problem.TrainingData;

/** A table's training rows, on the driver or on the executors, and a sample on the driver. */
public interface TrainingSet extends AllRows {
  /** In a random order, so that its first rows are a sample too. */
  List<TableInstance> sample();

  LabelTotals totals();

  /** Encodes the rows for the kernel. The sample's instances are given, since they are at hand. */
  Instances instances(
      InstanceEncoder instanceEncoder, List<Instance> sampled, boolean labelsAreClasses);

  /** The rows as a function changes them, with the given sample of those. The totals stay. */
  TrainingSet view(RowMapper mapper, List<TableInstance> sample);

  /** Changes a row, or drops it by returning null. */
  interface RowMapper extends Serializable {
    @Nullable TableInstance apply(TableInstance row);
  }

  /** The kernel's training rows. */
  record Instances(TrainingData data, LeafWork.Shuffle shuffle, Runnable release)
      implements AutoCloseable {
    @Override
    public void close() {
      release.run();
    }
  }

  /** Where independent searches run. */
  default Workers workers() {
    return Workers.LOCAL;
  }

  /** Whether the table has more rows than the sample. */
  default boolean isLarge() {
    return sample().size() < totals().rows();
  }

  /** The same rows, each with a column's value for its time. */
  default TrainingSet timedBy(int column) {
    return view(
        row -> row.timedBy(column), sample().stream().map(row -> row.timedBy(column)).toList());
  }

  /** Of rows in this JVM, which are their own sample. */
  static TrainingSet of(List<TableInstance> rows, LabelTotals totals) {
    return new LocalTable(rows, rows, totals);
  }
}
