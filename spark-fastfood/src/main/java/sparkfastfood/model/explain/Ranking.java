package sparkfastfood.model.explain;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Rows in order of their score for one class, and the curves that a moving threshold draws. */
public final class Ranking {
  private static final int CALIBRATION_BINS = 10;

  /** By score, from the top: the weight of the rows outside the class, and of those in it. */
  private final NavigableMap<Double, double[]> byScore = new TreeMap<>(Comparator.reverseOrder());

  private final double[] totals = new double[2];

  void add(double score, boolean positive, double weight) {
    byScore.computeIfAbsent(score, none -> new double[2])[positive ? 1 : 0] += weight;
    totals[positive ? 1 : 0] += weight;
  }

  public boolean hasBothKinds() {
    return totals[0] > 0 && totals[1] > 0;
  }

  /** For each threshold: the false positives' weight, the true ones', and the threshold. */
  private List<double[]> steps() {
    List<double[]> steps = new ArrayList<>();
    double[] sums = new double[2];
    byScore.forEach(
        (score, weights) -> {
          sums[0] += weights[0];
          sums[1] += weights[1];
          steps.add(new double[] {sums[0], sums[1], score});
        });
    return steps;
  }

  /** The ROC curve: the false and the true positive rate at each threshold. */
  public List<double[]> roc() {
    return Stream.concat(
            Stream.of(new double[2]),
            steps().stream().map(step -> new double[] {step[0] / totals[0], step[1] / totals[1]}))
        .toList();
  }

  /** Recall and precision. As in MLlib, the curve starts at the first threshold's precision. */
  public List<double[]> precision() {
    List<double[]> curve =
        steps().stream()
            .map(step -> new double[] {step[1] / totals[1], step[1] / (step[0] + step[1])})
            .toList();
    return Stream.concat(Stream.of(new double[] {0, curve.get(0)[1]}), curve.stream()).toList();
  }

  static double area(List<double[]> curve) {
    return IntStream.range(1, curve.size())
        .mapToDouble(
            i ->
                (curve.get(i)[0] - curve.get(i - 1)[0])
                    * (curve.get(i)[1] + curve.get(i - 1)[1])
                    / 2)
        .sum();
  }

  /** For each tenth of the probabilities: their mean, and the share that were in the class. */
  public List<double[]> calibration() {
    double[][] bins = new double[CALIBRATION_BINS][3];
    byScore.forEach(
        (score, weights) -> {
          double[] bin =
              bins[Math.max(0, Math.min(CALIBRATION_BINS - 1, (int) (score * CALIBRATION_BINS)))];
          bin[0] += score * (weights[0] + weights[1]);
          bin[1] += weights[1];
          bin[2] += weights[0] + weights[1];
        });
    return Stream.of(bins)
        .filter(bin -> bin[2] > 0)
        .map(bin -> new double[] {bin[0] / bin[2], bin[1] / bin[2]})
        .toList();
  }

  /** The threshold with the best F1, and that F1. */
  public double[] bestThreshold() {
    return steps().stream()
        .map(step -> new double[] {step[2], 2 * step[1] / (step[0] + step[1] + totals[1])})
        .max(Comparator.comparingDouble(found -> found[1]))
        .orElseThrow();
  }
}
