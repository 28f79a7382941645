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
import sparkfastfood.ml.rows.Columns;
import sparkfastfood.ml.store.StageReader;
import sparkfastfood.ml.store.StageWriter;

/**
 * Predicts a class, of any type, from a table's raw columns. It is {@link TableRegressor}'s model
 * under the logistic loss.
 */
public final class TableClassifier extends Estimator<TableClassificationModel>
    implements TableClassifierParams, TableSetters<TableClassifier>, MLWritable {
  private static final long serialVersionUID = 1L;

  private final String uid;

  public TableClassifier() {
    this(Identifiable.randomUID("tableClassifier"));
  }

  public TableClassifier(String uid) {
    this.uid = uid;
    CheckedParams.setDefaults(this);
  }

  public TableClassifier setProbabilityCol(String value) {
    return CheckedParams.set(this, probabilityCol(), value);
  }

  public TableClassifier setRawPredictionCol(String value) {
    return CheckedParams.set(this, rawPredictionCol(), value);
  }

  public TableClassifier setThreshold(double value) {
    return CheckedParams.set(this, threshold(), value);
  }

  public TableClassifier setExactLabels(boolean value) {
    return CheckedParams.set(this, exactLabels(), value);
  }

  @Override
  public TableClassificationModel fit(Dataset<?> data) {
    transformSchema(data.schema());
    return copyValues(
            new TableClassificationModel(
                uid, FitWatch.state(this, data, () -> new TableFit(this).run(data))),
            ParamMap.empty())
        .setParent(this);
  }

  @Override
  public StructType transformSchema(StructType schema) {
    new TableFit(this).check(schema);
    return FittedTable.withContributions(
        this,
        TableClassificationModel.outputSchema(
            this, schema, Columns.field(schema, "labelCol", getLabelCol()).dataType(), 0),
        new double[0]);
  }

  @Override
  public String uid() {
    return uid;
  }

  @Override
  public TableClassifier copy(ParamMap extra) {
    return defaultCopy(extra);
  }

  @Override
  public MLWriter write() {
    return new StageWriter(this, null);
  }

  public static MLReader<TableClassifier> read() {
    return StageReader.ofEstimator(TableClassifier.class, TableClassifier::new);
  }

  public static TableClassifier load(String path) {
    return read().load(path);
  }
}
