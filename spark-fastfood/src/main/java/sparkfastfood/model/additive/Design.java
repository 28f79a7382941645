package sparkfastfood.model.additive;

import java.io.Serializable;
import java.util.List;
import sparkfastfood.numeric.SavedAs;
import sparkfastfood.table.ParsedRow;

/**
 * The terms of an additive model, side by side. Slot 0 is the intercept's.
 *
 * @param starts each term's first slot, and then the count of all the slots
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Design(@SavedAs("terms") List<Term> terms, @SavedAs("starts") int[] starts)
    implements Serializable {
  public static Design of(List<? extends Term> terms) {
    int[] starts = new int[terms.size() + 1];
    starts[0] = 1;
    for (int t = 0; t < terms.size(); t++) {
      starts[t + 1] = starts[t] + terms.get(t).slots();
    }
    return new Design(List.copyOf(terms), starts);
  }

  public int slots() {
    return starts[terms.size()];
  }

  public void write(ParsedRow row, Entries out) {
    out.add(0, 1);
    for (int t = 0; t < terms.size(); t++) {
      terms.get(t).write(row, starts[t], out);
    }
  }
}
