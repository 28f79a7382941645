package sparkfastfood.ml.rows;

import org.apache.spark.ml.linalg.DenseVector;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.jspecify.annotations.Nullable;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Simd;
import sparkfastfood.table.InvalidRowException;

/** Reads and checks the values of an input column. */
public final class InputVectors {
  private InputVectors() {}

  /**
   * Returns the value as a vector. A null within an array becomes NaN, and nested arrays are put
   * end to end.
   */
  public static @Nullable Vector toVector(@Nullable Object field) {
    if (field instanceof org.apache.spark.mllib.linalg.Vector older) {
      return older.asML();
    }
    if (!(field instanceof scala.collection.Seq<?> array)) {
      return (Vector) field;
    }
    double[] values = new double[array.length()];
    scala.collection.Iterator<?> elements = array.iterator();
    for (int i = 0; i < values.length; i++) {
      Object element = elements.next();
      if (element != null && !(element instanceof Number)) {
        return SparkTypes.typed(field) instanceof InputRow row ? toVector(row) : null;
      }
      values[i] = element instanceof Number number ? number.doubleValue() : Double.NaN;
    }
    return new DenseVector(values);
  }

  public static int @Nullable [] indices(Vector vector) {
    return vector instanceof SparseVector sparse ? sparse.indices() : null;
  }

  public static double[] values(Vector vector) {
    return vector instanceof SparseVector sparse ? sparse.values() : vector.toArray();
  }

  public static Vector toVector(InputRow row) {
    return row.indices() == null
        ? new DenseVector(row.values())
        : new SparseVector(row.width(), row.indices(), row.values());
  }

  public static InputRow toRow(Vector vector) {
    return new InputRow(vector.size(), indices(vector), values(vector));
  }

  public static double kernelValue(FeatureMap<?> map, Vector x, Vector y) {
    return map.kernelValue(toRow(require(x, map)), toRow(require(y, map)));
  }

  /** The vector, if the map can take it. */
  public static Vector require(Vector vector, FeatureMap<?> map) {
    return require(vector, map.settings().inputWidth(), map);
  }

  public static Vector require(Vector vector, int width, @Nullable FeatureMap<?> map) {
    String problem = problem(vector, width, map);
    if (problem != null) {
      throw new InvalidRowException("The input is " + problem);
    }
    return vector;
  }

  /**
   * What is wrong with the vector and how to mend it, or null. A good vector costs no allocation.
   *
   * @param map null before there is one
   */
  public static @Nullable String problem(
      @Nullable Vector vector, int width, @Nullable FeatureMap<?> map) {
    if (vector == null) {
      return "null. Give every row a vector.";
    }
    if (vector.size() != width) {
      return "a vector of size %d, where %d is expected. Give every row the same features."
          .formatted(vector.size(), width);
    }
    double[] values = values(vector);
    // One sum shows NaN, infinity and overflow alike.
    double norm = Math.sqrt(Simd.doubles().dot(values, 0, values, values.length));
    if (norm <= (map == null ? FeatureMap.MAX_NORM : map.largestNorm())) {
      return null;
    }
    int worst = 0;
    for (int k = 0; k < values.length; k++) {
      worst = Double.compare(Math.abs(values[k]), Math.abs(values[worst])) > 0 ? k : worst;
    }
    String found =
        "a vector with %s at index %d"
            .formatted(
                Double.isNaN(values[worst]) ? "NaN or null" : values[worst],
                toRow(vector).index(worst));
    if (!Double.isFinite(values[worst])) {
      return found + ". Impute such values first.";
    }
    return found + ", " + (map == null ? "too large to square. Scale the inputs." : map.tooLarge());
  }
}
