package sparkfastfood.solver;

import java.util.Arrays;
import java.util.Iterator;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.kernel.Featurizer;
import sparkfastfood.numeric.Loops;

/**
 * The weighted loss and its gradient, with each row's features used while they are in cache and
 * then forgotten. The argument holds each output's weights followed by its intercept. The result
 * has the same layout, and then the loss.
 *
 * @param weightScale turns the examples' weights into shares of the whole
 * @param zeroTargets makes the squared loss's gradient the product of its Hessian with the argument
 */
record GradientPass(Task task, double weightScale, boolean zeroTargets) implements Pass {
  /** Sums move into doubles this often, before single precision has lost much. */
  private static final int ROWS_PER_DRAIN = 256;

  @Override
  public double[] run(FeatureMap<?> map, double[] argument, Iterator<Example> examples) {
    Sum<?> sum = new Sum<>(this, map, argument);
    for (long rows = Loops.ROWS; examples.hasNext(); rows += Loops.ROWS) {
      sum.addBatch(examples);
      if (rows % ROWS_PER_DRAIN == 0) {
        sum.drain();
      }
    }
    return sum.result();
  }

  private static final class Sum<A> {
    private final GradientPass pass;
    private final Loops<A> loops;
    private final Featurizer<A> featurizer;
    private final int width;
    private final int outputs;
    private final double[] argument;
    private final A[] weights;
    private final A[] features;
    private final A[] partial;
    private final A products;
    private final double[][] gradient;
    private final double[][] scores;
    private final double[] targets;
    private final double[] labels = new double[Loops.ROWS];
    private final double[] shares = new double[Loops.ROWS];
    private final double[] factors = new double[Loops.ROWS];
    private final double[] block = new double[Loops.ROWS * Loops.COLUMNS];
    private double loss;

    Sum(GradientPass pass, FeatureMap<A> map, double[] argument) {
      this.pass = pass;
      this.loops = map.loops();
      this.featurizer = map.newFeaturizer();
      this.width = map.width();
      this.outputs = pass.task.outputs();
      this.argument = argument;
      this.weights = loops.allocate(outputs, Loops.padded(width));
      this.features = loops.allocate(Loops.ROWS, Loops.padded(width));
      this.partial = loops.allocate(outputs, Loops.padded(width));
      this.products = loops.allocate(Loops.MAX_LANES);
      this.gradient = new double[outputs][width + 1];
      this.scores = new double[Loops.ROWS][outputs];
      this.targets = new double[outputs];
      for (int k = 0; k < outputs; k++) {
        loops.narrow(argument, k * (width + 1), 1, weights[k], 0, width);
      }
    }

    /** Takes several rows at once, so that the weights and the sums are read once for them all. */
    void addBatch(Iterator<Example> examples) {
      Arrays.fill(shares, 0);
      int count = 0;
      for (; count < Loops.ROWS && examples.hasNext(); count++) {
        Example example = examples.next();
        featurizer.featurize(example.row().indices(), example.row().values(), features[count]);
        labels[count] = example.label();
        shares[count] = example.weight() * pass.weightScale;
      }
      score();
      for (int r = 0; r < count; r++) {
        if (!pass.zeroTargets) {
          pass.task.targets(labels[r], targets);
        }
        loss += shares[r] * pass.task.loss().differentiate(scores[r], targets);
      }
      for (int k = 0; k < outputs; k++) {
        for (int r = 0; r < Loops.ROWS; r++) {
          factors[r] = shares[r] * scores[r][k];
          gradient[k][width] += factors[r];
        }
        loops.addCombination(features, factors, partial[k], Loops.padded(width));
      }
    }

    private void score() {
      if (outputs == 1) {
        for (int r = 0; r < Loops.ROWS; r++) {
          scores[r][0] =
              loops.dot(features[r], 0, weights[0], Loops.padded(width)) + argument[width];
        }
        return;
      }
      for (int first = 0; first < outputs; first += Loops.COLUMNS) {
        loops.dots(features, 0, weights, first, 0, Loops.padded(width), products);
        loops.widen(products, 0, block, 0, block.length);
        for (int k = first; k < Math.min(outputs, first + Loops.COLUMNS); k++) {
          for (int r = 0; r < Loops.ROWS; r++) {
            scores[r][k] = block[r * Loops.COLUMNS + k - first] + argument[k * (width + 1) + width];
          }
        }
      }
    }

    void drain() {
      for (int k = 0; k < outputs; k++) {
        loops.drain(partial[k], gradient[k], width);
      }
    }

    double[] result() {
      drain();
      double[] result = new double[outputs * (width + 1) + 1];
      for (int k = 0; k < outputs; k++) {
        System.arraycopy(gradient[k], 0, result, k * (width + 1), width + 1);
      }
      result[result.length - 1] = loss;
      return result;
    }
  }
}
