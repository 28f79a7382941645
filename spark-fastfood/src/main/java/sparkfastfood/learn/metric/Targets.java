package sparkfastfood.learn.metric;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import sparkfastfood.linalg.Matrices;
import sparkfastfood.linalg.View;
import sparkfastfood.model.Task;
import sparkfastfood.numeric.Simd;
import sparkfastfood.solver.problem.Instance;

/**
 * The regression targets that a metric is learned for. They are centred, and multiplied by the
 * square root of each row's relative weight, so that plain least squares is weighted.
 *
 * @param values a row for each target, and a column for each row of the sample
 * @param roots the roots of the weights
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Targets(float[][] values, float[] roots) implements Serializable {
  /** With more classes than this, each class gets a random binary code over this many targets. */
  private static final int MAX_TARGETS = 16;

  /**
   * No row counts for more than this many typical ones, or a batch that drew it would see nothing
   * else.
   */
  private static final double HEAVIEST = 1000;

  /** A few huge residuals must not steer the metric, so this share of them is clipped. */
  private static final double CUT_SHARE = 0.002;

  /** The labels themselves. */
  static Targets of(List<Instance> sample, boolean labelsAreClasses, Random random) {
    double[] labels = sample.stream().mapToDouble(instance -> instance.label() + 0.0).toArray();
    return of(
        labelsAreClasses ? codes(labels, random) : new double[][] {labels},
        sample.stream().mapToDouble(Instance::weight).toArray());
  }

  /** The residuals of the model whose scores are the instances' offsets. */
  static Targets ofResiduals(List<Instance> sample, Task task, Random random) {
    int outputs = task.outputs();
    double[][] targets = new double[Math.min(MAX_TARGETS, outputs)][sample.size()];
    double[] weights = new double[sample.size()];
    int[] signs = random.ints(outputs).toArray();
    double[] wanted = new double[outputs];
    for (int r = 0; r < weights.length; r++) {
      double[] left = sample.get(r).offsets().clone();
      task.targets(sample.get(r).label(), wanted);
      weights[r] = sample.get(r).weight() * task.loss().leave(left, wanted);
      for (int k = 0; k < targets.length; k++) {
        for (int c = 0; outputs > MAX_TARGETS && c < outputs; c++) {
          targets[k][r] += (signs[c] >>> k & 1) * left[c];
        }
        targets[k][r] += outputs > MAX_TARGETS ? 0 : left[k];
      }
    }
    if (task.classes().length == 0) {
      double most =
          new Percentile()
              .evaluate(Arrays.stream(targets[0]).map(Math::abs).toArray(), 100 * (1 - CUT_SHARE));
      Arrays.setAll(
          targets[0],
          r -> most > 0 ? Math.max(-most, Math.min(most, targets[0][r])) : targets[0][r]);
    }
    return of(targets, weights);
  }

  private static Targets of(double[][] targets, double[] given) {
    double heaviest = HEAVIEST * new Percentile().evaluate(given, 50);
    double[] weights = Arrays.stream(given).map(weight -> Math.min(heaviest, weight)).toArray();
    double total = Arrays.stream(weights).sum();
    double[] roots =
        Arrays.stream(weights).map(weight -> Math.sqrt(weight * weights.length / total)).toArray();
    double squares = 0;
    for (double[] target : targets) {
      double first = target[0];
      double mean =
          first
              + IntStream.range(0, target.length)
                  .mapToDouble(r -> (target[r] - first) * weights[r] / total)
                  .sum();
      Arrays.setAll(target, r -> (target[r] - mean) * roots[r]);
      squares += Simd.doubles().dot(target, 0, target, target.length) / target.length;
    }
    float[][] values = new float[targets.length][weights.length];
    for (int k = 0; squares > 0 && k < values.length; k++) {
      Simd.floats().narrow(targets[k], 0, 1 / Math.sqrt(squares), values[k], 0, weights.length);
    }
    return new Targets(values, Simd.floats().convert(roots));
  }

  private static double[][] codes(double[] labels, Random random) {
    double[] classes = Arrays.stream(labels).distinct().sorted().toArray();
    double[][] targets =
        new double[classes.length == 2 ? 1 : Math.min(MAX_TARGETS, classes.length)][labels.length];
    int[] signs = random.ints(classes.length).toArray();
    for (int r = 0; r < labels.length; r++) {
      int found = Arrays.binarySearch(classes, labels[r]);
      for (int k = 0; k < targets.length; k++) {
        targets[k][r] = classes.length > MAX_TARGETS ? signs[found] >>> k & 1 : found == k ? 1 : 0;
      }
    }
    return targets;
  }

  Targets select(int[] rows) {
    return new Targets(
        Stream.of(values).map(target -> select(target, rows)).toArray(float[][]::new),
        select(roots, rows));
  }

  private static float[] select(float[] values, int[] rows) {
    float[] chosen = new float[rows.length];
    for (int r = 0; r < rows.length; r++) {
      chosen[r] = values[rows[r]];
    }
    return chosen;
  }

  /** The sum of each row's squares. */
  double[] losses() {
    double[] losses = new double[roots.length];
    for (float[] target : values) {
      for (int r = 0; r < losses.length; r++) {
        losses[r] += (double) target[r] * target[r];
      }
    }
    return losses;
  }

  /** The residuals of a linear model on the given features. */
  Targets less(float[][] weights, float[][] features) {
    float[][] left = Stream.of(values).map(float[]::clone).toArray(float[][]::new);
    for (int j = 0; j < features.length; j++) {
      for (int k = 0; k < left.length; k++) {
        Simd.floats().addScaled(features[j], -weights[k][j], left[k], roots.length);
      }
    }
    return new Targets(left, roots);
  }

  /** The products of the targets with each feature, over a run of the rows. */
  float[][] moments(float[][] features, int from, int to) {
    return Matrices.transpose(
        Metric.PRODUCTS.times(
            View.of(features).from(0, from),
            View.of(values).from(0, from),
            features.length,
            values.length,
            to - from),
        features.length,
        values.length);
  }
}
