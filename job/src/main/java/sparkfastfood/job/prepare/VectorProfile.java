package sparkfastfood.job.prepare;

import java.io.Serializable;
import java.util.Arrays;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import sparkfastfood.job.read.BadInputException;
import sparkfastfood.job.read.Table;

/** What one pass finds in a column of vectors: each position's range, where it is not zero. */
final class VectorProfile implements Serializable {
  private static final long serialVersionUID = 1L;

  private double[] min = {};
  private double[] max = {};
  private long[] nonzeros = {};
  private long rows;

  void add(Vector vector, String column) {
    resize(vector.size(), column);
    rows++;
    SparseVector sparse = vector.toSparse();
    for (int k = 0; k < sparse.indices().length; k++) {
      include(sparse.indices()[k], sparse.values()[k], sparse.values()[k], 1);
    }
  }

  void merge(VectorProfile other, String column) {
    if (other.rows > 0) {
      resize(other.width(), column);
      rows += other.rows;
      for (int i = 0; i < width(); i++) {
        include(i, other.min[i], other.max[i], other.nonzeros[i]);
      }
    }
  }

  private void include(int i, double low, double high, long count) {
    min[i] = Math.min(min[i], low);
    max[i] = Math.max(max[i], high);
    nonzeros[i] += count;
  }

  private void resize(int width, String column) {
    if (width > Table.MAX_VECTOR_WIDTH) {
      throw new BadInputException(
          "Column %s holds vectors of %d values, over the limit of %d. Hash them into fewer.",
          BadInputException.quote(column), width, Table.MAX_VECTOR_WIDTH);
    }
    if (rows == 0) {
      min = new double[width];
      max = new double[width];
      nonzeros = new long[width];
      Arrays.fill(min, Double.POSITIVE_INFINITY);
      Arrays.fill(max, Double.NEGATIVE_INFINITY);
    } else if (width != width()) {
      throw new BadInputException(
          "Column %s holds vectors of both %d and %d values. Make them one size, or --exclude it.",
          BadInputException.quote(column), width(), width);
    }
  }

  int width() {
    return min.length;
  }

  double nonzerosPerRow() {
    return (double) Arrays.stream(nonzeros).sum() / rows;
  }

  /** One over each position's range, and 0 where it is constant. Zeros stay zeros. */
  double[] scales() {
    double[] scales = new double[width()];
    for (int i = 0; i < scales.length; i++) {
      double range =
          nonzeros[i] == rows ? max[i] - min[i] : Math.max(0, max[i]) - Math.min(0, min[i]);
      scales[i] = range > 0 ? 1 / range : 0;
    }
    return scales;
  }
}
