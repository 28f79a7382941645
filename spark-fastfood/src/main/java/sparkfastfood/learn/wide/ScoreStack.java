package sparkfastfood.learn.wide;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import sparkfastfood.model.Loss;
import sparkfastfood.model.Task;
import sparkfastfood.numeric.Simd;
import sparkfastfood.solver.Differentiable;
import sparkfastfood.solver.problem.Instance;

/**
 * The weighted sum of a row's offsets, the kernel's scores and the linear model's that has the
 * least loss on validation rows. For classes this also calibrates: it turns scores that were fitted
 * by least squares into log odds.
 *
 * @param prior the weight of the classes' log shares
 * @param loss the mean over the validation rows
 */
record ScoreStack(double offsets, double kernel, double linear, double prior, double loss) {
  /** Leaves the kernel's fit as it is. */
  static final ScoreStack KERNEL_ALONE = new ScoreStack(1, 1, 0, 0, Double.NaN);

  /** Holds a weight back about as much as a twentieth of a row, which keeps it finite. */
  private static final double PENALTY = 0.05;

  /**
   * Either list of scores is without the offsets, and is empty to leave that model out.
   *
   * @param priors as {@link #priors} gives them
   */
  static ScoreStack fit(
      Task task,
      List<Instance> rows,
      List<double[]> kernel,
      List<double[]> linear,
      double[] priors) {
    int outputs = task.outputs();
    List<List<double[]>> terms =
        List.of(
            rows.get(0).offsets().length == 0
                ? List.of()
                : rows.stream().map(Instance::offsets).toList(),
            kernel,
            linear,
            priors.length == 0 ? List.of() : Collections.nCopies(rows.size(), priors));
    double total = Instance.totalWeight(rows);
    // Least-squares scores need several times their size to be log odds.
    double[] units = {1, task.loss() == Loss.LOGISTIC ? 4 : 1, 1, 1};
    double[] start = {1, kernel.isEmpty() ? 0 : 1, kernel.isEmpty() ? 1 : 0, 0};
    Differentiable meanLoss =
        (point, gradient) -> {
          Arrays.fill(gradient, 0);
          double[] scores = new double[outputs];
          double[] targets = new double[outputs];
          double loss = 0;
          for (int r = 0; r < rows.size(); r++) {
            Arrays.fill(scores, 0);
            for (int m = 0; m < point.length; m++) {
              if (!terms.get(m).isEmpty()) {
                Simd.doubles().addScaled(terms.get(m).get(r), units[m] * point[m], scores, outputs);
              }
            }
            task.targets(rows.get(r).label(), targets);
            double share = rows.get(r).weight() / total;
            loss += share * task.loss().differentiate(scores, targets);
            for (int m = 0; m < point.length; m++) {
              if (!terms.get(m).isEmpty()) {
                gradient[m] +=
                    share * units[m] * Simd.doubles().dot(terms.get(m).get(r), 0, scores, outputs);
              }
            }
          }
          return loss;
        };
    double unit = Math.max(Double.MIN_NORMAL, meanLoss.evaluate(start, new double[start.length]));
    double pull = PENALTY / rows.size();
    double[] best =
        Lbfgs.minimise(
            (point, gradient) -> {
              double value = meanLoss.evaluate(point, gradient) / unit;
              for (int m = 0; m < point.length; m++) {
                gradient[m] = gradient[m] / unit + pull * (point[m] - start[m]);
                value += pull * (point[m] - start[m]) * (point[m] - start[m]) / 2;
              }
              return value;
            },
            start,
            25,
            1e-6);
    return new ScoreStack(
        best[0],
        units[1] * best[1],
        best[2],
        best[3],
        meanLoss.evaluate(best, new double[best.length]));
  }

  /** The classes' log shares about their mean; 1 for two classes; none for a number. */
  static double[] priors(Task task, List<Instance> rows) {
    if (task.classes().length == 0 || !task.fitIntercept()) {
      return new double[0];
    }
    if (task.outputs() == 1) {
      return new double[] {1};
    }
    double[] counts = new double[task.outputs()];
    double mean = Instance.totalWeight(rows) / rows.size();
    rows.forEach(
        row ->
            counts[Arrays.binarySearch(task.classes(), (int) row.label())] += row.weight() / mean);
    double[] logs = Arrays.stream(counts).map(count -> Math.log(count + 1)).toArray();
    double centre = Arrays.stream(logs).average().orElseThrow();
    return Arrays.stream(logs).map(log -> log - centre).toArray();
  }

  /** A row's stacked scores. Any argument may be empty. */
  double[] scores(
      int outputs,
      double[] ownOffsets,
      double[] kernelScores,
      double[] linearScores,
      double[] priors) {
    double[] scores = new double[outputs];
    Simd.doubles().addScaled(ownOffsets, offsets, scores, ownOffsets.length);
    Simd.doubles().addScaled(kernelScores, kernel, scores, kernelScores.length);
    Simd.doubles().addScaled(linearScores, linear, scores, linearScores.length);
    Simd.doubles().addScaled(priors, prior, scores, priors.length);
    return scores;
  }
}
