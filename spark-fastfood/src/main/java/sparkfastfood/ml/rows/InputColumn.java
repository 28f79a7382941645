package sparkfastfood.ml.rows;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import sparkfastfood.kernel.ApproximationCheck;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.kernel.KernelError;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.ml.store.FittedState;
import sparkfastfood.ml.store.JavaSerialized;
import sparkfastfood.model.LearnedMetric;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.table.InvalidRowException;

/**
 * A stage's input column, with what to do about its bad rows. Tasks carry this, not the stage.
 *
 * @param param the Param that names it
 */
public record InputColumn(String param, String name, String handleInvalid, int aggregationDepth)
    implements Serializable {
  /** Computes an output from a good row, on an executor. */
  public interface RowFunction extends Serializable {
    Object apply(FittedState model, int @Nullable [] indices, double[] values);
  }

  public void checkType(StructType schema) {
    Columns.requireVectors(schema, param, name);
  }

  /** The value's vector, or null if it is bad and bad rows are tolerated. */
  @Nullable Vector read(@Nullable Object field, int width, @Nullable FeatureMap<?> map) {
    Vector vector = InputVectors.toVector(field);
    String problem = InputVectors.problem(vector, width, map);
    if (problem != null && isStrict()) {
      throw new InvalidRowException(
          "Column '%s' holds %s To pass over such rows, set handleInvalid to skip or keep."
              .formatted(name, problem));
    }
    return problem == null ? vector : null;
  }

  private @Nullable Vector read(@Nullable Object field, FittedState model) {
    return model.model() instanceof LearnedMetric
        ? read(field, model.metric().map().inputWidth(), null)
        : read(field, model.map().settings().inputWidth(), model.map());
  }

  private boolean isStrict() {
    return handleInvalid.equals("error");
  }

  /** The rows that get an output: all of them, unless bad ones are skipped. */
  public Dataset<Row> keptRows(Dataset<?> data, Broadcast<JavaSerialized<FittedState>> model) {
    if (!handleInvalid.equals("skip")) {
      return data.toDF();
    }
    UDF1<Object, Boolean> isGood = field -> read(field, model.value().value()) != null;
    return data.toDF()
        .filter(
            functions.udf(isGood, DataTypes.BooleanType).apply(Columns.named(data.schema(), name)));
  }

  /** The function's value on each good row, and null on the others. */
  public Column compute(
      StructType schema,
      Broadcast<JavaSerialized<FittedState>> model,
      DataType type,
      RowFunction function) {
    UDF1<Object, @Nullable Object> udf =
        field -> {
          FittedState payload = model.value().value();
          Vector vector = read(field, payload);
          return vector == null
              ? null
              : function.apply(payload, InputVectors.indices(vector), InputVectors.values(vector));
        };
    return functions.udf(udf, type).withName("fastfood").apply(Columns.named(schema, name));
  }

  /** The rows' width: from the metadata with no job, or else from the rows' first values. */
  public int width(StructType schema, JavaRDD<Row> rows) {
    int declared = Columns.declaredWidth(Columns.field(schema, param, name));
    if (declared > 0) {
      return declared;
    }
    JavaRDD<Integer> sizes =
        rows.map(
            row ->
                Optional.ofNullable(InputVectors.toVector(row.get(0)))
                    .map(Vector::size)
                    .orElse(-1));
    if (isStrict()) {
      int first = sizes.take(1).stream().findFirst().orElseThrow(this::noRows);
      if (first < 0) {
        read(null, first, null);
      }
      return first;
    }
    // The first row may be a bad one, so the commonest size wins.
    return sizes.filter(size -> size > 0).countByValue().entrySet().stream()
        .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
        .orElseThrow(this::noRows)
        .getKey();
  }

  /** Distinct good rows, the same ones on any partitioning. Takes one pass. */
  public List<InputRow> sample(JavaRDD<Row> fields, int width, int count, long seed) {
    List<InputRow> rows =
        Instance.rows(
            Instance.of(
                new TreeAggregator(aggregationDepth)
                    .sample(
                        fields,
                        Instance.newSample(count),
                        (part, row) -> {
                          Vector vector = read(row.get(0), width, null);
                          return vector == null
                              ? part
                              : new Instance(InputVectors.toRow(vector), 0, 1)
                                  .hashed(seed)
                                  .addTo(part);
                        })));
    if (rows.isEmpty()) {
      throw noRows();
    }
    return rows;
  }

  /** Compares the map with its exact kernel on rows of this column. */
  public KernelError kernelError(FeatureMap<?> map, Dataset<?> data) {
    return kernelError(map, new double[0], data);
  }

  /** The same for a map that takes each input times its scale. */
  public KernelError kernelError(FeatureMap<?> map, double[] scales, Dataset<?> data) {
    checkType(data.schema());
    MapSettings settings = map.settings();
    List<InputRow> rows =
        InvalidRowException.unwrapping(
            () ->
                sample(
                    fields(data), settings.inputWidth(), ApproximationCheck.ROWS, settings.seed()));
    rows.forEach(row -> map.requireNorm(Math.sqrt(row.squaredNorm())));
    return ApproximationCheck.measure(map, rows.stream().map(row -> row.scaled(scales)).toList());
  }

  public IllegalArgumentException noRows() {
    return new IllegalArgumentException(
        "The data set is empty: column '%s' has no usable row. Check the input and any filter before this stage."
            .formatted(name));
  }

  public JavaRDD<Row> fields(Dataset<?> data) {
    return data.select(Columns.named(data.schema(), name)).javaRDD();
  }
}
