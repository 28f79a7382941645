package sparkfastfood.learn.local;

import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import sparkfastfood.model.Partitioning;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Simd;

/**
 * Grows a {@link Partitioning}: a random projection tree whose leaves hold about equally many rows.
 */
public final class TreeBuilder {
  /** A split's direction is a signed sum of this many random rows, so it follows their spread. */
  private static final int MIXED_ROWS = 256;

  static final Partitioning ONE_LEAF = new Partitioning(new float[0], new double[0], new int[0]);

  private final int width;
  private final Random random;
  private final float[] directions;
  private final double[] cuts;
  private final int[] children;
  private int nodes;
  private int nextLeaf;

  /** The tree has the given number of leaves, or fewer where rows cannot be told apart. */
  public static Partitioning draw(List<InputRow> sample, int leaves, long seed) {
    TreeBuilder builder = new TreeBuilder(sample.get(0).width(), leaves - 1, new Random(seed));
    builder.split(sample, leaves);
    return new Partitioning(
        Arrays.copyOf(builder.directions, builder.nodes * builder.width),
        Arrays.copyOf(builder.cuts, builder.nodes),
        Arrays.copyOf(builder.children, 2 * builder.nodes));
  }

  /** Replaces each of a tree's leaves with a subtree. The leaves are numbered anew, in order. */
  static Partitioning graft(Partitioning top, List<Partitioning> subtrees) {
    List<Partitioning> all = Stream.concat(Stream.of(top), subtrees.stream()).toList();
    int nodes = all.stream().mapToInt(tree -> tree.cuts().length).sum();
    FloatBuffer directions =
        FloatBuffer.allocate(all.stream().mapToInt(tree -> tree.directions().length).sum())
            .put(top.directions());
    DoubleBuffer cuts = DoubleBuffer.allocate(nodes).put(top.cuts());
    int[] children = new int[2 * nodes];
    int[] roots = new int[subtrees.size()];
    int firstLeaf = 0;
    for (int s = 0; s < roots.length; s++) {
      Partitioning subtree = subtrees.get(s);
      int firstNode = cuts.position();
      roots[s] = subtree.leaves() == 1 ? ~firstLeaf : firstNode;
      for (int i = 0; i < subtree.children().length; i++) {
        int child = subtree.children()[i];
        children[2 * firstNode + i] = child < 0 ? ~(firstLeaf + ~child) : firstNode + child;
      }
      directions.put(subtree.directions());
      cuts.put(subtree.cuts());
      firstLeaf += subtree.leaves();
    }
    for (int i = 0; i < top.children().length; i++) {
      int child = top.children()[i];
      children[i] = child < 0 ? roots[~child] : child;
    }
    return new Partitioning(directions.array(), cuts.array(), children);
  }

  private TreeBuilder(int width, int maxNodes, Random random) {
    this.width = width;
    this.random = random;
    this.directions = new float[maxNodes * width];
    this.cuts = new double[maxNodes];
    this.children = new int[2 * maxNodes];
  }

  /** Returns the new node's number, or the complement of the new leaf's. */
  private int split(List<InputRow> rows, int leaves) {
    if (leaves == 1) {
      return ~nextLeaf++;
    }
    int node = nodes;
    drawDirection(rows, node);
    double[] places =
        rows.stream()
            .mapToDouble(row -> Partitioning.along(directions, node * width, row))
            .toArray();
    cuts[node] = cut(places, (double) Math.floorDiv(leaves, 2) / leaves);
    List<InputRow> below = new ArrayList<>();
    List<InputRow> above = new ArrayList<>();
    for (int i = 0; i < places.length; i++) {
      (places[i] < cuts[node] ? below : above).add(rows.get(i));
    }
    if (below.isEmpty() || above.isEmpty()) {
      return ~nextLeaf++;
    }
    nodes++;
    int leavesBelow =
        (int)
            Math.max(
                1, Math.min(leaves - 1, Math.round((double) leaves * below.size() / rows.size())));
    children[2 * node] = split(below, leavesBelow);
    children[2 * node + 1] = split(above, leaves - leavesBelow);
    return node;
  }

  private void drawDirection(List<InputRow> rows, int node) {
    double[] direction = new double[width];
    for (int i = 0; i < MIXED_ROWS; i++) {
      InputRow row = rows.get(random.nextInt(rows.size()));
      for (int k = 0; k < row.values().length; k++) {
        direction[row.index(k)] += (i % 2 == 0 ? 1 : -1) * row.values()[k];
      }
    }
    double longest = Arrays.stream(direction).map(Math::abs).max().orElse(0);
    Simd.floats()
        .narrow(direction, 0, longest > 0 ? 1 / longest : 0, directions, node * width, width);
  }

  /** A threshold between two distinct values, near the given quantile. NaN if all are equal. */
  private static double cut(double[] places, double share) {
    double[] sorted = places.clone();
    Arrays.sort(sorted);
    int middle = (int) (share * sorted.length);
    for (int step = 0; step <= 2 * sorted.length; step++) {
      int at = middle + (step % 2 == 0 ? step / 2 : -1 - step / 2);
      if (at > 0 && at < sorted.length && sorted[at - 1] < sorted[at]) {
        return sorted[at - 1] / 2 + sorted[at] / 2;
      }
    }
    return Double.NaN;
  }
}
