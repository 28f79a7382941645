package sparkfastfood.learn;

import java.util.List;
import sparkfastfood.learn.additive.DesignBlock;
import sparkfastfood.learn.additive.DesignRows;
import sparkfastfood.learn.additive.LocalRows;
import sparkfastfood.learn.cells.CellWork;
import sparkfastfood.learn.holdout.Observation;
import sparkfastfood.model.Task;
import sparkfastfood.solver.problem.Example;
import sparkfastfood.solver.problem.TrainingData;

/** A table's training rows, wherever they are. */
public interface Corpus {
  /** In the order of their keys. */
  List<Observation> sample();

  LabelTotals totals();

  DesignRows design(Task task, DesignBlock.Maker maker);

  /** The sample's examples are given, since they are at hand. */
  Examples examples(Preparer preparer, List<Example> sampled, boolean labelsAreClasses);

  /** The same rows, each with a column's cell for its time. */
  Corpus timedBy(int column);

  /** The kernel's training rows. */
  record Examples(TrainingData data, CellWork.Shuffle shuffle, Runnable release)
      implements AutoCloseable {
    @Override
    public void close() {
      release.run();
    }
  }

  /** Of rows in this JVM. */
  static Corpus of(List<Observation> rows, LabelTotals totals) {
    return new Corpus() {
      @Override
      public List<Observation> sample() {
        return rows;
      }

      @Override
      public LabelTotals totals() {
        return totals;
      }

      @Override
      public Corpus timedBy(int column) {
        return of(rows.stream().map(row -> row.timedBy(column)).toList(), totals);
      }

      @Override
      public DesignRows design(Task task, DesignBlock.Maker maker) {
        return LocalRows.of(task, maker, rows);
      }

      @Override
      public Examples examples(Preparer preparer, List<Example> sampled, boolean labelsAreClasses) {
        return new Examples(
            TrainingData.whole(sampled, labelsAreClasses), CellWork.local(sampled), () -> {});
      }
    };
  }
}
