package sparkfastfood.solver;

import java.util.Arrays;
import java.util.Iterator;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.kernel.Featurizer;
import sparkfastfood.linalg.FeatureBatch;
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
    for (long rows = 0; examples.hasNext(); ) {
      rows += sum.addBatch(examples);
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
    private final FeatureBatch<A> batch;
    private final A[] partial;
    private final double[][] gradient;

    /** By output and row: first the products with the weights, then the weighted derivatives. */
    private final double[][] factors;

    private final double[] scores;
    private final double[] targets;
    private final double[] labels;
    private final double[] shares;
    private double loss;

    Sum(GradientPass pass, FeatureMap<A> map, double[] argument) {
      this.pass = pass;
      this.loops = map.loops();
      this.featurizer = map.newFeaturizer();
      this.width = map.width();
      this.outputs = pass.task.outputs();
      this.argument = argument;
      this.weights = loops.allocate(outputs, Loops.padded(width));
      this.batch = new FeatureBatch<>(loops, width, outputs);
      this.partial = loops.allocate(outputs, Loops.padded(width));
      this.gradient = new double[outputs][width + 1];
      this.factors = new double[outputs][batch.size()];
      this.scores = new double[outputs];
      this.targets = new double[outputs];
      this.labels = new double[batch.size()];
      this.shares = new double[batch.size()];
      for (int k = 0; k < outputs; k++) {
        loops.narrow(argument, k * (width + 1), 1, weights[k], 0, width);
      }
    }

    /** Returns how many examples it took. */
    int addBatch(Iterator<Example> examples) {
      int count = 0;
      for (; count < batch.size() && examples.hasNext(); count++) {
        Example example = examples.next();
        featurizer.featurize(example.row().indices(), example.row().values(), batch.row(count));
        labels[count] = example.label();
        shares[count] = example.weight() * pass.weightScale;
      }
      batch.multiply(weights, factors);
      for (int r = 0; r < count; r++) {
        differentiate(r);
      }
      for (double[] byRow : factors) {
        Arrays.fill(byRow, count, byRow.length, 0);
      }
      batch.addCombinations(factors, partial);
      return count;
    }

    private void differentiate(int r) {
      for (int k = 0; k < outputs; k++) {
        scores[k] = factors[k][r] + argument[k * (width + 1) + width];
      }
      if (!pass.zeroTargets) {
        pass.task.targets(labels[r], targets);
      }
      loss += shares[r] * pass.task.loss().differentiate(scores, targets);
      for (int k = 0; k < outputs; k++) {
        factors[k][r] = shares[r] * scores[k];
        gradient[k][width] += factors[k][r];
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
