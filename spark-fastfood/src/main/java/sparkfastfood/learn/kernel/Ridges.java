package sparkfastfood.learn.kernel;

import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.solver.Curvature;

/** The penalties that a map's precision can resolve. */
final class Ridges {
  private Ridges() {}

  /** The features' variance, which λ is measured against; 1 if it is only rounding. */
  static double scale(Curvature curvature, FeatureMap<?> map) {
    double rounding = Math.max(1e-20, 100 * map.loops().epsilon() * map.loops().epsilon());
    return curvature.trace() > rounding ? curvature.trace() : 1;
  }

  /** Below this share of the features' variance, the weights would fit their rounding errors. */
  static double leastShare(FeatureMap<?> map) {
    return Math.max(1e-13, map.loops().epsilon() / 100);
  }

  /** Raises λ to the least that rounding allows, so that 0 gives the solution of least norm. */
  static double usable(double ridge, FeatureMap<?> map, Curvature curvature) {
    return Math.max(ridge, scale(curvature, map) * leastShare(map));
  }
}
