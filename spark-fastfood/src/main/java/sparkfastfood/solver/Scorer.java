package sparkfastfood.solver;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.kernel.Featurizer;
import sparkfastfood.numeric.NamedArrays;

/** Computes a kernel machine's outputs for one row at a time, allocating nothing. One thread's. */
final class Scorer<A> {
  private final FeatureMap<A> map;
  private final Featurizer<A> featurizer;
  private final A[] weights;
  private final double[] intercepts;

  private final A features;
  private final double[] outputs;

  private Scorer(FeatureMap<A> map, A[] weights, double[] intercepts) {
    this.map = map;
    this.featurizer = map.newFeaturizer();
    this.weights = weights;
    this.intercepts = intercepts;

    this.features = map.loops().allocate(map.width());
    this.outputs = new double[weights.length];
  }

  /** Scorers that share one copy of the weights. */
  static <A> Supplier<Scorer<?>> factory(FeatureMap<A> map, NamedArrays arrays) {
    int width = map.width();
    double[] flat = arrays.doubles("weights");

    A[] weights = map.loops().allocate(flat.length / (width + 1), width);
    double[] intercepts = new double[weights.length];
    for (int k = 0; k < weights.length; k++) {
      map.loops().narrow(flat, k * (width + 1), 1, weights[k], 0, width);
      intercepts[k] = flat[k * (width + 1) + width];
    }
    return () -> new Scorer<>(map, weights, intercepts);
  }

  /** The outputs in the targets' units, valid until the next call. */
  double[] score(int @Nullable [] indices, double[] values) {
    featurizer.featurize(indices, values, features);
    for (int k = 0; k < outputs.length; k++) {
      outputs[k] = intercepts[k] + map.loops().dot(features, 0, weights[k], map.width());
    }
    return outputs;
  }
}
