package sparkfastfood.learn.local;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sparkfastfood.model.Blend;
import sparkfastfood.model.LeafSpace;
import sparkfastfood.model.LocalModels;

/** Gathers the results of a {@link SolveJob} on the driver, and packs them into a model. */
final class SolvedLeaves {
  private final SolveJob job;
  private final int outputs;
  private final int[] firstLeaves;

  /** Null for a leaf that no row reached. */
  private final LeafFit.@Nullable LeafWeights[] leaves;

  SolvedLeaves(SolveJob job, LeafWork.Shuffle shuffle) {
    this.job = job;
    this.outputs = job.residuals().task().outputs();
    this.firstLeaves = LeafTree.firstLeaves(job.trees());
    LeafFit.@Nullable LeafWeights[] solved = new LeafFit.LeafWeights[job.keys()];
    shuffle.run(job, leaf -> solved[leaf.leaf()] = leaf);
    this.leaves = solved;
  }

  /**
   * The sum of the trees' predictions times their shares: all the outputs of each validation row in
   * turn.
   */
  float[] predictions(double[] shares) {
    float[] sums = new float[job.residuals().scored().length * outputs];
    for (int t = 0; t < shares.length; t++) {
      for (int i = firstLeaves[t]; shares[t] > 0 && i < firstLeaves[t + 1]; i++) {
        LeafFit.LeafWeights leaf = leaves[i];
        for (int k = 0; leaf != null && k < leaf.predictedOutputs().length; k++) {
          for (int r = 0; r < leaf.validationRows().length; r++) {
            sums[leaf.validationRows()[r] * outputs + leaf.predictedOutputs()[k]] +=
                (float) (shares[t] * leaf.predictions()[k][r]);
          }
        }
      }
    }
    return sums;
  }

  /** The model, without the trees whose share is 0. */
  LocalModels pack(double[] shares, Blend blend) {
    List<LocalModels.Layer> layers = new ArrayList<>();
    IntStream.Builder chosen = IntStream.builder();
    for (int t = 0; t < shares.length; t++) {
      if (shares[t] > 0) {
        LeafTree tree = job.trees().get(t);
        layers.add(
            new LocalModels.Layer(
                tree.tree(),
                job.maps().get(t),
                LocalModels.count(layers),
                tree.space(),
                shares[t],
                job.ridges()[t]));
        IntStream.range(firstLeaves[t], firstLeaves[t + 1]).forEach(chosen);
      }
    }
    int[] kept = chosen.build().toArray();
    boolean all = outputs <= LeafRow.FEW_OUTPUTS;
    int[] firstVectors = new int[kept.length + 1];
    for (int i = 0; i < kept.length; i++) {
      LeafFit.LeafWeights leaf = leaves[kept[i]];
      firstVectors[i + 1] =
          firstVectors[i] + (all ? outputs : leaf == null ? 0 : leaf.outputs().length);
    }
    int vectors = firstVectors[kept.length];
    int width = job.maps().get(0).width();
    int inPart = LocalModels.vectorsInPart(width, all ? outputs : 1);
    List<float[]> parts = new ArrayList<>();
    for (int first = 0; first < vectors; first += inPart) {
      parts.add(new float[Math.min(inPart, vectors - first) * width]);
    }
    int[] ofVector = new int[vectors];
    for (int i = 0; i < kept.length; i++) {
      LeafFit.LeafWeights leaf = leaves[kept[i]];
      for (int k = 0; leaf != null && k < leaf.outputs().length; k++) {
        int v = firstVectors[i] + k;
        ofVector[v] = leaf.outputs()[k];
        System.arraycopy(leaf.weights()[k], 0, parts.get(v / inPart), v % inPart * width, width);
      }
    }
    LeafSpace space = Objects.requireNonNull(layers.get(0).space());
    return all
        ? new LocalModels(space, layers, parts, blend)
        : new LocalModels(space, layers, parts, blend, firstVectors, ofVector);
  }
}
