package sparkfastfood.model;

import java.io.Serializable;
import java.util.List;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.SavedAs;
import sparkfastfood.numeric.Simd;

/**
 * Several partitionings, each with one map and a vector of weights for every cell and output.
 *
 * @param weights in parts of {@link #leavesInPart} cells, so that a model is saved in parts
 */
public record LocalModels(
    @SavedAs("space") LeafSpace space,
    @SavedAs("layers") List<Layer> layers,
    @SavedAs("weights") List<float[]> weights,
    @SavedAs("blend") Blend blend)
    implements Serializable {
  private static final int PART = 1 << 22;

  /** One partitioning. Cells are numbered through all of them. */
  public record Layer(
      @SavedAs("tree") Partitioning tree,
      @SavedAs("map") FeatureMap<float[]> map,
      @SavedAs("firstCell") int firstLeaf)
      implements Serializable {}

  public static int leavesInPart(int weightsInLeaf) {
    return Math.max(1, PART / weightsInLeaf);
  }

  public static int count(List<Layer> layers) {
    return layers.stream().mapToInt(layer -> layer.tree.leaves()).sum();
  }

  /** Over all the partitionings. */
  public int count() {
    return count(layers);
  }

  /** Changes a row's global scores in place. */
  void correct(InputRow input, double[] scores) {
    InputRow row = space.place(input);
    int width = layers.get(0).map.width();
    int leavesInPart = leavesInPart(scores.length * width);
    double[] local = new double[scores.length];
    for (Layer layer : layers) {
      int leaf = layer.firstLeaf + layer.tree.leafOf(row);
      float[] features = layer.map.features(row.indices(), row.values());
      for (int k = 0; k < local.length; k++) {
        local[k] +=
            Simd.floats()
                    .dot(
                        weights.get(leaf / leavesInPart),
                        (leaf % leavesInPart * local.length + k) * width,
                        features,
                        width)
                / layers.size();
      }
    }
    blend.apply(scores, local);
  }
}
