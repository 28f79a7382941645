package sparkfastfood.ml;

import java.util.List;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.StructType;
import sparkfastfood.ml.param.CheckedParams;
import sparkfastfood.ml.rows.Columns;
import sparkfastfood.ml.store.FittedState;
import sparkfastfood.ml.store.StageReader;
import sparkfastfood.model.TableFunction;
import sparkfastfood.model.saved.Export;
import sparkfastfood.model.saved.ModelKind;

/** The model that {@link TableRegressor} fits. Many threads may share one. */
public final class TableRegressionModel extends FittedTable<TableRegressionModel>
    implements TableRegressorParams {
  private static final long serialVersionUID = 1L;

  /** An empty model, only for Spark Connect to find the class by. */
  public TableRegressionModel() {
    this("", FittedState.EMPTY);
  }

  TableRegressionModel(String uid, FittedState state) {
    super(uid, state);
  }

  public TableRegressionModel setLowerCol(String value) {
    return CheckedParams.set(this, lowerCol(), value);
  }

  public TableRegressionModel setUpperCol(String value) {
    return CheckedParams.set(this, upperCol(), value);
  }

  public TableRegressionModel setCoverage(double value) {
    return CheckedParams.set(this, coverage(), value);
  }

  static StructType outputSchema(TableRegressorParams stage, StructType schema) {
    StructType out = schema;
    for (Param<String> param : List.of(stage.predictionCol(), stage.lowerCol(), stage.upperCol())) {
      out =
          Columns.append(
              out,
              param.name(),
              Columns.numbers(CheckedParams.column(stage, param), Metadata.empty()));
    }
    return out;
  }

  @Override
  StructType ownSchema(StructType schema) {
    return outputSchema(this, schema);
  }

  @Override
  Dataset<Row> predict(Dataset<Row> data, StructType schema, RowUdfs rows) {
    String lower = CheckedParams.column(this, lowerCol());
    String upper = CheckedParams.column(this, upperCol());
    if (lower.isEmpty() && upper.isEmpty()) {
      return Columns.append(
          data,
          schema,
          getPredictionCol(),
          rows.compute(DataTypes.DoubleType, model -> row -> model.function().predict(row)[0]));
    }
    double coverage = getCoverage();
    Column all = scratch();
    Dataset<Row> out =
        data.withColumn(
            scratchName(),
            rows.compute(
                DataTypes.createArrayType(DataTypes.DoubleType),
                model ->
                    row -> {
                      TableFunction.Estimate found = model.function().estimate(row, coverage);
                      return new double[] {found.prediction(), found.lower(), found.upper()};
                    }));
    List<String> names = List.of(getPredictionCol(), lower, upper);
    for (int i = 0; i < names.size(); i++) {
      out = Columns.append(out, schema, names.get(i), all.getItem(i));
    }
    return out.drop(scratchName());
  }

  @Override
  TableRegressionModel with(FittedState other) {
    return copyValues(new TableRegressionModel(uid(), other), ParamMap.empty()).setParent(parent());
  }

  @Override
  TableRegressor newEstimator() {
    return new TableRegressor(uid());
  }

  @Override
  Export.Options exportOptions() {
    return new Export.Options(getCoverage(), Double.NaN);
  }

  @Override
  public TableRegressionModel copy(ParamMap extra) {
    return copyValues(new TableRegressionModel(uid(), state), extra).setParent(parent());
  }

  public static MLReader<TableRegressionModel> read() {
    return StageReader.ofModel(
        TableRegressionModel.class, ModelKind.TABLE, TableRegressionModel::new);
  }

  public static TableRegressionModel load(String path) {
    return read().load(path);
  }
}
