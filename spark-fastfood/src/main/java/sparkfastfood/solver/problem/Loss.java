package sparkfastfood.solver.problem;

import java.util.Arrays;
import java.util.stream.Stream;

/** The losses. With one score the targets are ±1 or a number; with several, one score a class. */
public enum Loss {
  SQUARED("squared", 1),
  SQUARED_HINGE("squaredHinge", 0.5),
  LOGISTIC("logistic", 0.1);

  private final String label;
  private final double typicalCurvature;

  Loss(String label, double typicalCurvature) {
    this.label = label;
    this.typicalCurvature = typicalCurvature;
  }

  public static Loss named(String name) {
    return Stream.of(values())
        .filter(loss -> loss.label.equals(name))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("There is no loss named " + name + "."));
  }

  /** The second derivative on an average row near the optimum, for the preconditioner. */
  public double typicalCurvature() {
    return typicalCurvature;
  }

  /** Returns one row's loss, and replaces its scores with the loss's derivatives. */
  public double differentiate(double[] scores, double[] targets) {
    if (this == LOGISTIC) {
      return scores.length == 1 ? binomial(scores, targets[0]) : multinomial(scores, targets);
    }
    double loss = 0;
    for (int k = 0; k < scores.length; k++) {
      boolean beyondMargin = this == SQUARED_HINGE && scores[k] * targets[k] > 1;
      scores[k] = beyondMargin ? 0 : scores[k] - targets[k];
      loss += scores[k] * scores[k] / 2;
    }
    return loss;
  }

  private static double binomial(double[] score, double target) {
    double margin = target * score[0];
    score[0] = -target / (1 + Math.exp(margin));
    return Math.max(0, -margin) + Math.log1p(Math.exp(-Math.abs(margin)));
  }

  private static double multinomial(double[] scores, double[] targets) {
    int truth = 0;
    while (targets[truth] < 0) {
      truth++;
    }
    double score = scores[truth];
    double loss = softmax(scores) - score;
    scores[truth] -= 1;
    return loss;
  }

  /** Returns the logarithm of the normalising sum. */
  public static double softmax(double[] scores) {
    double top = Double.NEGATIVE_INFINITY;
    for (double score : scores) {
      top = Math.max(top, score);
    }
    double sum = 0;
    for (int k = 0; k < scores.length; k++) {
      scores[k] = Math.exp(scores[k] - top);
      sum += scores[k];
    }
    for (int k = 0; k < scores.length; k++) {
      scores[k] /= sum;
    }
    return top + Math.log(sum);
  }

  /**
   * Replaces one score a class with probabilities. Both squared losses are least where a score is
   * 2p - 1, so theirs are the probabilities nearest to (score + 1)/2.
   */
  public void toProbabilities(double[] scores) {
    if (this == LOGISTIC) {
      softmax(scores);
      return;
    }
    double[] ascending = Arrays.stream(scores).sorted().toArray();
    double sum = 0;
    double cut = Double.NEGATIVE_INFINITY;
    for (int count = 1; count <= scores.length; count++) {
      sum += ascending[scores.length - count];
      cut = Math.max(cut, (sum - 2) / count);
    }
    for (int k = 0; k < scores.length; k++) {
      scores[k] = Math.max(0, scores[k] - cut) / 2;
    }
  }

  @Override
  public String toString() {
    return label;
  }
}
