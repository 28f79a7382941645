package sparkfastfood.ml;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import sparkfastfood.ml.param.CheckedParams;
import sparkfastfood.ml.rows.Columns;
import sparkfastfood.ml.rows.TableRows;
import sparkfastfood.ml.store.Facts;
import sparkfastfood.ml.store.FittedState;
import sparkfastfood.ml.store.Folders;
import sparkfastfood.ml.store.StageWriter;
import sparkfastfood.model.TableModel;
import sparkfastfood.model.explain.Shapley;
import sparkfastfood.model.saved.Export;

/**
 * What the models of {@link TableRegressor} and {@link TableClassifier} do alike. They read text as
 * in training; set {@code decimalMark} or {@code dateOrder} for rows that are written another way.
 *
 * @param <M> the model, so that calls chain
 */
public abstract class FittedTable<M extends FittedTable<M>> extends Model<M>
    implements TableModelSetters<M>, MLWritable {
  private static final long serialVersionUID = 1L;

  /** The importances that {@link #toString} lists. */
  private static final int LISTED = 1024;

  private final String uid;
  final FittedState state;

  FittedTable(String uid, FittedState state) {
    this.uid = uid;
    this.state = state;
    CheckedParams.setDefaults(this);
  }

  abstract StructType ownSchema(StructType schema);

  abstract Dataset<Row> predict(Dataset<Row> data, StructType schema, RowUdfs rows);

  abstract Export.Options exportOptions();

  abstract M with(FittedState other);

  abstract TableSetters<?> newEstimator();

  /**
   * A new model with this one's choices, and weights from these rows alone. It takes a fraction of
   * a fit's time. The columns are those of the fit, and so are the Params, but for {@code
   * maxSeconds}. New categories get weights, and the scores and the intervals are made anew.
   *
   * @throws IllegalArgumentException for a class that the model lacks, or a model of an earlier
   *     release
   */
  public M refit(Dataset<?> data) {
    return refit(data, progress -> {});
  }

  /** The same, telling a listener how far it is. */
  public M refit(Dataset<?> data, FitListener listener) {
    TableSetters<?> stage = FitWatch.forRefit(this, newEstimator(), listener);
    TableModel earlier = state.table().respelled(ColumnSpecs.spelling(this));
    return with(FitWatch.state(stage, data, () -> new TableFit(stage).refit(earlier, data)));
  }

  /** What was chosen, how it did on held-out rows, and what the user should know. */
  public TableSummary summary() {
    return new TableSummary(state.table(), state.phaseSeconds());
  }

  /** Each column's share of how much the predictions vary, the largest first. */
  public Map<String, Double> columnImportances() {
    return TableInspector.ranked(
        state.table().function(), state.table().fitSummary().importances());
  }

  /** Gives scores, effects and drift as Java objects. */
  public TableInspector inspector() {
    TableModel model = state.table();
    return new TableInspector(
        model.function(),
        model.linearFunction(),
        model.fitSummary().distributions(),
        model.label(),
        model.fitSummary().shares(),
        CheckedParams.column(this, weightCol()),
        ColumnSpecs.spelling(this),
        getAggregationDepth());
  }

  /** The scores on rows that have the label, beside a linear model's. */
  public Evaluation evaluate(Dataset<?> data) {
    return inspector().evaluate(data);
  }

  /**
   * The mean prediction over a sample of the rows as each of the leading columns varies. See {@link
   * ColumnEffect}.
   */
  public Dataset<Row> effects(Dataset<?> data) {
    List<String> leading =
        columnImportances().keySet().stream().limit(ColumnEffect.MAX_COLUMNS).toList();
    return data.sparkSession()
        .createDataFrame(
            inspector().effects(data, leading).stream().flatMap(ColumnEffect::rows).toList(),
            ColumnEffect.SCHEMA);
  }

  /** How each input, and the predictions, differ from training's. See {@link ColumnDrift}. */
  public Dataset<Row> drift(Dataset<?> data) {
    return data.sparkSession()
        .createDataFrame(
            inspector().drift(data).stream().map(ColumnDrift::row).toList(), ColumnDrift.SCHEMA);
  }

  /** What the fit found and how it validated, as one HTML page. It reads no rows. */
  public String report() {
    return ModelReport.of(this).toHtml();
  }

  /** The report as one HTML page; see {@link ModelReport#of(FittedTable, Dataset)}. */
  public String report(Dataset<?> data) {
    return ModelReport.of(this, data).toHtml();
  }

  /**
   * Writes the one file that {@code sparkfastfood.serve.Predictor} loads, in place of any that is
   * there.
   */
  public void export(String path) throws IOException {
    TableModel model = state.table().respelled(ColumnSpecs.spelling(this));
    Folders.writeFile(path, new Export(model, exportOptions())::writeTo);
  }

  @Override
  public Dataset<Row> transform(Dataset<?> data) {
    StructType schema = transformSchema(data.schema());
    RowUdfs rows =
        new RowUdfs(
            data.schema(),
            state.table().function().columnTypes(),
            state.broadcast(data),
            ColumnSpecs.spelling(this),
            getHandleInvalid().equals("error"));
    Dataset<Row> kept =
        getHandleInvalid().equals("skip")
            ? data.toDF().filter(rows.compute(DataTypes.BooleanType, model -> row -> true))
            : data.toDF();
    return Columns.append(
        predict(kept, schema, rows),
        schema,
        CheckedParams.column(this, contributionsCol()),
        rows.compute(contributionsType(), model -> new Shapley(model)::contributions));
  }

  @Override
  public StructType transformSchema(StructType schema) {
    TableRows.requireInputs(schema, state.table().function().columnTypes());
    return withContributions(
        this,
        ownSchema(schema),
        CheckedParams.column(this, contributionsCol()).isEmpty()
            ? new double[0]
            : summary().baseValues());
  }

  private static DataType contributionsType() {
    return DataTypes.createMapType(DataTypes.StringType, DataTypes.DoubleType, false);
  }

  static StructType withContributions(TableParams stage, StructType schema, double[] baseValues) {
    return Columns.append(
        schema,
        "contributionsCol",
        new StructField(
            CheckedParams.column(stage, stage.contributionsCol()),
            contributionsType(),
            true,
            new MetadataBuilder().putDoubleArray("baseValues", baseValues).build()));
  }

  /** The name of a temporary column, from which several outputs are derived. */
  String scratchName() {
    return uid + "__scratch";
  }

  Column scratch() {
    return functions.col(Columns.quoted(scratchName()));
  }

  @Override
  public String toString() {
    return Facts.of(
        this,
        state,
        facts -> {
          summary().describe(facts.putObject("summary"));
          ObjectNode importances = facts.putObject("columnImportances");
          columnImportances().entrySet().stream()
              .limit(LISTED)
              .forEach(column -> importances.put(column.getKey(), column.getValue()));
        });
  }

  @Override
  public String uid() {
    return uid;
  }

  @Override
  public MLWriter write() {
    return new StageWriter(this, state);
  }
}
