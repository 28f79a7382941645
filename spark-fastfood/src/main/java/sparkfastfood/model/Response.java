package sparkfastfood.model;

import java.io.Serializable;
import sparkfastfood.numeric.SavedAs;

/**
 * How a table model's scores become what it predicts: a mean, or each class's probability.
 *
 * @param least what a prediction is kept within, with the next; infinite where the label is
 *     unbounded
 * @param largest the mean beyond which a log link grows ever more slowly
 */
public record Response(
    @SavedAs("task") Task task,
    @SavedAs("least") double least,
    @SavedAs("most") double most,
    @SavedAs("largest") double largest)
    implements Serializable {
  /** A probability or a mean counts as no nearer to 0 than this, where its logarithm is taken. */
  private static final double TINY = 1e-15;

  public static Response unbounded(Task task) {
    return new Response(
        task, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  public boolean holdsClasses() {
    return task.classes().length > 0;
  }

  public double[] predict(double[] scores) {
    if (!holdsClasses()) {
      return new double[] {mean(scores[0])};
    }
    double[] chances = scores.length == 1 ? new double[] {0, scores[0]} : scores.clone();
    Loss.softmax(chances);
    return chances;
  }

  public double mean(double score) {
    if (!task.loss().hasLogLink()) {
      return bound(task.labelShift() + task.labelScale() * score);
    }
    double mean = task.labelScale() * Loss.mean(score);
    return bound(mean <= largest ? mean : largest * (1 + Math.log(mean / largest)));
  }

  public double bound(double value) {
    return Math.max(least, Math.min(most, value));
  }

  /** One of the predictions on the link's scale: as it is, its logarithm, or a class's log odds. */
  public double link(double[] prediction, int output) {
    if (!holdsClasses()) {
      return task.loss().hasLogLink()
          ? Math.log(Math.max(TINY * task.labelScale(), prediction[0]))
          : prediction[0];
    }
    double others = 0;
    for (int k = 0; k < prediction.length; k++) {
      others += k == output ? 0 : prediction[k];
    }
    return Math.log(Math.max(TINY, prediction[output]) / Math.max(TINY, others));
  }
}
