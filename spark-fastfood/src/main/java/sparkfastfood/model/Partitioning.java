package sparkfastfood.model;

import java.io.Serializable;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.SavedAs;

/**
 * A random projection tree. Each node splits its rows at a threshold along one direction, and each
 * leaf has a local model.
 *
 * @param children two for each node: another node, or the complement of a leaf's number
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Partitioning(
    @SavedAs("directions") float[] directions,
    @SavedAs("cuts") double[] cuts,
    @SavedAs("children") int[] children)
    implements Serializable {
  public int leaves() {
    return cuts.length + 1;
  }

  public int leafOf(InputRow row) {
    int node = cuts.length == 0 ? ~0 : 0;
    while (node >= 0) {
      node = children[2 * node + (along(directions, node * row.width(), row) < cuts[node] ? 0 : 1)];
    }
    return ~node;
  }

  /** A dot product without SIMD, so that every CPU rounds alike and puts a row in the same leaf. */
  public static double along(float[] directions, int at, InputRow row) {
    double[] values = row.values();
    int[] indices = row.indices();
    double even = 0;
    double odd = 0;
    int k = 0;
    for (; indices == null && k + 1 < values.length; k += 2) {
      even += values[k] * directions[at + k];
      odd += values[k + 1] * directions[at + k + 1];
    }
    for (; k < values.length; k++) {
      even += values[k] * directions[at + row.index(k)];
    }
    return even + odd;
  }
}
