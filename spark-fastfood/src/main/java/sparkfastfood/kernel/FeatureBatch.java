package sparkfastfood.kernel;

import java.util.List;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Loops;

/** The features of a few rows, and the products that a learner needs of them. Not thread-safe. */
public abstract class FeatureBatch<A> {
  final Loops<A> loops;
  final int width;
  final double[][] totals;

  FeatureBatch(Loops<A> loops, int width, int outputs) {
    this.loops = loops;
    this.width = width;
    this.totals = new double[outputs][width];
  }

  /** The most rows at a time. */
  public abstract int capacity();

  /**
   * Computes the rows' features, and sets {@code scores[k][r]} to row r's product with {@code
   * weights[k]}.
   *
   * @param weights one vector for each output, padded to whole SIMD vectors
   */
  public abstract void compute(List<InputRow> rows, A[] weights, double[][] scores);

  /**
   * Adds {@code factors[k][r]} times row r's features to sum k. The factors past the last row must
   * be 0.
   */
  public abstract void accumulate(double[][] factors);

  /** Moves sums into the totals, which are doubles, and returns those. */
  final double[][] drain(A[] partial) {
    for (int k = 0; k < partial.length; k++) {
      loops.drain(partial[k], totals[k], width);
    }
    return totals;
  }

  /** What has been accumulated, for each output. */
  public abstract double[][] sums();

  /** Sets {@code out[j][column + r]} to feature j of row r, for every r below the capacity. */
  public abstract void copyColumns(A[] out, int column);
}
