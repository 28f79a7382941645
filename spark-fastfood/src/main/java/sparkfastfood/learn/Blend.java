package sparkfastfood.learn;

import java.util.Arrays;
import java.util.List;
import sparkfastfood.solver.QuasiNewton;
import sparkfastfood.solver.problem.Loss;

/**
 * Joins the global scores to the cells' estimate of their residual. For a squared loss that is a
 * sum. For the logistic loss the cells correct probabilities, so a few terms turn both into log
 * odds.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Blend(Loss loss, double[] coefficients) {
  /** Cells do not resolve probabilities much below this. */
  private static final double FLOOR = 0.01;

  /** Pulls the coefficients to {@link #plain} as much as a row or so would. */
  private static final double PRIOR = 0.5;

  /** A held-out row's global scores, its cells' outputs and its targets. */
  record Case(double[] scores, double[] local, double[] targets, double weight) {}

  /** The blend to use where nothing is held out. */
  static Blend plain(Loss loss) {
    return new Blend(loss, loss == Loss.LOGISTIC ? new double[] {2, 0, 0, 0} : new double[] {1});
  }

  /** The blend of least loss on the cases. */
  static Blend fit(Loss loss, List<Case> cases) {
    double[] start = plain(loss).coefficients;
    List<double[][]> terms =
        cases.stream().map(one -> plain(loss).terms(one.scores, one.local)).toList();
    // The squared losses have the labels' units, so the mean loss of a row sets the prior's.
    double unit =
        cases.stream()
            .mapToDouble(one -> one.weight * loss.differentiate(one.scores.clone(), one.targets))
            .average()
            .orElse(0);
    if (!(unit > 0)) {
      return plain(loss);
    }
    return new Blend(
        loss,
        QuasiNewton.minimise(
            (point, gradient) -> {
              double value = 0;
              for (int m = 0; m < point.length; m++) {
                gradient[m] = PRIOR * (point[m] - start[m]);
                value += gradient[m] * (point[m] - start[m]) / 2;
              }
              for (int i = 0; i < cases.size(); i++) {
                double[] scores = cases.get(i).scores.clone();
                add(terms.get(i), point, scores);
                double share = cases.get(i).weight / unit;
                value += share * loss.differentiate(scores, cases.get(i).targets);
                for (int m = 0; m < point.length; m++) {
                  for (int k = 0; k < scores.length; k++) {
                    gradient[m] += share * scores[k] * terms.get(i)[m][k];
                  }
                }
              }
              return value;
            },
            start,
            40,
            1e-6));
  }

  /** Changes the scores in place. */
  void apply(double[] scores, double[] local) {
    add(terms(scores, local), coefficients, scores);
  }

  double[] scores(Case one) {
    double[] scores = one.scores.clone();
    apply(scores, one.local);
    return scores;
  }

  private static void add(double[][] terms, double[] coefficients, double[] scores) {
    for (int m = 0; m < terms.length; m++) {
      for (int k = 0; k < scores.length; k++) {
        scores[k] += coefficients[m] * terms[m][k];
      }
    }
  }

  private double[][] terms(double[] scores, double[] local) {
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
