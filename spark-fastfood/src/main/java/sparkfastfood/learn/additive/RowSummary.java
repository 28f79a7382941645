package sparkfastfood.learn.additive;

import java.io.Serializable;
import java.util.Iterator;
import sparkfastfood.learn.holdout.TableInstance;

/** A summary of a table's rows that is computed for each partition, and merged. */
public interface RowSummary<S extends Serializable> extends Serializable {
  S of(Iterator<TableInstance> rows);

  /** May change the first, and return it. */
  S merge(S first, S second);
}
