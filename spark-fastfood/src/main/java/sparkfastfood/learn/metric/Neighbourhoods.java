package sparkfastfood.learn.metric;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import sparkfastfood.learn.holdout.Split;
import sparkfastfood.learn.holdout.Splits;
import sparkfastfood.linalg.Cores;
import sparkfastfood.linalg.View;
import sparkfastfood.numeric.Simd;

/**
 * Draws the batches of a descent as the nearest neighbours of random rows, under the current
 * metric.
 */
final class Neighbourhoods implements MetricDescent.BatchSampler {
  /** Neighbourhoods are found this many at a time, in one pass over the rows. */
  private static final int ANCHORS = 12;

  private final MetricRows rows;
  private final Splits splits;
  private final int[] fitted;
  private final int size;
  private final Random random;
  private final Deque<int[]> ready = new ArrayDeque<>();

  Neighbourhoods(MetricRows rows, Splits splits, int size, Random random) {
    this.rows = rows;
    this.splits = splits;
    this.fitted = splits.main().fitted();
    this.size = size;
    this.random = random;
  }

  @Override
  public Split next(Metric metric) {
    if (ready.isEmpty()) {
      ready.addAll(nearRandomRows(metric));
    }
    return splits.cut(ready.remove(), random);
  }

  private List<int[]> nearRandomRows(Metric metric) {
    float[][] known = rows.select(fitted);
    float[][] points = metric.mixer() == null ? known : metric.apply(known);
    int width = points[0].length;
    float[] squares = new float[width];
    for (int i = 0; i < width; i++) {
      squares[i] = metric.mixer() == null ? (float) (metric.scales()[i] * metric.scales()[i]) : 1;
    }
    float[][] anchors =
        random
            .ints(ANCHORS, 0, points.length)
            .mapToObj(r -> points[r].clone())
            .toArray(float[][]::new);
    for (float[] anchor : anchors) {
      Simd.floats().centreAndScale(anchor, 0, squares, width);
    }
    float[][] dots =
        Metric.PRODUCTS.times(View.of(points), View.of(anchors), points.length, ANCHORS, width);
    double[] norms = new double[points.length];
    float[] weighted = new float[width];
    for (int r = 0; r < norms.length; r++) {
      System.arraycopy(points[r], 0, weighted, 0, width);
      Simd.floats().centreAndScale(weighted, 0, squares, width);
      norms[r] = Simd.floats().dot(weighted, 0, points[r], width);
    }
    return Cores.map(
        ANCHORS,
        a -> {
          double[] distances = new double[norms.length];
          Arrays.setAll(distances, r -> norms[r] - 2 * dots[r][a]);
          double reach =
              new Percentile().evaluate(distances, Math.min(100, 100.0 * size / distances.length));

          return IntStream.range(0, distances.length)
              .filter(r -> distances[r] <= reach)
              .limit(size)
              .map(r -> fitted[r])
              .toArray();
        });
  }
}
