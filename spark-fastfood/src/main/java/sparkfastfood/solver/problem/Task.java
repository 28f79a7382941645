package sparkfastfood.solver.problem;

import java.io.Serializable;

/**
 * What is fitted: the loss, and how labels become its targets.
 *
 * @param classes the classes that occur, ascending; empty for regression
 * @param labelShift taken from a numeric label, so that single precision keeps its digits
 * @param labelScale what the shifted label is then divided by
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Task(
    Loss loss, int[] classes, double labelShift, double labelScale, boolean fitIntercept)
    implements Serializable {

  public static Task regression(DataSummary data, boolean fitIntercept) {
    double scale = data.largestLabel() > 0 ? data.largestLabel() : 1;
    return new Task(
        Loss.SQUARED, new int[0], fitIntercept ? data.labelMean() : 0, scale, fitIntercept);
  }

  public static Task classification(DataSummary data, Loss loss, boolean fitIntercept) {
    return new Task(loss, data.classes(), 0, 1, fitIntercept);
  }

  public Task withLoss(Loss newLoss) {
    return new Task(newLoss, classes, labelShift, labelScale, fitIntercept);
  }

  /** The scores for each row: two classes need only one. */
  public int outputs() {
    return classes.length > 2 ? classes.length : 1;
  }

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
