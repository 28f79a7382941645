package sparkfastfood.ml.rows;

import java.io.Serializable;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.jspecify.annotations.Nullable;
import sparkfastfood.solver.Example;

/**
 * Reads a learner's rows of features, label and weight, refusing those that it cannot use.
 *
 * @param weightCol empty if every row weighs 1
 */
public record ExampleReader(
    InputColumn features, int width, String labelCol, String weightCol, boolean labelsAreClasses)
    implements Serializable {
  public static final int MAX_CLASSES = 10_000;

  /** Keeps sums of squares finite. */
  private static final double LARGEST = 1e100;

  public JavaRDD<Row> select(Dataset<?> data) {
    Column weight = weightCol.isEmpty() ? functions.lit(1) : Columns.named(weightCol);
    return data.select(
            Columns.named(features.name()),
            Columns.named(labelCol).cast("double"),
            weight.cast("double"))
        .javaRDD();
  }

  /** The example, or null for a row that counts for nothing. */
  @Nullable Example read(Row row) {
    Vector vector = features.read(row.get(0), width, null);
    if (vector == null) {
      return null;
    }
    double weight = number(row, 2);
    if (!(weight >= 0 && weight <= LARGEST)) {
      throw refusal(
          weightCol,
          "weight",
          row.get(2),
          "Weights must be finite numbers of 0 or more, up to 1e100.");
    }
    double label = number(row, 1);
    if (labelsAreClasses && !(label >= 0 && label < MAX_CLASSES && label == Math.rint(label))) {
      throw refusal(
          labelCol,
          "label",
          row.get(1),
          "Classes must be whole numbers from 0 to "
              + (MAX_CLASSES - 1)
              + ": drop such rows, or use StringIndexer.");
    }
    if (!(Math.abs(label) <= LARGEST)) {
      throw refusal(
          labelCol,
          "label",
          row.get(1),
          "Labels must be finite numbers, up to 1e100: drop such rows.");
    }
    return weight == 0 ? null : new Example(InputVectors.toRow(vector), label, weight);
  }

  private static double number(Row row, int index) {
    return row.isNullAt(index) ? Double.NaN : row.getDouble(index);
  }

  private static InvalidRowException refusal(
      String column, String role, @Nullable Object value, String remedy) {
    return new InvalidRowException(
        "Column '%s' holds the %s %s. %s".formatted(column, role, value, remedy));
  }
}
