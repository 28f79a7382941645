package sparkfastfood.learn.local;

import java.nio.FloatBuffer;
import java.util.Iterator;
import java.util.List;
import sparkfastfood.kernel.FeatureMap;

/**
 * Sends each row to its leaf in every tree, and solves each leaf. The key is the leaf.
 *
 * @param maps one for each tree, as are the penalties
 * @param mostOutputs the most classes that a leaf keeps weights for, where there are many
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record SolveJob(
    List<LeafTree> trees,
    List<FeatureMap<float[]>> maps,
    double[] ridges,
    Residuals residuals,
    int mostOutputs)
    implements LeafWork.Job<LeafFit.LeafWeights> {
  @Override
  public int keys() {
    return LeafTree.firstLeaves(trees)[trees.size()];
  }

  @Override
  public long bytesOfResult() {
    return (long) Float.BYTES * mostOutputs * maps.get(0).width();
  }

  @Override
  public LeafWork.Router newRouter() {
    int[] firsts = LeafTree.firstLeaves(trees);
    Residuals.ResidualReader reader = residuals.newReader();
    return (instances, sink) ->
        reader.read(
            instances,
            (instance, row) -> {
              LeafRow placed = row;
              float[] packed = {};
              for (int t = 0; t < trees.size(); t++) {
                if (t == 0 || trees.get(t).space().first() != trees.get(t - 1).space().first()) {
                  placed = row.placed(trees.get(t).space());
                  packed = placed.pack();
                }
                sink.accept(packed, firsts[t] + trees.get(t).tree().leafOf(placed.row()));
              }
            });
  }

  @Override
  public LeafFit.LeafWeights reduce(int leaf, Iterator<FloatBuffer> blocks) {
    int tree = LeafTree.treeOf(LeafTree.firstLeaves(trees), leaf);
    FeatureMap<float[]> map = maps.get(tree);
    int outputs = residuals.task().outputs();
    LeafFit fit = new LeafFit(map, outputs);
    blocks.forEachRemaining(
        block -> {
          while (block.hasRemaining()) {
            fit.add(LeafRow.unpack(block, map.settings().inputWidth(), outputs));
          }
        });
    return fit.solve(leaf, ridges[tree], mostOutputs);
  }
}
