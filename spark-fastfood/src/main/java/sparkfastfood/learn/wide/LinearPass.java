package sparkfastfood.learn.wide;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.commons.collections4.IteratorUtils;
import org.apache.commons.math3.util.MathArrays;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.linalg.Products;
import sparkfastfood.linalg.View;
import sparkfastfood.model.LinearTerm;
import sparkfastfood.model.Task;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Loops;
import sparkfastfood.numeric.Simd;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.solver.problem.Pass;

/**
 * A linear model's loss and gradient over centred, scaled rows. The argument holds each input's
 * weights, one for each output, and last the intercepts. The result has the same layout, and then
 * the loss. Dense rows go through matrix products, and sparse ones cost their nonzeros.
 *
 * @param inputs as in {@link LinearTerm}
 * @param centre empty for sparse rows
 * @param weightScale turns the instances' weights into shares of the whole
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record LinearPass(Task task, int[] inputs, double[] centre, double scale, double weightScale)
    implements Pass {
  private static final int BATCH = 192;

  @Override
  public double[] run(FeatureMap<?> unused, double[] argument, Iterator<Instance> instances) {
    double[] result = new double[argument.length + 1];
    if (centre.length == 0) {
      addSparse(argument, instances, result);
    } else {
      addDense(argument, instances, result);
    }
    return result;
  }

  /** Adds the offsets and the intercepts to a row's scores, and replaces them with the gradient. */
  private void differentiate(
      Instance row, double[] argument, double[] scores, double[] targets, double[] result) {
    int intercepts = argument.length - scores.length;
    double share = row.weight() * weightScale;
    Simd.doubles().addScaled(row.offsets(), 1, scores, row.offsets().length);
    LinearTerm.addRun(argument, intercepts, 1, scores, 0, scores.length);
    task.targets(row.label(), targets);
    result[argument.length] += share * task.loss().differentiate(scores, targets);
    MathArrays.scaleInPlace(share, scores);
    LinearTerm.addRun(scores, 0, task.fitIntercept() ? 1 : 0, result, intercepts, scores.length);
  }

  private void addSparse(double[] argument, Iterator<Instance> instances, double[] result) {
    LinearTerm term = new LinearTerm(inputs, argument);
    int outputs = task.outputs();
    double[] scores = new double[outputs];
    double[] targets = new double[outputs];
    while (instances.hasNext()) {
      Instance instance = instances.next();
      InputRow row = instance.row();
      int[] found = new int[row.values().length];
      Arrays.setAll(found, k -> row.values()[k] == 0 ? -1 : term.find(row.index(k)));
      Arrays.fill(scores, 0);
      for (int k = 0; k < found.length; k++) {
        if (found[k] >= 0) {
          LinearTerm.addRun(
              argument, found[k] * outputs, scale * row.values()[k], scores, 0, outputs);
        }
      }
      differentiate(instance, argument, scores, targets, result);
      for (int k = 0; k < found.length; k++) {
        if (found[k] >= 0) {
          LinearTerm.addRun(
              scores, 0, scale * row.values()[k], result, found[k] * outputs, outputs);
        }
      }
    }
  }

  private void addDense(double[] argument, Iterator<Instance> instances, double[] result) {
    Loops<float[]> loops = Simd.floats();
    Products<float[]> products = new Products<>(loops, false);
    int width = centre.length;
    int outputs = task.outputs();
    float[][] weights = new float[width][outputs];
    for (int i = 0; i < width; i++) {
      loops.narrow(argument, i * outputs, 1, weights[i], 0, outputs);
    }
    float[][] gradient = new float[outputs][width];
    float[][] rows = new float[BATCH][width];
    double[] centred = new double[width];
    double[] scores = new double[outputs];
    double[] targets = new double[outputs];
    while (instances.hasNext()) {
      List<Instance> batch = IteratorUtils.toList(IteratorUtils.boundedIterator(instances, BATCH));
      for (int r = 0; r < batch.size(); r++) {
        batch.get(r).row().writeTo(centred);
        Simd.doubles().addScaled(centre, -1, centred, width);
        loops.narrow(centred, 0, scale, rows[r], 0, width);
      }
      float[][] byRow =
          products.times(View.of(rows), View.transposeOf(weights), batch.size(), outputs, width);
      for (int r = 0; r < batch.size(); r++) {
        loops.widen(byRow[r], 0, scores, 0, outputs);
        differentiate(batch.get(r), argument, scores, targets, result);
        loops.narrow(scores, 0, 1, byRow[r], 0, outputs);
      }
      products.add(
          1,
          View.transposeOf(byRow),
          View.transposeOf(rows),
          View.of(gradient),
          outputs,
          width,
          batch.size());
    }
    for (int i = 0; i < width * outputs; i++) {
      result[i] = gradient[i % outputs][i / outputs];
    }
  }
}
