package sparkfastfood.job.read;

import org.apache.spark.sql.catalyst.expressions.GenericRow;
import org.jspecify.annotations.Nullable;

/**
 * A line that does not fit its table. It keeps its text, so that an output loses nothing, and gets
 * no prediction.
 */
public final class BrokenRow extends GenericRow {
  private static final long serialVersionUID = 1L;

  BrokenRow(@Nullable Object[] fields) {
    super(fields);
  }
}
