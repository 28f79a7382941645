package sparkfastfood.model.additive;

import java.io.Serializable;
import sparkfastfood.table.ParsedRow;

/** One addend of an additive model. It owns a run of slots, and gives a row's values in a few. */
public sealed interface Term extends Serializable permits Curve, Tokens {
  Source source();

  int slots();

  /** The term's own slots start at {@code first}. */
  void write(ParsedRow row, int first, Entries out);
}
