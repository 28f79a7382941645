package sparkfastfood.model;

import java.io.Serializable;
import sparkfastfood.numeric.SavedAs;

/**
 * What is fitted: the loss, and how labels become its targets.
 *
 * @param classes the classes that occur, ascending; empty for regression
 * @param labelShift subtracted from a numeric label, so that single precision keeps its digits
 * @param labelScale what the shifted label is then divided by
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Task(
    @SavedAs("loss") Loss loss,
    @SavedAs("classes") int[] classes,
    @SavedAs("labelShift") double labelShift,
    @SavedAs("labelScale") double labelScale,
    @SavedAs("fitIntercept") boolean fitIntercept)
    implements Serializable {

  public Task withLoss(Loss newLoss) {
    return new Task(newLoss, classes, labelShift, labelScale, fitIntercept);
  }

  /** The number of scores for each row: two classes need only one. */
  public int outputs() {
    return classes.length > 2 ? classes.length : 1;
  }

  /** A row's loss at these scores. */
  public double lossAt(double[] scores, double label) {
    double[] targets = new double[scores.length];
    targets(label, targets);
    return loss.differentiate(scores.clone(), targets);
  }

  /** Writes a label's targets: the scaled number, or +1 for its class and -1 for the others. */
  public void targets(double label, double[] out) {
    if (classes.length == 0) {
      out[0] = (label - labelShift) / labelScale;
      return;
    }
    int skipped = classes.length - out.length;
    for (int k = 0; k < out.length; k++) {
      out[k] = label == classes[skipped + k] ? 1 : -1;
    }
  }
}
