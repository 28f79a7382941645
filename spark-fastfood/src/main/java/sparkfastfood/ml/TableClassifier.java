package sparkfastfood.ml;

import java.util.List;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkfastfood.ml.param.CheckedParams;
import sparkfastfood.ml.rows.Columns;
import sparkfastfood.ml.store.StageReader;
import sparkfastfood.ml.store.StageWriter;
import sparkfastfood.table.text.Texts;

/**
 * Predicts a class, of any type, from a table's raw columns. It is {@link TableRegressor}'s model
 * under the logistic loss.
 */
public final class TableClassifier extends Estimator<TableClassificationModel>
    implements TableClassifierParams, TableSetters<TableClassifier>, MLWritable {
  private static final long serialVersionUID = 1L;

  private static final Logger LOG = LoggerFactory.getLogger(TableClassifier.class);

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

  public TableClassifier setTopK(int value) {
    return CheckedParams.set(this, topK(), value);
  }

  public TableClassifier setTopKCol(String value) {
    return CheckedParams.set(this, topKCol(), value);
  }

  public TableClassifier setNumClasses(int value) {
    return CheckedParams.set(this, numClasses(), value);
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
    TableClassificationModel model =
        copyValues(
                new TableClassificationModel(
                    uid, FitWatch.state(this, data, () -> new TableFit(this).run(data))),
                ParamMap.empty())
            .setParent(this);
    // The evaluator reads the default column. The job, which has no use for this, renames it.
    if (!isDefined(numClasses()) && !isSet(probabilityCol()) && model.misleadsEvaluators()) {
      LOG.warn(
          "The classes of {} are not 0, 1, 2, ..., so MulticlassClassificationEvaluator's logLoss would read the wrong probabilities. Set numClasses for it.",
          Texts.quote(getLabelCol()));
    }
    return model;
  }

  @Override
  public StructType transformSchema(StructType schema) {
    new TableFit(this).check(schema);
    return FittedTable.withContributions(
        this,
        TableClassificationModel.outputSchema(
            this,
            schema,
            Columns.field(schema, "labelCol", getLabelCol()).dataType(),
            List.of(),
            List.of()),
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
