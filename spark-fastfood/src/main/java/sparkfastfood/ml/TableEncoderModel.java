package sparkfastfood.ml;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import sparkfastfood.kernel.KernelType;
import sparkfastfood.ml.param.CheckedParams;
import sparkfastfood.ml.rows.Columns;
import sparkfastfood.ml.rows.InputVectors;
import sparkfastfood.ml.rows.ParsingUdf;
import sparkfastfood.ml.rows.TableRows;
import sparkfastfood.ml.rows.VectorMetadata;
import sparkfastfood.ml.store.Facts;
import sparkfastfood.ml.store.FittedState;
import sparkfastfood.ml.store.StageReader;
import sparkfastfood.ml.store.StageWriter;
import sparkfastfood.model.saved.ModelKind;
import sparkfastfood.projection.ProjectionType;
import sparkfastfood.table.FeatureEncoder;
import sparkfastfood.table.TableCoder;
import sparkfastfood.table.text.Spelling;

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
    this("", FittedState.EMPTY);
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
    return featureEncoder();
  }

  FeatureEncoder featureEncoder() {
    return state.encoder().with(getScaling().equals("range"), ColumnSpecs.spelling(this));
  }

  /** The size of the output. */
  public int numOutputs() {
    return featureEncoder().width();
  }

  /** What each column was taken for: number, date, category, vector, or unused. */
  public Map<String, String> columnKinds() {
    return byColumn(ColumnReading::kind);
  }

  /** How each column was read, in words, or why it was left out. */
  public Map<String, String> columnDescriptions() {
    return byColumn(ColumnReading::description);
  }

  /** Both of those, and how much the user should hear of each column. */
  public List<ColumnReading> columnReadings() {
    FeatureEncoder encoder = featureEncoder();
    return ColumnReading.of(encoder, encoder.columnTypes());
  }

  /** What the user should check of how the columns were read. */
  public List<TableNote> notes() {
    FeatureEncoder encoder = featureEncoder();
    return ColumnSpecs.notes(encoder, encoder.columnTypes()).stream().map(TableNote::of).toList();
  }

  private Map<String, String> byColumn(Function<ColumnReading, String> text) {
    Map<String, String> texts = new LinkedHashMap<>();
    columnReadings().forEach(column -> texts.put(column.name(), text.apply(column)));
    return texts;
  }

  /**
   * The projection that suits the output: hashed if that is wide and sparse and the kernel takes
   * it, and otherwise fastfood.
   */
  public String projectionFor(String kernel) {
    return (featureEncoder().isWideAndSparse()
                && KernelType.named(kernel).projections().contains(ProjectionType.HASHED)
            ? ProjectionType.HASHED
            : ProjectionType.FASTFOOD)
        .toString();
  }

  @Override
  public Dataset<Row> transform(Dataset<?> data) {
    StructType schema = transformSchema(data.schema());
    boolean byRange = getScaling().equals("range");
    Spelling spelling = ColumnSpecs.spelling(this);
    Column values =
        ParsingUdf.of(
            data.schema(),
            featureEncoder().columnTypes(),
            state.broadcast(data),
            getHandleInvalid().equals("error"),
            SQLDataTypes.VectorType(),
            shared -> {
              FeatureEncoder encoder = shared.encoder().with(byRange, spelling);
              return new ParsingUdf.RowOutput(
                  encoder.columnTypes(),
                  row -> InputVectors.toVector(encoder.encode(row).compact()));
            });
    return Columns.append(
        getHandleInvalid().equals("skip") ? data.toDF().filter(values.isNotNull()) : data.toDF(),
        schema,
        getOutputCol(),
        values);
  }

  @Override
  public StructType transformSchema(StructType schema) {
    FeatureEncoder encoder = featureEncoder();
    TableRows.requireInputs(schema, encoder.columnTypes());
    return Columns.append(schema, "outputCol", VectorMetadata.encoded(getOutputCol(), encoder));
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
    return new StageWriter(this, state);
  }

  public static MLReader<TableEncoderModel> read() {
    return StageReader.ofModel(TableEncoderModel.class, ModelKind.ENCODER, TableEncoderModel::new);
  }

  public static TableEncoderModel load(String path) {
    return read().load(path);
  }
}
