package sparkfastfood.job.read;

import org.apache.spark.sql.catalyst.expressions.GenericRow;
import org.jspecify.annotations.Nullable;

/** A row that keeps the JSON object it was read from, so that an output can repeat it exactly. */
public final class JsonRow extends GenericRow {
  private static final long serialVersionUID = 1L;

  private final String source;

  JsonRow(@Nullable Object[] fields, String source) {
    super(fields);
    this.source = source;
  }

  public String source() {
    return source;
  }
}
