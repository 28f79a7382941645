package sparkfastfood.model;

import java.io.Serializable;
import java.util.Arrays;
import sparkfastfood.numeric.SavedAs;

/**
 * Combines the global model's scores with the local models' estimate of its residual. For a squared
 * loss the two are added, and under a log link the estimate is a factor of the mean. For the
 * logistic loss it corrects probabilities, so a weighted sum of a few terms turns both into log
 * odds.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Blend(@SavedAs("loss") Loss loss, @SavedAs("coefficients") double[] coefficients)
    implements Serializable {
  /** Local models do not resolve probabilities much below this. */
  private static final double FLOOR = 0.01;

  private static final double LEAST_FACTOR = 0.2;

  /** The blend to use where nothing is held out. */
  public static Blend plain(Loss loss) {
    return new Blend(loss, loss == Loss.LOGISTIC ? new double[] {2, 0, 0, 0} : new double[] {1});
  }

  /** Changes the scores in place. */
  public void apply(double[] scores, double[] local) {
    add(terms(scores, local), coefficients, scores);
  }

  public static void add(double[][] terms, double[] coefficients, double[] scores) {
    for (int m = 0; m < terms.length; m++) {
      for (int k = 0; k < scores.length; k++) {
        scores[k] += coefficients[m] * terms[m][k];
      }
    }
  }

  /** What each coefficient multiplies. */
  public double[][] terms(double[] scores, double[] local) {
    if (loss.hasLogLink()) {
      return new double[][] {{Math.log(Math.max(LEAST_FACTOR, 1 + local[0]))}};
    }
    if (loss != Loss.LOGISTIC) {
      return new double[][] {local};
    }
    double[] chances = scores.clone();
    double[] logs = new double[scores.length];
    if (scores.length == 1) {
      double chance = 1 / (1 + Math.exp(-scores[0]));
      logs[0] = log(chance + local[0]) - log(1 - chance - local[0]);
      chances[0] = 2 * chance - 1;
    } else {
      Loss.softmax(chances);
      Arrays.setAll(logs, k -> log(chances[k] + local[k]));
    }
    return new double[][] {local, scores.clone(), chances, logs};
  }

  private static double log(double chance) {
    return Math.log(FLOOR + Math.max(0, chance));
  }
}
