package sparkfastfood.ml.rows;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.solver.problem.TrainingData;
import sparkfastfood.table.InvalidRowException;
import sparkfastfood.table.Label;

/**
 * Reads a learner's rows of features, label and weight, refusing those that it cannot use.
 *
 * @param weightCol empty if every row weighs 1
 */
public record InstanceReader(
    InputColumn features, int width, String labelCol, String weightCol, boolean labelsAreClasses)
    implements Serializable {
  public static final int MAX_CLASSES = Label.MAX_CLASSES;

  /** Keeps sums of squares finite. */
  private static final double LARGEST = 1e100;

  /** The rows of one query plan, so that no shuffle before them runs twice, and their reader. */
  public record InstanceSource(JavaRDD<Row> rows, InstanceReader reader) {
    public JavaRDD<Instance> instances(long seed) {
      InstanceReader own = reader;
      return rows.flatMap(
          row ->
              Stream.ofNullable(own.read(row)).map(instance -> instance.hashed(seed)).iterator());
    }

    /** Takes one pass, and caches nothing. */
    public List<Instance> sample(long seed) {
      List<Instance> sample =
          Instance.of(
              new TreeAggregator(reader.features.aggregationDepth())
                  .sample(
                      instances(seed),
                      Instance.newSample(TrainingData.SAMPLE_ROWS),
                      (part, instance) -> instance.addTo(part)));
      if (sample.isEmpty()) {
        throw reader.noRows();
      }
      return sample;
    }
  }

  /** Labels that are not numbers are read as a hash of their text. */
  public static InstanceSource open(
      Dataset<?> data,
      InputColumn features,
      String labelCol,
      String weightCol,
      boolean labelsAreClasses) {
    StructType schema = data.schema();
    Column label = Columns.named(schema, labelCol);
    if (!(Columns.field(schema, "labelCol", labelCol).dataType() instanceof NumericType)) {
      label = functions.when(label.isNotNull(), functions.hash(label));
    }
    Column weight = weightCol.isEmpty() ? functions.lit(1) : Columns.named(schema, weightCol);
    JavaRDD<Row> rows =
        data.select(
                Columns.named(schema, features.name()), label.cast("double"), weight.cast("double"))
            .javaRDD();
    return new InstanceSource(
        rows,
        new InstanceReader(
            features, features.width(schema, rows), labelCol, weightCol, labelsAreClasses));
  }

  public IllegalArgumentException noRows() {
    return weightCol.isEmpty()
        ? features.noRows()
        : new IllegalArgumentException(
            "The data set is empty, or every weight in column '%s' is zero. Give some rows a positive weight."
                .formatted(weightCol));
  }

  /** Returns the instance, or null for a row that is skipped or has no weight. */
  @Nullable Instance read(Row row) {
    Vector vector = features.read(row.get(0), width, null);
    if (vector == null) {
      return null;
    }
    double weight = weight(weightCol, row.get(2));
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
    return weight == 0 ? null : new Instance(InputVectors.toRow(vector), label, weight);
  }

  static double weight(String column, @Nullable Object field) {
    double weight = field instanceof Number number ? number.doubleValue() : Double.NaN;
    if (!(weight >= 0 && weight <= LARGEST)) {
      throw refusal(
          column, "weight", field, "Weights must be finite numbers of 0 or more, up to 1e100.");
    }
    return weight;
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
