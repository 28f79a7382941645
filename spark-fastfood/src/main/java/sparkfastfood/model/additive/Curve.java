package sparkfastfood.model.additive;

import java.util.Arrays;
import sparkfastfood.numeric.SavedAs;
import sparkfastfood.table.ParsedRow;

/**
 * A function of a number that is straight between knots, and goes on straight beyond them. Its
 * slots are its heights at the knots; its rise over one span of the knots, below them and above;
 * and its height for a missing number.
 *
 * @param level the knot whose height is 0, which spares most rows of a sparse column any entry
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
@SavedAs("Curve")
public record Curve(
    @SavedAs("source") Source source, @SavedAs("knots") double[] knots, @SavedAs("level") int level)
    implements Term {
  /** The spans beyond the knots for which the curve goes on. */
  private static final double REACH = 4;

  /**
   * A number this many spans beyond the knots is taken for an error, and counts as the end knot.
   */
  private static final double WILD = 7;

  public int below() {
    return knots.length;
  }

  public int above() {
    return knots.length + 1;
  }

  public int missing() {
    return knots.length + 2;
  }

  @Override
  public int slots() {
    return knots.length + 3;
  }

  /** Where a number lies between the first knot and the last, from 0 to 1. */
  public double share(double x) {
    return share(x, knots[0], knots[knots.length - 1]);
  }

  /** In halves, which cannot overflow. */
  private static double share(double x, double from, double to) {
    return (x / 2 - from / 2) / Math.max(Double.MIN_VALUE, to / 2 - from / 2);
  }

  @Override
  public void write(ParsedRow row, int first, Entries out) {
    double x = source.number(row);
    if (!Double.isFinite(x)) {
      out.add(first + missing(), 1);
      return;
    }
    int found = Arrays.binarySearch(knots, x);
    int next = found >= 0 ? found : -found - 1;
    if (found >= 0) {
      height(first, found, 1, out);
    } else if (next == 0 || next == knots.length) {
      double spans = next == 0 ? -share(x) : share(x) - 1;
      height(first, Math.max(0, next - 1), 1, out);
      out.add(
          first + (next == 0 ? below() : above()),
          Math.max(0, Math.min(spans, REACH * (WILD - spans) / (WILD - REACH))));
    } else {
      double along = share(x, knots[next - 1], knots[next]);
      height(first, next - 1, 1 - along, out);
      height(first, next, along, out);
    }
  }

  private void height(int first, int knot, double value, Entries out) {
    if (knot != level) {
      out.add(first + knot, value);
    }
  }
}
