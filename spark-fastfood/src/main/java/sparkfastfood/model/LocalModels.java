package sparkfastfood.model;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.SavedAs;
import sparkfastfood.numeric.Simd;

/**
 * Small kernel models that correct a global one. Each layer is a tree with one feature map, and
 * with weights for each of its leaves. A row's correction is the weighted sum over the layers.
 *
 * @param space that of the layers which have none of their own
 * @param weights a vector for each leaf and output, in parts so that a model is saved in parts
 * @param firstVectors where each leaf's vectors start, and then their total; empty if every leaf
 *     has a vector for every output
 * @param outputs the output of each vector; empty in the same case
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record LocalModels(
    @SavedAs("space") LeafSpace space,
    @SavedAs("layers") List<Layer> layers,
    @SavedAs("weights") List<float[]> weights,
    @SavedAs("blend") Blend blend,
    @SavedAs(value = "firstVectors", optional = true) int[] firstVectors,
    @SavedAs(value = "outputs", optional = true) int[] outputs)
    implements Serializable {
  private static final int PART = 1 << 22;

  /**
   * One tree. Leaves are numbered through all the layers.
   *
   * @param space null in models of formats 1 to 3, whose layers shared one
   * @param share the layer's stacking weight; 0 in those formats, whose layers were averaged
   * @param ridge the penalty of its leaves; 0 in those formats, which did not save it
   */
  public record Layer(
      @SavedAs("tree") Partitioning tree,
      @SavedAs("map") FeatureMap<float[]> map,
      @SavedAs("firstCell") int firstLeaf,
      @SavedAs(value = "space", optional = true) @Nullable LeafSpace space,
      @SavedAs(value = "share", optional = true) double share,
      @SavedAs(value = "ridge", optional = true) double ridge)
      implements Serializable {
    public Layer(Partitioning tree, FeatureMap<float[]> map, int firstLeaf) {
      this(tree, map, firstLeaf, null, 0, 0);
    }
  }

  /** With a vector for every leaf and output. */
  public LocalModels(LeafSpace space, List<Layer> layers, List<float[]> weights, Blend blend) {
    this(space, layers, weights, blend, new int[0], new int[0]);
  }

  /**
   * The number of weight vectors in every part but the last.
   *
   * @param together a part holds a multiple of this many: the outputs, if every leaf has them all
   */
  public static int vectorsInPart(int width, int together) {
    return Math.max(1, PART / (together * width)) * together;
  }

  public static int count(List<Layer> layers) {
    return layers.stream().mapToInt(layer -> layer.tree.leaves()).sum();
  }

  /** The leaves of all the layers. */
  public int count() {
    return count(layers);
  }

  public LeafSpace spaceOf(Layer layer) {
    return layer.space == null ? space : layer.space;
  }

  public double shareOf(Layer layer) {
    return layer.share > 0 ? layer.share : 1.0 / layers.size();
  }

  /** Changes a row's global scores in place. */
  void correct(InputRow input, double[] scores) {
    boolean all = firstVectors.length == 0;
    int width = layers.get(0).map.width();
    int inPart = vectorsInPart(width, all ? scores.length : 1);
    double[] local = new double[scores.length];
    InputRow row = input;
    int placedFrom = -1;
    for (Layer layer : layers) {
      // Neighbouring layers that read the same run of inputs have the same space.
      if (spaceOf(layer).first() != placedFrom) {
        row = spaceOf(layer).place(input);
        placedFrom = spaceOf(layer).first();
      }
      int leaf = layer.firstLeaf + layer.tree.leafOf(row);
      float[] features = layer.map.features(row.indices(), row.values());
      int from = all ? leaf * scores.length : firstVectors[leaf];
      int to = all ? from + scores.length : firstVectors[leaf + 1];
      for (int v = from; v < to; v++) {
        local[all ? v - from : outputs[v]] +=
            shareOf(layer)
                * Simd.floats().dot(weights.get(v / inPart), v % inPart * width, features, width);
      }
    }
    blend.apply(scores, local);
  }
}
