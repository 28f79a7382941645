package sparkfastfood.model;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import sparkfastfood.numeric.SavedAs;

/**
 * The loss functions. A regression has one score, whose target is the label. Two classes have one
 * score, and more have one each, with targets of ±1. The last four losses are half the deviance of
 * a GLM with a log link.
 */
public enum Loss {
  @SavedAs("SQUARED")
  SQUARED("squared", 1),
  @SavedAs("SQUARED_HINGE")
  SQUARED_HINGE("squaredHinge", 0.5),
  @SavedAs("LOGISTIC")
  LOGISTIC("logistic", 0.1),
  @SavedAs("POISSON")
  POISSON("poisson", 1),
  /** With the variance in proportion to the mean to the power 1.5. */
  @SavedAs("TWEEDIE")
  TWEEDIE("tweedie", 1),
  /** With the power 1.875: nearly gamma, but it allows zeros. For long-tailed amounts. */
  @SavedAs("STEEP_TWEEDIE")
  STEEP_TWEEDIE("tweedie", 1),
  @SavedAs("GAMMA")
  GAMMA("gamma", 1);

  public static final List<Loss> FOR_CLASSES = List.of(SQUARED, SQUARED_HINGE, LOGISTIC);

  /** Under a log link, a label counts in a squared loss as at most this many times its mean. */
  private static final double LARGEST_RATIO = 10;

  /** Keeps exponentials finite while a line search overshoots. */
  private static final double LARGEST_LOG = 40;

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
    if (hasLogLink()) {
      return deviance(scores, targets[0]);
    }
    double loss = 0;
    for (int k = 0; k < scores.length; k++) {
      boolean beyondMargin = this == SQUARED_HINGE && scores[k] * targets[k] > 1;
      scores[k] = beyondMargin ? 0 : scores[k] - targets[k];
      loss += scores[k] * scores[k] / 2;
    }
    return loss;
  }

  public boolean hasLogLink() {
    return variancePower() > 0;
  }

  /** The power of the mean that the variance is in proportion to. */
  public double variancePower() {
    return this == POISSON
        ? 1
        : this == TWEEDIE ? 1.5 : this == STEEP_TWEEDIE ? 1.875 : this == GAMMA ? 2 : 0;
  }

  /** Under a log link, the mean that a score stands for. */
  public static double mean(double score) {
    return Math.exp(Math.max(-LARGEST_LOG, Math.min(LARGEST_LOG, score)));
  }

  /** Under a log link, the expected second derivative at a mean. */
  public double information(double mean) {
    return this == POISSON
        ? mean
        : this == TWEEDIE
            ? Math.sqrt(mean)
            : this == GAMMA ? 1 : Math.sqrt(Math.sqrt(Math.sqrt(mean)));
  }

  private double deviance(double[] score, double y) {
    double mean = mean(score[0]);
    double ratio = y / mean;
    score[0] = information(mean) * (1 - ratio);
    double power = variancePower();
    double loss =
        this == POISSON
            ? (y > 0 ? y * Math.log(ratio) : 0) - y + mean
            : this == GAMMA
                ? ratio - 1 - Math.log(ratio)
                : information(mean)
                    * ((ratio - information(ratio) / (2 - power)) / (power - 1) + 1 / (2 - power));
    return Math.max(0, loss);
  }

  /**
   * Replaces a row's scores with its working residuals, as in iteratively reweighted least squares,
   * so that a squared loss can correct them. Returns the row's working weight.
   */
  public double leave(double[] scores, double[] targets) {
    if (hasLogLink()) {
      double mean = mean(scores[0]);
      // Every nonzero count of a rare event is far above its mean, so counts get a higher cap.
      scores[0] =
          Math.min(targets[0], LARGEST_RATIO * Math.max(mean, this == POISSON ? 2 : 0)) / mean - 1;
      return information(mean);
    }
    differentiate(scores, targets);
    for (int k = 0; k < scores.length; k++) {
      scores[k] = -scores[k];
    }
    return 1;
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

  /** Replaces the scores with their softmax, and returns the logarithm of the normalising sum. */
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
   * Replaces the classes' scores with probabilities. Both squared losses are least where a score is
   * 2p - 1, so for them (score + 1)/2 is projected on the probability simplex.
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
