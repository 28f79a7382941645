package sparkfastfood.learn.additive;

import java.io.Serializable;
import java.util.List;
import sparkfastfood.model.Task;

/** Passes over every row of a table, whether the rows are on the driver or on the executors. */
public interface AllRows {
  /** The rows of the design matrix, cached until they are closed. */
  DesignRows design(Task task, DesignBlock.Maker maker);

  <S extends Serializable> S summarise(RowSummary<S> summary);

  /** The results of {@link KeyCounter#mostFrequent} for every bucket. */
  List<KeyCounter.KeyCounts> countKeys(KeyCounter counter);

  /** The most that one pass may send to the driver. */
  long maxResultBytes();
}
