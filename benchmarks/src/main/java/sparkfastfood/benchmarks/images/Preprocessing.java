package sparkfastfood.benchmarks.images;

import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import sparkfastfood.benchmarks.baseline.Matrix;

/** Turns images into inputs. No step uses a label, or a pixel's position. */
@FunctionalInterface
interface Preprocessing extends Serializable {
  /** The most images that the steps are learnt from. */
  int SAMPLE = 20_000;

  /** Keeps the noise of a flat image from being stretched. */
  double LEAST_VARIANCE = 1e-3;

  double WHITENING_DAMPING = 0.03;

  /** One column for each image. */
  Matrix apply(List<Image> images);

  /** The candidates by name, from the plainest on. */
  static Map<String, Preprocessing> learn(List<Image> training) {
    Matrix sample = contrastNormalised(training.subList(0, Math.min(SAMPLE, training.size())));
    ImagePca pixels = new ImagePca(sample);
    ImagePca.Whitening whiten = pixels.whitenedPixels(WHITENING_DAMPING);
    ImagePca.Whitening many = pixels.halfWhitened(128);
    ImagePca.Whitening few = pixels.halfWhitened(80);
    ImagePca.Whitening texture = new ImagePca(magnitudes(whiten.apply(sample))).halfWhitened(48);

    Map<String, Preprocessing> candidates = new LinkedHashMap<>();
    candidates.put(
        "pixels", images -> Matrix.ofColumns(images.stream().map(Image::values).toList()));
    candidates.put("components", images -> unitColumns(many.apply(contrastNormalised(images))));
    candidates.put(
        "components and texture",
        images -> {
          Matrix normalised = contrastNormalised(images);
          return unitColumns(
              few.apply(normalised), texture.apply(magnitudes(whiten.apply(normalised))));
        });
    return candidates;
  }

  private static Matrix contrastNormalised(List<Image> images) {
    return Matrix.ofColumns(
        images.stream()
            .map(Image::values)
            .map(
                values -> {
                  double mean = StatUtils.mean(values);
                  double deviation = Math.sqrt(StatUtils.variance(values, mean) + LEAST_VARIANCE);
                  Arrays.setAll(values, i -> (values[i] - mean) / deviation);
                  return values;
                })
            .toList());
  }

  /** A whitened pixel is large where the others fail to predict it: at edges and in texture. */
  private static Matrix magnitudes(Matrix whitened) {
    double[] values = whitened.values();
    Arrays.setAll(values, i -> Math.sqrt(Math.abs(values[i])));
    return whitened;
  }

  /** Stacks the parts, and scales each column to length 1. */
  private static Matrix unitColumns(Matrix... parts) {
    return Matrix.ofColumns(
        IntStream.range(0, parts[0].columns())
            .mapToObj(
                j ->
                    Stream.of(parts)
                        .flatMapToDouble(part -> Arrays.stream(part.column(j)))
                        .toArray())
            .map(column -> MathArrays.scale(1 / MathArrays.safeNorm(column), column))
            .toList());
  }
}
