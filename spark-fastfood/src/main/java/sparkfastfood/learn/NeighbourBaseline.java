package sparkfastfood.learn;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.math3.stat.StatUtils;
import sparkfastfood.learn.holdout.PairedTest;
import sparkfastfood.learn.holdout.Split;
import sparkfastfood.learn.holdout.TableInstance;
import sparkfastfood.linalg.Cores;
import sparkfastfood.model.Task;
import sparkfastfood.numeric.Simd;
import sparkfastfood.table.FeatureEncoder;

/**
 * The nearest-neighbour rule, as a cheap sign that a kernel alone would classify a table best. An
 * additive model's mistakes on such a table are too scattered for a kernel to learn, though the
 * classes themselves are easy for it.
 */
final class NeighbourBaseline {
  private static final int FITTED_ROWS = 16_384;
  private static final int VALIDATION_ROWS = 1000;

  /** In wider rows, distances say little until a metric is learned. */
  private static final int MAX_WIDTH = 768;

  private NeighbourBaseline() {}

  /**
   * Whether the rule gets significantly more rows right than a model does, among over two classes.
   *
   * @param scores the model's, on the split's validation rows
   */
  static boolean beats(
      List<double[]> scores,
      Task task,
      FeatureEncoder encoder,
      List<TableInstance> sample,
      Split split) {
    if (task.outputs() == 1
        || encoder.width() == 0
        || encoder.width() > MAX_WIDTH
        || !split.isUsable()) {
      return false;
    }
    Split some = split.limited(FITTED_ROWS, VALIDATION_ROWS);
    Function<int[], float[][]> encode =
        rows ->
            Split.pick(sample, rows).stream()
                .map(
                    row ->
                        Simd.floats().convert(encoder.encode(row.fields(), new double[0]).dense()))
                .toArray(float[][]::new);
    int[] nearest = nearest(encode.apply(some.validation()), encode.apply(some.fitted()));
    double[] modelErrors = new double[nearest.length];
    double[] ruleErrors = new double[nearest.length];
    for (int r = 0; r < nearest.length; r++) {
      double label = sample.get(some.validation()[r]).label();
      int predicted = ArrayUtils.indexOf(scores.get(r), StatUtils.max(scores.get(r)));
      modelErrors[r] = task.classes()[Math.max(0, predicted)] == label ? 0 : 1;
      ruleErrors[r] = sample.get(some.fitted()[nearest[r]]).label() == label ? 0 : 1;
    }
    return PairedTest.isSignificant(modelErrors, ruleErrors);
  }

  /** For each query, the position of the nearest of the points. */
  private static int[] nearest(float[][] queries, float[][] points) {
    int width = points[0].length;
    double[] norms =
        Stream.of(points).mapToDouble(point -> Simd.floats().dot(point, 0, point, width)).toArray();
    return Cores.map(
            queries.length,
            q -> {
              int best = 0;
              double least = Double.POSITIVE_INFINITY;
              for (int p = 0; p < points.length; p++) {
                double distance = norms[p] - 2 * Simd.floats().dot(points[p], 0, queries[q], width);
                if (distance < least) {
                  least = distance;
                  best = p;
                }
              }
              return best;
            })
        .stream()
        .mapToInt(Integer::intValue)
        .toArray();
  }
}
