package sparkfastfood.model.additive;

import java.io.Serializable;
import sparkfastfood.table.ParsedRow;

/**
 * One term of an additive model. It owns a range of slots (columns of the design matrix), of which
 * a row is nonzero in a few.
 */
public sealed interface Term extends Serializable permits Curve, Tokens {
  Source source();

  int slots();

  /** The term's own slots start at {@code first}. */
  void write(ParsedRow row, int first, Entries out);
}
