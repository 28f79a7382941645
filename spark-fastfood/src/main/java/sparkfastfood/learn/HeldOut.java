package sparkfastfood.learn;

import java.util.List;
import sparkfastfood.learn.additive.CrossFit;
import sparkfastfood.learn.holdout.TableInstance;
import sparkfastfood.linalg.Cores;

/** Rows, and the scores that a fit without them gave. */
record HeldOut(List<TableInstance> rows, List<double[]> scores) {
  /** Each row scored by the additive fit that has not seen it. */
  static HeldOut of(List<TableInstance> rows, CrossFit additive) {
    return new HeldOut(
        rows, Cores.each(rows, row -> additive.unseen(row.origin()).sums(row.fields()).scores()));
  }
}
