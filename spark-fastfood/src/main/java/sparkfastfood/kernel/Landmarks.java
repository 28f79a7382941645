package sparkfastfood.kernel;

import java.util.List;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Loops;
import sparkfastfood.numeric.NamedArrays;
import sparkfastfood.numeric.SampleStatistics;

/**
 * Rows that other rows are compared with, held so that many squared distances are quick to compute.
 * Thread-safe.
 */
public abstract sealed class Landmarks<A> permits DenseLandmarks, SparseLandmarks {
  static final String VALUES = "landmarkValues";
  private static final String UNIT = "landmarkUnit";

  /** Below this share of nonzeros, walking an index is quicker than a dense product. */
  private static final double SPARSE = 0.1;

  final Loops<A> loops;
  final double[] squaredNorms;

  /** What rows are multiplied by, so that single precision neither overflows nor underflows. */
  final double unit;

  Landmarks(NamedArrays arrays, int count, Loops<A> loops) {
    this.loops = loops;
    this.unit = arrays.number(UNIT);
    this.squaredNorms = new double[count];
  }

  /** Whether such rows are worked on by their nonzeros. */
  public static boolean areSparse(List<InputRow> rows) {
    return SampleStatistics.meanNonzeros(rows) < SPARSE * rows.get(0).width();
  }

  public static <A> Landmarks<A> of(List<InputRow> rows, Loops<A> loops) {
    return open(toArrays(rows, loops, false), rows.size(), loops);
  }

  /**
   * @param mayRound whether many dense landmarks may be held in 16 bits a value
   */
  static <A> NamedArrays toArrays(List<InputRow> rows, Loops<A> loops, boolean mayRound) {
    double unit = 1 / SampleStatistics.medianDistance(rows.subList(0, Math.min(32, rows.size())));
    NamedArrays arrays = new NamedArrays().putNumber(UNIT, unit);
    return areSparse(rows)
        ? SparseLandmarks.index(rows, unit, arrays)
        : DenseLandmarks.matrix(rows, unit, arrays, loops, mayRound);
  }

  static <A> Landmarks<A> open(NamedArrays arrays, int count, Loops<A> loops) {
    return arrays.has(SparseLandmarks.INPUTS)
        ? new SparseLandmarks<>(arrays, count, loops)
        : new DenseLandmarks<>(arrays, count, loops);
  }

  /** The landmarks themselves, to rounding. */
  abstract List<InputRow> rows(int width);

  public int count() {
    return squaredNorms.length;
  }

  /** The length that {@link #squaredDistances} are measured in. */
  public double length() {
    return 1 / unit;
  }

  /**
   * Sets {@code out[r][j]} to row r's squared distance from landmark j. An array shorter than the
   * count gets only its first distances, as in a lower triangle.
   */
  public abstract void squaredDistances(List<InputRow> rows, A[] out);

  /** How many distances an array gets. */
  final int room(A out) {
    return Math.min(count(), loops.length(out));
  }

  /**
   * Writes a row's squared distances, from its products with the landmarks, which it overwrites.
   */
  final void fromProducts(double squaredNorm, double[] products, A out) {
    int length = room(out);
    for (int j = 0; j < length; j++) {
      products[j] = squaredNorm + squaredNorms[j] - 2 * products[j];
    }
    loops.narrow(products, 0, 1, out, 0, length);
  }
}
