package sparkfastfood.learn.wide;

import java.util.Arrays;
import java.util.List;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.kernel.Featurizer;
import sparkfastfood.kernel.Landmarks;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.kernel.RadialTable;
import sparkfastfood.linalg.Matrices;
import sparkfastfood.linalg.Products;
import sparkfastfood.linalg.View;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Precision;
import sparkfastfood.numeric.SampleStatistics;
import sparkfastfood.numeric.Simd;

/** The kernel's values among the tuning rows, exactly or as random features estimate them. */
interface TuningGram {
  /** Either {@link #exact} or {@link #ofFeatures}. */
  interface Factory {
    TuningGram of(MapSettings settings, List<InputRow> rows, int fitted);
  }

  /**
   * Fills each row's array with its values against as many of the first rows as it has room for.
   */
  void write(double sigma, float[][] values);

  /** A triangle for the fitted rows, and below it a whole row for each of the others. */
  static float[][] trapezoid(int rows, int fitted) {
    float[][] matrix = new float[rows][];
    Arrays.setAll(matrix, r -> new float[Math.min(r + 1, fitted)]);
    return matrix;
  }

  /** The distances are computed once, for every σ. The fitted rows come first. */
  static TuningGram exact(MapSettings settings, List<InputRow> rows, int fitted) {
    RadialTable kernel = new RadialTable(settings);
    Landmarks<float[]> landmarks = Landmarks.of(rows.subList(0, fitted), Simd.floats());
    float[][] distances = trapezoid(rows.size(), fitted);
    Matrices.inRuns(
        rows.size(),
        (from, to) ->
            landmarks.squaredDistances(
                rows.subList(from, to), Arrays.copyOfRange(distances, from, to)));
    return (sigma, values) ->
        Matrices.inRuns(
            values.length,
            (from, to) -> {
              for (int r = from; r < to; r++) {
                kernel.evaluate(
                    Simd.floats(),
                    distances[r],
                    sigma / landmarks.length(),
                    values[r],
                    values[r].length);
                if (r < fitted) {
                  values[r][r] = 1; // Rounding leaves a row a little way from itself.
                }
              }
            });
  }

  /** The products of the rows' features, under a map with these settings. */
  static TuningGram ofFeatures(MapSettings settings, List<InputRow> rows, int fitted) {
    float[][] features = new float[rows.size()][settings.width()];
    return (sigma, values) -> {
      @SuppressWarnings("unchecked") // The settings ask for floats.
      FeatureMap<float[]> map =
          (FeatureMap<float[]>)
              FeatureMap.drawCentred(
                  settings.withSigma(sigma).withPrecision(Precision.FLOAT),
                  rows.subList(0, Math.min(SampleStatistics.ROWS, fitted)));
      Matrices.inRuns(
          rows.size(),
          (from, to) -> {
            Featurizer<float[]> featurizer = map.newFeaturizer();
            for (int r = from; r < to; r++) {
              featurizer.featurize(rows.get(r).indices(), rows.get(r).values(), features[r]);
              Arrays.fill(values[r], 0);
            }
          });
      new Products<>(Simd.floats(), true)
          .add(
              1,
              View.of(features),
              View.of(features),
              View.of(values),
              rows.size(),
              fitted,
              settings.width());
    };
  }
}
