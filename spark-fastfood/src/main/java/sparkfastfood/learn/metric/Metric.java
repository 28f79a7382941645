package sparkfastfood.learn.metric;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import sparkfastfood.linalg.PrincipalAxes;
import sparkfastfood.linalg.Products;
import sparkfastfood.linalg.View;
import sparkfastfood.numeric.Simd;

/**
 * A linear map of the inputs: a scale for each, and then perhaps a mixing matrix.
 *
 * @param mixer a row for each input and a column for each output; null for scales alone
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Metric(double[] scales, float @Nullable [][] mixer) implements Serializable {
  static final Products<float[]> PRODUCTS = new Products<>(Simd.floats(), true);

  int outputs() {
    return mixer == null ? scales.length : mixer[0].length;
  }

  Metric times(double factor) {
    return new Metric(Arrays.stream(scales).map(scale -> scale * factor).toArray(), mixer);
  }

  /** The same map, written as scales and a mixing matrix whose rows have length 1. */
  Metric mixed() {
    double[] lengths = scales.clone();
    float[][] rows = new float[scales.length][outputs()];
    for (int i = 0; i < rows.length; i++) {
      if (mixer == null) {
        rows[i][i] = 1;
      } else {
        double length = Math.sqrt(Simd.floats().dot(mixer[i], 0, mixer[i], outputs()));
        lengths[i] *= length;
        Simd.floats().addScaled(mixer[i], length > 0 ? 1 / length : 0, rows[i], outputs());
      }
    }
    return new Metric(lengths, rows);
  }

  /** The whole matrix, with a row for each input. */
  float[][] matrix() {
    float[][] rows = new float[scales.length][outputs()];
    for (int i = 0; i < rows.length; i++) {
      if (mixer == null) {
        rows[i][i] = (float) scales[i];
      } else {
        Simd.floats().addScaled(mixer[i], scales[i], rows[i], outputs());
      }
    }
    return rows;
  }

  float[][] apply(float[][] rows) {
    return PRODUCTS.times(
        View.of(rows), View.transposeOf(matrix()), rows.length, outputs(), scales.length);
  }

  /** Projects the outputs onto their leading principal axes, as the given rows show them. */
  Metric principal(float[][] rows, int maxAxes) {
    float[][] axes = PrincipalAxes.of(apply(rows), maxAxes);
    float[][] unit = Objects.requireNonNull(mixed().mixer);
    return new Metric(
        mixed().scales,
        PRODUCTS.times(View.of(unit), View.of(axes), scales.length, axes.length, outputs()));
  }
}
