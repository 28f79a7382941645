package sparkfastfood.ml;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import sparkfastfood.ml.param.CheckedParams;
import sparkfastfood.ml.rows.Columns;
import sparkfastfood.ml.rows.InputColumn;
import sparkfastfood.ml.rows.InputVectors;
import sparkfastfood.ml.rows.VectorMetadata;
import sparkfastfood.ml.store.Facts;
import sparkfastfood.ml.store.FittedState;
import sparkfastfood.ml.store.JavaSerialized;
import sparkfastfood.ml.store.StageReader;
import sparkfastfood.ml.store.StageWriter;
import sparkfastfood.model.LinearMap;
import sparkfastfood.model.saved.ModelKind;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.table.InputLayout;

/** The map x to Ax that {@link MetricLearner} learned. Many threads may share one. */
public final class MetricModel extends Model<MetricModel> implements MetricParams, MLWritable {
  private static final long serialVersionUID = 1L;

  /** The importances that {@link #toString} lists. */
  private static final int LISTED = 1024;

  private final String uid;
  private final FittedState state;

  /** An empty model, only for Spark Connect to find the class by. */
  public MetricModel() {
    this("", FittedState.EMPTY);
  }

  MetricModel(String uid, FittedState state) {
    this.uid = uid;
    this.state = state;
    CheckedParams.setDefaults(this);
  }

  public MetricModel setFeaturesCol(String value) {
    return CheckedParams.set(this, featuresCol(), value);
  }

  public MetricModel setOutputCol(String value) {
    return CheckedParams.set(this, outputCol(), value);
  }

  public MetricModel setHandleInvalid(String value) {
    return CheckedParams.set(this, handleInvalid(), value);
  }

  /** The width of the input rows. */
  public int numFeatures() {
    return state.metric().map().inputWidth();
  }

  /** The size of the output. */
  public int numOutputs() {
    return state.metric().map().width();
  }

  /** Whether validation preferred what was learned to one shared scale. */
  public boolean isLearned() {
    return state.metric().learned();
  }

  /** Each input's share of how much a kernel model's predictions vary. They add up to 1. */
  public Vector featureImportances() {
    return InputVectors.toVector(state.metric().importances().compact());
  }

  /**
   * The same by column, the largest first. The names come from a {@link TableEncoder} or from ML
   * attributes; a nameless input is known by its position, as in {@code [3]}, and is listed only if
   * it varied.
   */
  public Map<String, Double> columnImportances() {
    InputLayout layout = state.metric().layout();
    InputRow importances = state.metric().importances();
    Map<String, Double> sums = new LinkedHashMap<>();
    layout.names().forEach(name -> sums.put(name, 0.0));
    for (int k = 0; k < importances.values().length; k++) {
      sums.merge(layout.columnOf(importances.index(k)), importances.values()[k], Double::sum);
    }
    Map<String, Double> sorted = new LinkedHashMap<>();
    sums.entrySet().stream()
        .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
        .forEachOrdered(sum -> sorted.put(sum.getKey(), sum.getValue()));
    return sorted;
  }

  /** One row's output. Needs no SparkSession, and refuses a bad row whatever handleInvalid is. */
  public Vector transform(Vector row) {
    return InputVectors.toVector(
        state
            .metric()
            .map()
            .apply(InputVectors.toRow(InputVectors.require(row, numFeatures(), null))));
  }

  /** For exporting. */
  LinearMap linearMap() {
    return state.metric().map();
  }

  @Override
  public Dataset<Row> transform(Dataset<?> data) {
    StructType schema = transformSchema(data.schema());
    InputColumn input = MetricLearner.input(this);
    Broadcast<JavaSerialized<FittedState>> model = state.broadcast(data);
    Column output =
        input.compute(
            schema,
            model,
            SQLDataTypes.VectorType(),
            (payload, indices, values) ->
                InputVectors.toVector(
                    payload
                        .metric()
                        .map()
                        .apply(
                            new InputRow(payload.metric().map().inputWidth(), indices, values))));
    return Columns.append(input.keptRows(data, model), schema, getOutputCol(), output);
  }

  @Override
  public StructType transformSchema(StructType schema) {
    VectorMetadata.requireInputOrder(this, schema, state.elementNames());
    MetricLearner.input(this).checkType(schema);
    return Columns.append(
        schema, "outputCol", VectorMetadata.mapped(getOutputCol(), state.metric().map()));
  }

  @Override
  public String toString() {
    return Facts.of(
        this,
        state,
        facts -> {
          facts
              .put("numFeatures", numFeatures())
              .put("numOutputs", numOutputs())
              .put("isLearned", isLearned());
          ObjectNode byColumn = facts.putObject("columnImportances");
          columnImportances().entrySet().stream()
              .limit(LISTED)
              .forEach(column -> byColumn.put(column.getKey(), column.getValue()));
          ObjectNode byInput = facts.putObject("featureImportances");
          InputRow importances = state.metric().importances();
          IntStream.range(0, importances.values().length)
              .boxed()
              .sorted(Comparator.comparingDouble(k -> -importances.values()[k]))
              .limit(LISTED)
              .forEach(
                  k ->
                      byInput.put(Integer.toString(importances.index(k)), importances.values()[k]));
        });
  }

  @Override
  public String uid() {
    return uid;
  }

  @Override
  public MetricModel copy(ParamMap extra) {
    return copyValues(new MetricModel(uid, state), extra).setParent(parent());
  }

  @Override
  public MLWriter write() {
    return new StageWriter(this, state);
  }

  public static MLReader<MetricModel> read() {
    return StageReader.ofModel(MetricModel.class, ModelKind.METRIC, MetricModel::new);
  }

  public static MetricModel load(String path) {
    return read().load(path);
  }
}
