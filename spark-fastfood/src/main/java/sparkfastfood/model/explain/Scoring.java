package sparkfastfood.model.explain;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import sparkfastfood.model.FitSummary;
import sparkfastfood.numeric.HashSample;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.table.Label;

/**
 * How well predictions match their labels. Gathered in parts and merged. The sums are over every
 * row; curves, and the areas under them, are over a sample of each class.
 */
public final class Scoring implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int RANKED_ROWS = 1 << 17;
  private static final int PLOTTED_ROWS = 1000;
  private static final double LEAST_PROBABILITY = 1e-15;

  /** The area under the curve is averaged over at most this many of the commonest classes. */
  private static final int RANKED_CLASSES = 20;

  private final int classes;
  private final int[] ranked;

  /** By class. Each item is a row's label and prediction, or its scores for the ranked classes. */
  private final Map<Integer, HashSample<double[]>> samples = new TreeMap<>();

  private final Map<Integer, Double> weights = new TreeMap<>();
  private final Map<Integer, Long> confusion = new TreeMap<>();
  private long rows;
  private double weight;
  private double labelMean;
  private double labelSquares;
  private double squares;
  private double absolutes;
  private double right;
  private double logLoss;

  /**
   * @param shares of each class in training; empty for regression
   * @param positive the class whose curves are drawn
   */
  public Scoring(double[] shares, int positive) {
    this.classes = shares.length;
    this.ranked =
        IntStream.range(0, classes)
            .filter(k -> classes > 2 || k == positive)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> k == positive ? -2 : -shares[k]))
            .limit(RANKED_CLASSES)
            .mapToInt(Integer::intValue)
            .toArray();
  }

  /** A label of {@link Label#UNKNOWN} class counts as wrong, and is left out of the log loss. */
  public Scoring add(double label, double rowWeight, double[] prediction) {
    rows++;
    if (classes > 0) {
      int best = 0;
      for (int k = 1; k < classes; k++) {
        best = prediction[k] > prediction[best] ? k : best;
      }
      confusion.merge(((int) label) * classes + best, 1L, Long::sum);
      right += best == label ? rowWeight : 0;
      logLoss -=
          label < 0
              ? 0
              : rowWeight * Math.log(Math.max(LEAST_PROBABILITY, prediction[(int) label]));
    } else {
      squares += rowWeight * (label - prediction[0]) * (label - prediction[0]);
      absolutes += rowWeight * Math.abs(label - prediction[0]);
    }
    if (rowWeight > 0) {
      include(rowWeight, label, 0);
      double[] item =
          classes == 0
              ? new double[] {label, prediction[0]}
              : IntStream.of(ranked).mapToDouble(k -> prediction[k]).toArray();
      int stratum = classes == 0 ? 0 : (int) label;
      weights.merge(stratum, rowWeight, Double::sum);
      sample(stratum).add(InputRow.dense(item).hash(1) >>> 1, item, rowWeight, 1);
    }
    return this;
  }

  private HashSample<double[]> sample(int stratum) {
    return samples.computeIfAbsent(
        stratum,
        none ->
            new HashSample<>(classes == 0 ? PLOTTED_ROWS : RANKED_ROWS / classes, Long.MAX_VALUE));
  }

  /** Updates the labels' weighted mean and sum of squares, by Chan's formula. */
  private void include(double moreWeight, double mean, double moreSquares) {
    double gap = mean - labelMean;
    labelSquares += moreSquares + gap * gap * weight * moreWeight / (weight + moreWeight);
    weight += moreWeight;
    labelMean += gap * moreWeight / weight;
  }

  public Scoring merge(Scoring other) {
    if (other.weight > 0) {
      include(other.weight, other.labelMean, other.labelSquares);
    }
    rows += other.rows;
    squares += other.squares;
    absolutes += other.absolutes;
    right += other.right;
    logLoss += other.logLoss;
    other.confusion.forEach((pair, count) -> confusion.merge(pair, count, Long::sum));
    other.weights.forEach((stratum, more) -> weights.merge(stratum, more, Double::sum));
    other.samples.forEach((stratum, more) -> sample(stratum).merge(more));
    return this;
  }

  public long rows() {
    return rows;
  }

  /** A score that these rows do not define is NaN. */
  public List<FitSummary.Score> scores(boolean probabilities) {
    if (classes == 0) {
      return List.of(
          new FitSummary.Score("rmse", Math.sqrt(squares / weight)),
          new FitSummary.Score("mae", absolutes / weight),
          new FitSummary.Score("r2", 1 - squares / labelSquares));
    }
    List<Ranking> rankings = IntStream.range(0, ranked.length).mapToObj(this::ranking).toList();
    List<FitSummary.Score> scores = new ArrayList<>();
    scores.add(new FitSummary.Score("accuracy", right / weight));
    scores.add(
        new FitSummary.Score(
            "auc",
            rankings.stream()
                .filter(Ranking::hasBothKinds)
                .map(Ranking::roc)
                .mapToDouble(Ranking::area)
                .average()
                .orElse(Double.NaN)));
    scores.add(
        new FitSummary.Score(
            "logLoss",
            probabilities
                ? logLoss / (weight - weights.getOrDefault(Label.UNKNOWN, 0.0))
                : Double.NaN));
    if (classes == 2) {
      scores.add(
          new FitSummary.Score(
              "averagePrecision",
              rankings.get(0).hasBothKinds()
                  ? Ranking.area(rankings.get(0).precision())
                  : Double.NaN));
    }
    return scores;
  }

  /** The ranking of the positive class against the rest. */
  public Ranking ranking() {
    return ranking(0);
  }

  private Ranking ranking(int which) {
    Ranking ranking = new Ranking();
    samples.forEach(
        (stratum, sample) -> {
          List<HashSample.Held<double[]>> items = sample.items();
          double inflation =
              weights.getOrDefault(stratum, 0.0)
                  / items.stream().mapToDouble(HashSample.Held::weight).sum();
          items.forEach(
              held ->
                  ranking.add(
                      held.item()[which], stratum == ranked[which], inflation * held.weight()));
        });
    return ranking;
  }

  /**
   * As label, prediction and count: a regression's sample, or the entries of the confusion matrix.
   */
  public List<double[]> points() {
    return classes == 0
        ? sample(0).items().stream()
            .map(held -> new double[] {held.item()[0], held.item()[1], 1})
            .toList()
        : confusion.entrySet().stream()
            .map(
                entry ->
                    new double[] {
                      Math.floorDiv(entry.getKey(), classes),
                      Math.floorMod(entry.getKey(), classes),
                      entry.getValue().doubleValue()
                    })
            .toList();
  }
}
