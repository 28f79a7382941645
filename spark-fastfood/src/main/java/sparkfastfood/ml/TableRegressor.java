package sparkfastfood.ml;

import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;
import sparkfastfood.ml.param.CheckedParams;
import sparkfastfood.ml.store.StageReader;
import sparkfastfood.ml.store.StageWriter;

/**
 * Predicts a number from a table's raw columns: numbers, dates, categories, lists, text and
 * vectors, typed or as people write them. The mean is g⁻¹(additive part + kernel + local models),
 * and each part is kept only if it helps on rows that are held out as the model will be used: later
 * ones, new groups, or rows at random.
 */
public final class TableRegressor extends Estimator<TableRegressionModel>
    implements TableRegressorParams, TableSetters<TableRegressor>, MLWritable {
  private static final long serialVersionUID = 1L;

  private final String uid;

  public TableRegressor() {
    this(Identifiable.randomUID("tableRegressor"));
  }

  public TableRegressor(String uid) {
    this.uid = uid;
    CheckedParams.setDefaults(this);
  }

  public TableRegressor setFamily(String value) {
    return CheckedParams.set(this, family(), value);
  }

  public TableRegressor setExposureCol(String value) {
    return CheckedParams.set(this, exposureCol(), value);
  }

  public TableRegressor setLowerCol(String value) {
    return CheckedParams.set(this, lowerCol(), value);
  }

  public TableRegressor setUpperCol(String value) {
    return CheckedParams.set(this, upperCol(), value);
  }

  public TableRegressor setCoverage(double value) {
    return CheckedParams.set(this, coverage(), value);
  }

  @Override
  public TableRegressionModel fit(Dataset<?> data) {
    transformSchema(data.schema());
    return copyValues(
            new TableRegressionModel(
                uid, FitWatch.state(this, data, () -> new TableFit(this).run(data))),
            ParamMap.empty())
        .setParent(this);
  }

  @Override
  public StructType transformSchema(StructType schema) {
    new TableFit(this).check(schema);
    return FittedTable.withContributions(
        this, TableRegressionModel.outputSchema(this, schema), new double[0]);
  }

  @Override
  public String uid() {
    return uid;
  }

  @Override
  public TableRegressor copy(ParamMap extra) {
    return defaultCopy(extra);
  }

  @Override
  public MLWriter write() {
    return new StageWriter(this, null);
  }

  public static MLReader<TableRegressor> read() {
    return StageReader.ofEstimator(TableRegressor.class, TableRegressor::new);
  }

  public static TableRegressor load(String path) {
    return read().load(path);
  }
}
