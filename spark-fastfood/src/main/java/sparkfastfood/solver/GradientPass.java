package sparkfastfood.solver;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.model.Task;
import sparkfastfood.numeric.Loops;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.solver.problem.Pass;

/**
 * The weighted loss and its gradient, with each row's features used while they are in cache and
 * then forgotten. The argument holds each output's weights followed by its intercept. The result
 * has the same layout, and then the loss.
 *
 * @param weightScale turns the rows' weights into shares of the whole
 * @param zeroTargets makes the squared loss's gradient the product of its Hessian with the argument
 */
record GradientPass(Task task, double weightScale, boolean zeroTargets) implements Pass {

  @Override
  public double[] run(FeatureMap<?> map, double[] argument, Iterator<Instance> instances) {
    int stride = map.width() + 1;
    int outputs = task.outputs();
    BatchScorer<?> scorer = new BatchScorer<>(map, argument);
    double[] result = new double[outputs * stride + 1];
    double[][] factors =
        new double[outputs][Math.max(Loops.MAX_LANES, scorer.features().capacity())];
    double[] targets = new double[outputs];
    while (instances.hasNext()) {
      List<Instance> batch = scorer.next(instances);
      for (int r = 0; r < batch.size(); r++) {
        double share = batch.get(r).weight() * weightScale;
        double[] scores = zeroTargets ? scorer.ownScores(r) : scorer.scores(r);
        if (!zeroTargets) {
          task.targets(batch.get(r).label(), targets);
        }
        result[outputs * stride] += share * task.loss().differentiate(scores, targets);
        for (int k = 0; k < outputs; k++) {
          factors[k][r] = share * scores[k];
          result[(k + 1) * stride - 1] += factors[k][r];
        }
      }
      for (double[] byRow : factors) {
        Arrays.fill(byRow, batch.size(), byRow.length, 0);
      }
      scorer.features().accumulate(factors);
    }
    double[][] sums = scorer.features().sums();
    for (int k = 0; k < outputs; k++) {
      System.arraycopy(sums[k], 0, result, k * stride, map.width());
    }
    return result;
  }
}
