package sparkfastfood.ml;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.DenseVector;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructType;
import sparkfastfood.ml.param.CheckedParams;
import sparkfastfood.ml.rows.Columns;
import sparkfastfood.ml.store.FittedState;
import sparkfastfood.ml.store.StageReader;
import sparkfastfood.model.saved.Export;
import sparkfastfood.model.saved.ModelKind;

/** The model that {@link TableClassifier} fits. Many threads may share one. */
public final class TableClassificationModel extends FittedTable<TableClassificationModel>
    implements TableClassifierParams {
  private static final long serialVersionUID = 1L;

  /** An empty model, only for Spark Connect to find the class by. */
  public TableClassificationModel() {
    this("", FittedState.EMPTY);
  }

  TableClassificationModel(String uid, FittedState state) {
    super(uid, state);
  }

  public TableClassificationModel setProbabilityCol(String value) {
    return CheckedParams.set(this, probabilityCol(), value);
  }

  public TableClassificationModel setRawPredictionCol(String value) {
    return CheckedParams.set(this, rawPredictionCol(), value);
  }

  public TableClassificationModel setThreshold(double value) {
    return CheckedParams.set(this, threshold(), value);
  }

  /** Each class as it was typed. Numbers come in their order. */
  public List<String> classes() {
    return state.table().label().classes();
  }

  /**
   * @param classes 0 while they are unknown
   */
  static StructType outputSchema(
      TableClassifierParams stage, StructType schema, DataType label, int classes) {
    StructType out =
        Columns.append(
            schema, "rawPredictionCol", Columns.vectors(stage.getRawPredictionCol(), classes));
    out =
        Columns.append(out, "probabilityCol", Columns.vectors(stage.getProbabilityCol(), classes));
    return Columns.append(
        out,
        "predictionCol",
        DataTypes.createStructField(
            stage.getPredictionCol(),
            label instanceof NumericType ? DataTypes.DoubleType : label,
            true));
  }

  @Override
  StructType ownSchema(StructType schema) {
    return outputSchema(
        this, schema, DataType.fromJson(state.table().labelType()), classes().size());
  }

  private double givenThreshold() {
    return isDefined(threshold()) ? getThreshold() : Double.NaN;
  }

  @Override
  Dataset<Row> predict(Dataset<Row> data, StructType schema, RowUdfs rows) {
    double threshold = givenThreshold();
    Column probabilities = scratch();
    Dataset<Row> out =
        data.withColumn(
            scratchName(),
            rows.compute(
                SQLDataTypes.VectorType(),
                model -> row -> new DenseVector(model.function().predict(row))));
    out =
        Columns.append(
            out,
            schema,
            getRawPredictionCol(),
            rows.derive(
                probabilities,
                SQLDataTypes.VectorType(),
                (model, chances) ->
                    new DenseVector(
                        IntStream.range(0, chances.length)
                            .mapToDouble(k -> model.function().response().link(chances, k))
                            .toArray())));
    out = Columns.append(out, schema, getProbabilityCol(), probabilities);
    Column name =
        rows.derive(
            probabilities,
            DataTypes.StringType,
            (model, chances) -> model.label().classes().get(model.classify(chances, threshold)));
    return Columns.append(
            out,
            schema,
            getPredictionCol(),
            getPredictionCol().isEmpty()
                ? name
                : name.cast(schema.apply(getPredictionCol()).dataType()))
        .drop(scratchName());
  }

  @Override
  Export.Options exportOptions() {
    return new Export.Options(Double.NaN, givenThreshold());
  }

  @Override
  public TableClassificationModel copy(ParamMap extra) {
    return copyValues(new TableClassificationModel(uid(), state), extra).setParent(parent());
  }

  public static MLReader<TableClassificationModel> read() {
    return StageReader.ofModel(
        TableClassificationModel.class, ModelKind.TABLE, TableClassificationModel::new);
  }

  public static TableClassificationModel load(String path) {
    return read().load(path);
  }
}
