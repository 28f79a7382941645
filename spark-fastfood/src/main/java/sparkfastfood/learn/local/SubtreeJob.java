package sparkfastfood.learn.local;

import java.io.Serializable;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import sparkfastfood.model.Partitioning;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.SplitMix64;
import sparkfastfood.solver.problem.Instance;

/**
 * Grows the rest of each tree, where the driver's sample is too small to place all the leaves. Each
 * leaf of the top of a tree is a key. It receives a sample of its own rows, and becomes a subtree.
 *
 * @param leaves the most that each whole tree may have
 * @param rows the number of distinct training rows
 * @param rowWidth that of the instances
 */
record SubtreeJob(List<LeafTree> tops, int leaves, double rows, int rowWidth, long seed)
    implements LeafWork.Job<SubtreeJob.Subtree> {
  /** This many sampled rows set a leaf's size to within about a fifth. */
  static final int SAMPLED_ROWS_PER_LEAF = 32;

  private static final float[] NO_RESIDUALS = {};

  record Subtree(int key, Partitioning tree) implements Serializable {}

  /** Runs the job, and returns the whole trees. */
  List<LeafTree> grow(LeafWork.Shuffle shuffle) {
    int[] firsts = LeafTree.firstLeaves(tops);
    List<Partitioning> subtrees =
        new ArrayList<>(Collections.nCopies(keys(), TreeBuilder.ONE_LEAF));
    shuffle.run(this, subtree -> subtrees.set(subtree.key, subtree.tree));
    return IntStream.range(0, tops.size())
        .mapToObj(
            t ->
                new LeafTree(
                    tops.get(t).space(),
                    TreeBuilder.graft(
                        tops.get(t).tree(), subtrees.subList(firsts[t], firsts[t + 1]))))
        .toList();
  }

  @Override
  public int keys() {
    return LeafTree.firstLeaves(tops)[tops.size()];
  }

  @Override
  public long bytesOfResult() {
    int widest = tops.stream().mapToInt(top -> top.space().width(rowWidth)).max().orElseThrow();
    return (long) Float.BYTES * (widest + 4) * (leaves / tops.get(0).leaves() + 1);
  }

  @Override
  public LeafWork.Router newRouter() {
    int[] firsts = LeafTree.firstLeaves(tops);
    double share = (double) SAMPLED_ROWS_PER_LEAF * leaves / rows;
    return (instances, sink) -> {
      Instance instance = instances.next();
      for (int t = 0; t < tops.size(); t++) {
        if (LeafWork.rank(instance.origin(), seed + t) < share) {
          InputRow placed = tops.get(t).space().place(instance.row());
          sink.accept(
              LeafRow.of(placed, 1, NO_RESIDUALS).pack(),
              firsts[t] + tops.get(t).tree().leafOf(placed));
        }
      }
    };
  }

  @Override
  public Subtree reduce(int key, Iterator<FloatBuffer> blocks) {
    int[] firsts = LeafTree.firstLeaves(tops);
    int t = LeafTree.treeOf(firsts, key);
    LeafTree top = tops.get(t);
    // Sorted, so that the order of arrival changes nothing and copies count once.
    Set<LeafRow> sample = new TreeSet<>(LeafRow.ORDER);
    blocks.forEachRemaining(
        block -> {
          while (block.hasRemaining()) {
            sample.add(LeafRow.unpack(block, top.space().width(rowWidth), 0));
          }
        });
    int own = leaves / top.leaves() + (key - firsts[t] < leaves % top.leaves() ? 1 : 0);
    return new Subtree(
        key,
        TreeBuilder.draw(
            sample.stream().map(LeafRow::row).toList(), own, SplitMix64.hash(seed, key)));
  }
}
