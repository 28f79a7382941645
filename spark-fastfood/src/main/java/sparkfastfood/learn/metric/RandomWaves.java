package sparkfastfood.learn.metric;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sparkfastfood.linalg.Cores;
import sparkfastfood.linalg.Matrices;
import sparkfastfood.linalg.View;
import sparkfastfood.numeric.Loops;
import sparkfastfood.numeric.Simd;

/**
 * Random Fourier features of a metric's outputs, from a dense Gaussian matrix. They stand in for
 * Fastfood while the metric is learned, because their derivative is one more matrix product.
 */
final class RandomWaves {
  private static final Loops<float[]> LOOPS = Simd.floats();
  private static final int MAX_FREQUENCIES = 1024;

  /**
   * A fixed pool of normal draws. Each output takes a run of it, so a step need not draw afresh.
   */
  private static final float[] GAUSSIANS = gaussians();

  private final MetricRows rows;
  private final Metric metric;
  private final int count;

  /** Where each output's run starts in the pool. */
  private final int[] starts;

  private final float[] radii;

  /** For dense rows: a row of frequencies for each output. */
  private final float[][] frequencies;

  /** The transpose of those, times the scales if the metric does not mix. */
  private final float[][] directions;

  /** The metric's matrix, if it mixes. */
  private final float @Nullable [][] matrix;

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
    this.directions = Matrices.transpose(frequencies, denseOutputs, count);
    this.matrix =
        metric.mixer() == null
            ? null
            : Matrices.transpose(metric.matrix(), metric.scales().length, denseOutputs);
    float[] scales = LOOPS.convert(metric.scales());
    for (int j = 0; matrix == null && j < count; j++) {
      LOOPS.centreAndScale(directions[j], 0, scales, denseOutputs);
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
    View<float[]> images =
        matrix == null
            ? View.of(dense)
            : View.transposeOf(
                Metric.PRODUCTS.times(
                    View.of(matrix),
                    View.of(dense),
                    matrix.length,
                    dense.length,
                    metric.scales().length));
    return Metric.PRODUCTS.times(
        View.of(directions), images, count, dense.length, metric.outputs());
  }

  /** The angles of dense rows after some of their inputs have changed. */
  float[][] moved(float[][] angles, int[] inputs, float[][] changes) {
    float[][] derivatives = new float[count][inputs.length];
    for (int j = 0; j < count; j++) {
      for (int i = 0; i < inputs.length; i++) {
        derivatives[j][i] = matrix == null ? directions[j][inputs[i]] : 0;
        for (int o = 0; matrix != null && o < matrix.length; o++) {
          derivatives[j][i] += directions[j][o] * matrix[o][inputs[i]];
        }
      }
    }
    float[][] moved = Stream.of(angles).map(float[]::clone).toArray(float[][]::new);
    Metric.PRODUCTS.add(
        1,
        View.of(derivatives),
        View.of(changes),
        View.of(moved),
        count,
        changes.length,
        inputs.length);
    return moved;
  }

  /**
   * Returns a row for each cosine and then for each sine, with each column times its factor.
   * Overwrites the angles.
   */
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
            System.arraycopy(both, 0, angles[j], 0, length);
            features[j] = angles[j];
            features[angles.length + j] = Arrays.copyOfRange(both, length, 2 * length);
            LOOPS.centreAndScale(features[j], 0, factors, length);
            LOOPS.centreAndScale(features[angles.length + j], 0, factors, length);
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
    if (matrix != null) {
      float[][] byImage =
          Metric.PRODUCTS.times(
              View.of(frequencies), View.transposeOf(byAngle), matrix.length, chosen.length, count);
      return Matrices.transpose(
          Metric.PRODUCTS.times(
              View.of(byImage),
              View.transposeOf(rows.select(chosen)),
              matrix.length,
              inputs,
              chosen.length),
          matrix.length,
          inputs);
    }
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
