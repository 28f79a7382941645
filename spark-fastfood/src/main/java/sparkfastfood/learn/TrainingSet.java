package sparkfastfood.learn;

import java.util.List;
import sparkfastfood.learn.additive.DesignBlock;
import sparkfastfood.learn.additive.DesignRows;
import sparkfastfood.learn.additive.LocalRows;
import sparkfastfood.learn.holdout.TableInstance;
import sparkfastfood.learn.local.LeafWork;
import sparkfastfood.model.Task;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.solver.problem.TrainingData;

/** A table's training rows, wherever they are. */
public interface TrainingSet {
  /** In the order of their keys. */
  List<TableInstance> sample();

  LabelTotals totals();

  DesignRows design(Task task, DesignBlock.Maker maker);

  /** Encodes the rows for the kernel. The sample's instances are given, since they are at hand. */
  Instances instances(
      InstanceEncoder instanceEncoder, List<Instance> sampled, boolean labelsAreClasses);

  /** The same rows, each with a column's value for its time. */
  TrainingSet timedBy(int column);

  /** The kernel's training rows. */
  record Instances(TrainingData data, LeafWork.Shuffle shuffle, Runnable release)
      implements AutoCloseable {
    @Override
    public void close() {
      release.run();
    }
  }

  /** Of rows in this JVM. */
  static TrainingSet of(List<TableInstance> rows, LabelTotals totals) {
    return new TrainingSet() {
      @Override
      public List<TableInstance> sample() {
        return rows;
      }

      @Override
      public LabelTotals totals() {
        return totals;
      }

      @Override
      public TrainingSet timedBy(int column) {
        return of(rows.stream().map(row -> row.timedBy(column)).toList(), totals);
      }

      @Override
      public DesignRows design(Task task, DesignBlock.Maker maker) {
        return LocalRows.of(task, maker, rows);
      }

      @Override
      public Instances instances(
          InstanceEncoder instanceEncoder, List<Instance> sampled, boolean labelsAreClasses) {
        return new Instances(
            TrainingData.whole(sampled, labelsAreClasses), LeafWork.local(sampled), () -> {});
      }
    };
  }
}
