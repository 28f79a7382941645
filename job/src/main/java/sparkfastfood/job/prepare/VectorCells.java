package sparkfastfood.job.prepare;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.NumericType;
import org.jspecify.annotations.Nullable;
import sparkfastfood.job.read.BadInputException;

/** Reads cells that hold a vector or an array of numbers. */
final class VectorCells {
  private VectorCells() {}

  static boolean holdsVectors(DataType type) {
    return type.equals(SQLDataTypes.VectorType())
        || (type instanceof ArrayType array && array.elementType() instanceof NumericType);
  }

  static Vector read(@Nullable Object cell, String column) {
    Vector vector =
        cell instanceof scala.collection.Seq<?> array
            ? fromArray(array)
            : cell instanceof Vector given ? given : null;
    if (vector == null
        || !Arrays.stream(
                vector instanceof SparseVector sparse ? sparse.values() : vector.toArray())
            .allMatch(Double::isFinite)) {
      throw new BadInputException(
          "Column %s has a vector that is missing, or holds a missing or infinite value. Fill it in, or --exclude the column.",
          BadInputException.quote(column));
    }
    return vector;
  }

  private static Vector fromArray(scala.collection.Seq<?> array) {
    scala.collection.Iterator<?> elements = array.iterator();
    return Vectors.dense(
        DoubleStream.generate(
                () -> elements.next() instanceof Number number ? number.doubleValue() : Double.NaN)
            .limit(array.length())
            .toArray());
  }
}
