package sparkfastfood.ml;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import sparkfastfood.ml.param.CheckedParams;
import sparkfastfood.ml.rows.Columns;
import sparkfastfood.ml.rows.TableRows;
import sparkfastfood.ml.rows.VectorMetadata;
import sparkfastfood.ml.store.Facts;
import sparkfastfood.ml.store.FittedState;
import sparkfastfood.ml.store.StageReader;
import sparkfastfood.ml.store.StageWriter;
import sparkfastfood.numeric.NamedArrays;
import sparkfastfood.table.Reading;
import sparkfastfood.table.TableCoder;

/**
 * The encoding that {@link TableEncoder} learned. It reads text as it did in training; set {@code
 * decimalMark} or {@code dateOrder} on it for rows that are written another way.
 */
public final class TableEncoderModel extends Model<TableEncoderModel>
    implements TableEncoderParams, MLWritable {
  private static final long serialVersionUID = 1L;

  private final String uid;
  private final FittedState state;

  /** An empty model, only for Spark Connect to find the class by. */
  public TableEncoderModel() {
    this("", new FittedState(new NamedArrays()));
  }

  TableEncoderModel(String uid, FittedState state) {
    this.uid = uid;
    this.state = state;
    CheckedParams.setDefaults(this);
  }

  public TableEncoderModel setOutputCol(String value) {
    return CheckedParams.set(this, outputCol(), value);
  }

  public TableEncoderModel setScaling(String value) {
    return CheckedParams.set(this, scaling(), value);
  }

  public TableEncoderModel setMissingValues(String... value) {
    return CheckedParams.set(this, missingValues(), value.clone());
  }

  public TableEncoderModel setNotMissingValues(String... value) {
    return CheckedParams.set(this, notMissingValues(), value.clone());
  }

  public TableEncoderModel setDecimalMark(String value) {
    return CheckedParams.set(this, decimalMark(), value);
  }

  public TableEncoderModel setDateOrder(String value) {
    return CheckedParams.set(this, dateOrder(), value);
  }

  public TableEncoderModel setHandleInvalid(String value) {
    return CheckedParams.set(this, handleInvalid(), value);
  }

  /** The working form of the model. Not for users. */
  public TableCoder coder() {
    return new TableCoder(
        state.arrays(), getScaling().equals("range"), TableEncoder.spelling(this));
  }

  /** The size of the output. */
  public int numOutputs() {
    return coder().width();
  }

  /** What each column was taken for: number, date, category, vector, or unused. */
  public Map<String, String> columnKinds() {
    return byColumn(
        column ->
            (column.coder() == null ? Reading.Kind.UNUSED : column.reading().kind()).toString());
  }

  /** How each column was read, in words, or why it was left out. */
  public Map<String, String> columnDescriptions() {
    return byColumn(TableCoder.Column::description);
  }

  private Map<String, String> byColumn(Function<TableCoder.Column, String> text) {
    Map<String, String> texts = new LinkedHashMap<>();
    coder().columns().forEach(column -> texts.put(column.name(), text.apply(column)));
    return texts;
  }

  @Override
  public Dataset<Row> transform(Dataset<?> data) {
    StructType schema = transformSchema(data.schema());
    Column values =
        new TableRows.Encoder(
                state.broadcast(data), getScaling().equals("range"), TableEncoder.spelling(this))
            .encode(
                data.schema(),
                coder().inputs().stream().map(TableCoder.Column::name).toList(),
                getHandleInvalid().equals("error"));
    return Columns.append(
        getHandleInvalid().equals("skip") ? data.toDF().filter(values.isNotNull()) : data.toDF(),
        schema,
        getOutputCol(),
        values);
  }

  @Override
  public StructType transformSchema(StructType schema) {
    TableCoder coder = coder();
    for (TableCoder.Column column : coder.inputs()) {
      if (!Columns.exists(schema, column.name())) {
        throw new IllegalArgumentException(
            "Column '%s' does not exist, and the model was fitted on it. Add it; the columns are %s."
                .formatted(column.name(), List.of(schema.fieldNames())));
      }
      DataType type = Columns.field(schema, "inputCols", column.name()).dataType();
      if (TableRows.isNested(type)
          || TableRows.holdsVectors(type) != (column.reading().kind() == Reading.Kind.VECTOR)) {
        throw new IllegalArgumentException(
            "Column '%s' has type %s, but was fitted as a %s. Give it the same kind of values."
                .formatted(column.name(), type.simpleString(), column.reading().kind()));
      }
    }
    return Columns.append(schema, "outputCol", VectorMetadata.encoded(getOutputCol(), coder));
  }

  @Override
  public String toString() {
    return Facts.of(
        this,
        state,
        facts -> {
          facts.put("numOutputs", numOutputs());
          columnKinds().forEach(facts.putObject("columnKinds")::put);
          columnDescriptions().forEach(facts.putObject("columnDescriptions")::put);
        });
  }

  @Override
  public String uid() {
    return uid;
  }

  @Override
  public TableEncoderModel copy(ParamMap extra) {
    return copyValues(new TableEncoderModel(uid, state), extra).setParent(parent());
  }

  @Override
  public MLWriter write() {
    return new StageWriter(this, state.arrays());
  }

  public static MLReader<TableEncoderModel> read() {
    return StageReader.ofModel(TableEncoderModel.class, TableEncoderModel::new);
  }

  public static TableEncoderModel load(String path) {
    return read().load(path);
  }
}
