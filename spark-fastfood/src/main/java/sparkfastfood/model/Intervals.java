package sparkfastfood.model;

import java.io.Serializable;
import sparkfastfood.model.additive.AdditiveModel;
import sparkfastfood.numeric.SavedAs;
import sparkfastfood.table.ParsedRow;

/**
 * Split conformal intervals (Lei and others, 2018). A small model gives the size of error to expect
 * of a row, and the held-out rows show how many such sizes the errors come to.
 *
 * @param size its score is the logarithm of that size; it takes the row, and after it the row's
 *     score
 * @param errors each held-out label less its prediction, in those sizes, ascending
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Intervals(@SavedAs("size") AdditiveModel size, @SavedAs("errors") double[] errors)
    implements Serializable {
  /** What the family says of an error's size, before the model corrects that. */
  public static double usualSize(Response response, double score) {
    Task task = response.task();
    return task.loss().hasLogLink()
        ? task.labelScale()
            * Math.pow(
                Math.max(1e-6, response.mean(score) / task.labelScale()),
                task.loss().variancePower() / 2)
        : task.labelScale();
  }

  double size(Response response, ParsedRow row, double score) {
    return usualSize(response, score) * Loss.mean(size.sums(row.plus(score)).scores()[0]);
  }

  /**
   * How many sizes below the prediction the interval starts, and above it ends; neither negative.
   */
  double[] reach(double coverage) {
    int count = errors.length;
    double tail = (1 - coverage) / 2;
    int rank = (int) Math.floor(tail * (count + 1) + 1e-9);
    // Beyond what so few rows can show, the tail is taken to be exponential.
    double further = rank > 0 ? 1 : Math.log(tail) / -Math.log(count + 1.0);
    int at = Math.max(0, rank - 1);
    return new double[] {
      further * Math.max(0, -errors[at]), further * Math.max(0, errors[count - 1 - at])
    };
  }
}
