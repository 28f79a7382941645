package sparkfastfood.learn.metric;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sparkfastfood.linalg.Cores;
import sparkfastfood.linalg.Matrices;
import sparkfastfood.linalg.View;
import sparkfastfood.numeric.Loops;
import sparkfastfood.numeric.Simd;

/**
 * Dense random features of a metric's outputs. They stand in for Fastfood while the metric is
 * learned, because their derivative is one more matrix product.
 */
final class RandomWaves {
  private static final Loops<float[]> LOOPS = Simd.floats();
  private static final int MAX_FREQUENCIES = 1024;

  /**
   * Each output's row of frequencies is a run of these from a random place, which costs no draws.
   */
  private static final float[] GAUSSIANS = gaussians();

  private final MetricRows rows;
  private final Metric metric;
  private final int count;

  /** By output. */
  private final int[] starts;

  private final float[] radii;

  /**
   * For dense rows: the frequencies by output, and the same taken back through the metric to the
   * inputs.
   */
  private final float[][] frequencies;

  private final float[][] throughMetric;

  /**
   * @param rough whether to draw from Matérn 3/2's spectrum, and not RBF's
   */
  RandomWaves(MetricRows rows, Metric metric, int features, boolean rough, Random random) {
    this.rows = rows;
    this.metric = metric;
    this.count = features / 2;
    this.starts = random.ints(metric.outputs(), 0, GAUSSIANS.length - MAX_FREQUENCIES).toArray();
    this.radii = new float[count];
    for (int j = 0; j < count; j++) {
      double squares =
          rough
              ? DoubleStream.generate(random::nextGaussian).limit(3).map(g -> g * g).sum() / 3
              : 1;
      radii[j] = (float) (1 / (2 * Math.PI * Math.sqrt(squares)));
    }
    int denseOutputs = rows.positions == null ? starts.length : 0;
    this.frequencies = new float[denseOutputs][];
    for (int i = 0; i < denseOutputs; i++) {
      frequencies[i] = Arrays.copyOfRange(GAUSSIANS, starts[i], starts[i] + count);
      LOOPS.centreAndScale(frequencies[i], 0, radii, count);
    }
    if (metric.mixer() != null) {
      this.throughMetric =
          Metric.PRODUCTS.times(
              View.transposeOf(frequencies),
              View.of(metric.matrix()),
              count,
              metric.scales().length,
              denseOutputs);
    } else {
      this.throughMetric = Matrices.transpose(frequencies, denseOutputs, count);
      float[] scales = LOOPS.convert(metric.scales());
      for (float[] frequency : throughMetric) {
        LOOPS.centreAndScale(frequency, 0, scales, denseOutputs);
      }
    }
  }

  private static float[] gaussians() {
    Random random = new Random(1);
    return LOOPS.convert(DoubleStream.generate(random::nextGaussian).limit(1 << 18).toArray());
  }

  /** The angles in turns: a row for each frequency, and a column for each chosen row. */
  float[][] angles(int[] chosen) {
    int[][] positions = rows.positions;
    if (positions == null) {
      return angles(rows.select(chosen));
    }
    float[][] byRow = new float[chosen.length][count];
    Cores.forEach(
        chosen.length,
        true,
        r -> {
          int[] places = positions[chosen[r]];
          for (int k = 0; k < places.length; k++) {
            LOOPS.addTo(
                GAUSSIANS,
                starts[places[k]],
                rows.values[chosen[r]][k] * metric.scales()[places[k]],
                byRow[r],
                0,
                count);
          }
          LOOPS.centreAndScale(byRow[r], 0, radii, count);
        });
    return Matrices.transpose(byRow, chosen.length, count);
  }

  float[][] angles(float[][] dense) {
    return Metric.PRODUCTS.times(
        View.of(throughMetric), View.of(dense), count, dense.length, metric.scales().length);
  }

  /** The angles of dense rows after some of their inputs have changed. */
  float[][] moved(float[][] angles, int[] inputs, float[][] changes) {
    float[][] slopes = new float[count][inputs.length];
    for (int j = 0; j < count; j++) {
      for (int i = 0; i < inputs.length; i++) {
        slopes[j][i] = throughMetric[j][inputs[i]];
      }
    }
    float[][] moved = Stream.of(angles).map(float[]::clone).toArray(float[][]::new);
    Metric.PRODUCTS.add(
        1, View.of(slopes), View.of(changes), View.of(moved), count, changes.length, inputs.length);
    return moved;
  }

  /** The cosines' rows and then the sines', with each column times its factor. */
  static float[][] features(float[][] angles, float[] factors) {
    int length = factors.length;
    float[][] features = new float[2 * angles.length][];
    float[] ones = new float[length];
    Arrays.fill(ones, 1);
    int share = 32;
    Cores.forEach(
        (angles.length + share - 1) / share,
        length >= 1024,
        task -> {
          float[] both = new float[2 * length];
          for (int j = task * share; j < Math.min(angles.length, (task + 1) * share); j++) {
            LOOPS.cosSin(angles[j], ones, 0, 1 / Math.sqrt(angles.length), both, 0, length, length);
            for (int half = 0; half < 2; half++) {
              float[] feature = Arrays.copyOfRange(both, half * length, (half + 1) * length);
              LOOPS.centreAndScale(feature, 0, factors, length);
              features[half * angles.length + j] = feature;
            }
          }
        });
    return features;
  }

  /**
   * From a loss's derivatives in the angles, those in the entries of the metric's matrix. For
   * scales alone, there is one row, which holds the diagonal.
   */
  float[][] gradient(int[] chosen, float[][] byAngle) {
    int inputs = metric.scales().length;
    int[][] positions = rows.positions;
    if (positions == null) {
      float[][] byInput =
          Matrices.transpose(
              Metric.PRODUCTS.times(
                  View.of(byAngle),
                  View.transposeOf(rows.select(chosen)),
                  count,
                  inputs,
                  chosen.length),
              count,
              inputs);
      if (metric.mixer() != null) {
        return Metric.PRODUCTS.times(
            View.of(byInput), View.of(frequencies), inputs, frequencies.length, count);
      }
      return new float[][] {
        LOOPS.convert(
            IntStream.range(0, inputs)
                .mapToDouble(i -> LOOPS.dot(byInput[i], 0, frequencies[i], count))
                .toArray())
      };
    }
    float[][] byRow = Matrices.transpose(byAngle, count, chosen.length);
    float[] gradient = new float[inputs];
    for (int r = 0; r < chosen.length; r++) {
      LOOPS.centreAndScale(byRow[r], 0, radii, count);
      int[] places = positions[chosen[r]];
      for (int k = 0; k < places.length; k++) {
        gradient[places[k]] +=
            (float)
                (rows.values[chosen[r]][k]
                    * LOOPS.dot(GAUSSIANS, starts[places[k]], byRow[r], count));
      }
    }
    return new float[][] {gradient};
  }
}
