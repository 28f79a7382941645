package sparkfastfood.numeric;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A row of input, sharing the arrays that it is given.
 *
 * @param indices the ascending positions of the values, or null for a dense row
 */
@SuppressWarnings("ArrayRecordComponent") // A view of arrays, never compared.
public record InputRow(
    @SavedAs("width") int width,
    @SavedAs("indices") int @Nullable [] indices,
    @SavedAs("values") double[] values)
    implements Serializable {
  public static InputRow dense(double[] values) {
    return new InputRow(values.length, null, values);
  }

  /** The position of the k-th stored value. */
  public int index(int k) {
    return indices == null ? k : indices[k];
  }

  /** Writes the row's dense form. */
  public void writeTo(double[] out) {
    if (indices == null) {
      System.arraycopy(values, 0, out, 0, width);
      return;
    }
    Arrays.fill(out, 0, width, 0);
    for (int k = 0; k < values.length; k++) {
      out[indices[k]] = values[k];
    }
  }

  /** The dense form, which for a dense row is its own array. */
  public double[] dense() {
    if (indices == null) {
      return values;
    }
    double[] dense = new double[width];
    writeTo(dense);
    return dense;
  }

  /** The value at a position. */
  public double get(int position) {
    int k = indices == null ? position : Arrays.binarySearch(indices, position);
    return k < 0 ? 0 : values[k];
  }

  /** With each value times its input's scale. No scales leave the row as it is. */
  public InputRow scaled(double[] scales) {
    if (scales.length == 0) {
      return this;
    }
    double[] scaled = new double[values.length];
    for (int k = 0; k < scaled.length; k++) {
      scaled[k] = values[k] * scales[index(k)];
    }
    return new InputRow(width, indices, scaled);
  }

  public int nonzeros() {
    int count = 0;
    for (double value : values) {
      count += value == 0 ? 0 : 1;
    }
    return count;
  }

  /** A copy in whichever of the two forms is smaller. */
  public InputRow compact() {
    int nonzeros = nonzeros();
    boolean sparse = nonzeros < width / 2;
    int[] kept = sparse ? new int[nonzeros] : null;
    double[] copy = new double[sparse ? nonzeros : width];
    int count = 0;
    for (int k = 0; k < values.length; k++) {
      if (kept == null) {
        copy[index(k)] = values[k];
      } else if (values[k] != 0) {
        kept[count] = index(k);
        copy[count++] = values[k];
      }
    }
    return new InputRow(width, kept, copy);
  }

  /** The same for the sparse and the dense form of a row, as are the sums below. */
  public long hash(long seed) {
    long hash = seed;
    for (int k = 0; k < values.length; k++) {
      if (values[k] != 0) {
        hash +=
            SplitMix64.hash(SplitMix64.hash(seed, index(k)), Double.doubleToLongBits(values[k]));
      }
    }
    return hash;
  }

  public double squaredNorm() {
    return dot(this);
  }

  public double dot(InputRow other) {
    return sumOverPairs(other, (x, y) -> x * y);
  }

  public double squaredDistance(InputRow other) {
    return sumOverPairs(other, (x, y) -> (x - y) * (x - y));
  }

  private double sumOverPairs(InputRow other, DoubleBinaryOperator term) {
    double sum = 0;
    int here = 0;
    int there = 0;
    while (here < values.length || there < other.values.length) {
      int i = here < values.length ? index(here) : Integer.MAX_VALUE;
      int j = there < other.values.length ? other.index(there) : Integer.MAX_VALUE;
      sum += term.applyAsDouble(i <= j ? values[here++] : 0, j <= i ? other.values[there++] : 0);
    }
    return sum;
  }
}
