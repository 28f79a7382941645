package sparkfastfood.learn.local;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import sparkfastfood.model.LeafSpace;
import sparkfastfood.model.Partitioning;

/** A tree, and the space in which it splits rows. */
record LeafTree(LeafSpace space, Partitioning tree) implements Serializable {
  int leaves() {
    return tree.leaves();
  }

  /** The number of each tree's first leaf, counting through them all, and then the total. */
  static int[] firstLeaves(List<LeafTree> trees) {
    int[] firsts = new int[trees.size() + 1];
    Arrays.setAll(firsts, t -> t == 0 ? 0 : firsts[t - 1] + trees.get(t - 1).leaves());
    return firsts;
  }

  /** The tree that holds a leaf, given {@link #firstLeaves}. */
  static int treeOf(int[] firstLeaves, int leaf) {
    int found = Arrays.binarySearch(firstLeaves, leaf);
    return found >= 0 ? found : -found - 2;
  }
}
