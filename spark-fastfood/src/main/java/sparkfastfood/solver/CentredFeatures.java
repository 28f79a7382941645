package sparkfastfood.solver;

import java.util.List;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.kernel.Featurizer;
import sparkfastfood.numeric.Simd;

/**
 * Makes √share (φ(x) - centre), a row of the matrix whose square is the covariance. One thread's.
 */
final class CentredFeatures<A> {
  private final FeatureMap<A> map;
  private final Featurizer<A> featurizer;
  private final double[] centre;
  private final double weightScale;
  private final double[] wide;

  CentredFeatures(FeatureMap<A> map, double[] centre, double weightScale) {
    this.map = map;
    this.featurizer = map.newFeaturizer();
    this.centre = centre;
    this.weightScale = weightScale;
    this.wide = new double[map.width()];
  }

  /** The examples' weighted mean features, or zeros where no intercept takes the mean out. */
  static double[] centre(FeatureMap<?> map, List<Example> examples, boolean fitIntercept) {
    if (!fitIntercept) {
      return new double[map.width()];
    }
    double total = Example.totalWeight(examples);
    return Parts.sum(
        examples.size(),
        (from, to) -> {
          double[] sum = new double[map.width()];
          for (Example example : examples.subList(from, to)) {
            double[] features = map.transform(example.row().indices(), example.row().values());
            Simd.doubles().addScaled(features, example.weight() / total, sum, sum.length);
          }
          return sum;
        });
  }

  /** Writes the example's row to {@code out}, and returns φ(x) - centre until the next call. */
  double[] write(Example example, A out) {
    featurizer.featurize(example.row().indices(), example.row().values(), out);
    map.loops().widen(out, 0, wide, 0, wide.length);
    Simd.doubles().addScaled(centre, -1, wide, wide.length);
    map.loops().narrow(wide, 0, Math.sqrt(example.weight() * weightScale), out, 0, wide.length);
    return wide;
  }
}
