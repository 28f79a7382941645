package sparkfastfood.serve;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Internal: the calls that the Python package makes. Each call from Python costs microseconds, so a
 * whole row or a whole frame crosses in one, as arrays. No method is overloaded, which would cost
 * more.
 */
public final class PythonBridge {
  private final Predictor predictor;

  public PythonBridge(Predictor predictor) {
    this.predictor = predictor;
  }

  public static Map<String, @Nullable Object> row(String[] keys, @Nullable Object[] values) {
    Map<String, @Nullable Object> row = new HashMap<>(2 * keys.length);
    for (int c = 0; c < keys.length; c++) {
      // NaN is how pandas marks a missing value, in a column of any type.
      row.put(keys[c], values[c] instanceof Double number && number.isNaN() ? null : values[c]);
    }
    return row;
  }

  public static Object sparse(int size, int[] indices, double[] values) {
    return Predictor.sparse(size, indices, values);
  }

  public String vectorColumn() {
    return predictor.served().vectorColumn();
  }

  public double predict(String[] keys, @Nullable Object[] values) {
    return predictor.predict(row(keys, values));
  }

  public String classify(String[] keys, @Nullable Object[] values) {
    return predictor.classify(row(keys, values));
  }

  public double[] probabilities(String[] keys, @Nullable Object[] values) {
    return predictor.probabilityArray(row(keys, values));
  }

  /** Each column is an array of any type, with a value for each row. */
  public double[] predictAll(String[] keys, Object[] columns, int rows) {
    IntFunction<@Nullable Object[]> values = rowsOf(columns);
    return IntStream.range(0, rows).mapToDouble(r -> predict(keys, values.apply(r))).toArray();
  }

  /** The position of each row's class. */
  public int[] classifyAll(String[] keys, Object[] columns, int rows) {
    IntFunction<@Nullable Object[]> values = rowsOf(columns);
    return IntStream.range(0, rows)
        .map(r -> predictor.classIndex(row(keys, values.apply(r))))
        .toArray();
  }

  /** The rows' probabilities, end to end. */
  public double[] probabilitiesOfAll(String[] keys, Object[] columns, int rows) {
    IntFunction<@Nullable Object[]> values = rowsOf(columns);
    return IntStream.range(0, rows)
        .boxed()
        .flatMapToDouble(r -> Arrays.stream(probabilities(keys, values.apply(r))))
        .toArray();
  }

  private static IntFunction<@Nullable Object[]> rowsOf(Object[] columns) {
    return r -> Arrays.stream(columns).map(column -> Array.get(column, r)).toArray();
  }

  /** The export's file, for pickling. */
  public byte[] export() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    predictor.export().writeTo(bytes);
    return bytes.toByteArray();
  }
}
