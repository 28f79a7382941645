package sparkfastfood.ml;

import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.regression.Regressor;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.StructType;
import sparkfastfood.ml.param.CheckedParams;
import sparkfastfood.ml.param.UidHandover;
import sparkfastfood.ml.rows.Columns;
import sparkfastfood.ml.store.StageReader;
import sparkfastfood.ml.store.StageWriter;

/**
 * Kernel ridge regression, the mean of a Gaussian process, on random features that are never
 * stored. It minimises Σ wᵢ (yᵢ - β·φ(xᵢ) - b)² / (2 Σ wᵢ) + λ‖β‖²/2, caching only the raw rows and
 * recomputing φ on each pass. Unset, σ and λ are chosen by validation on a sample.
 */
public final class FastfoodRegressor
    extends Regressor<Vector, FastfoodRegressor, FastfoodRegressionModel>
    implements RegressorParams, LearnerSetters<FastfoodRegressor>, MLWritable {
  private static final long serialVersionUID = 1L;

  private final String uid;

  public FastfoodRegressor() {
    this(Identifiable.randomUID("fastfoodRegressor"));
  }

  public FastfoodRegressor(String uid) {
    this(new UidHandover(uid));
  }

  private FastfoodRegressor(UidHandover handover) {
    this.uid = handover.finish();
    CheckedParams.setDefaults(this);
  }

  static String varianceName(RegressorParams stage) {
    return CheckedParams.column(stage, stage.varianceCol());
  }

  static StructType outputSchema(RegressorParams stage, StructType schema) {
    StructType predicted =
        Columns.append(
            schema, "predictionCol", Columns.numbers(stage.getPredictionCol(), Metadata.empty()));
    return Columns.append(
        predicted, "varianceCol", Columns.numbers(varianceName(stage), Metadata.empty()));
  }

  public FastfoodRegressor setVarianceCol(String value) {
    return CheckedParams.set(this, varianceCol(), value);
  }

  public FastfoodRegressor setVarianceComponents(int value) {
    return CheckedParams.set(this, varianceComponents(), value);
  }

  @Override
  public FastfoodRegressionModel train(Dataset<?> data) {
    return new FastfoodRegressionModel(
        uid,
        FitWatch.state(
            this,
            data,
            () ->
                Learners.fit(
                    this,
                    data,
                    false,
                    varianceName(this).isEmpty() ? 0 : getVarianceComponents(),
                    summary -> summary.regression(getFitIntercept()))));
  }

  @Override
  public StructType transformSchema(StructType schema) {
    Learners.checkTraining(this, schema);
    return outputSchema(this, schema);
  }

  @Override
  public String uid() {
    return UidHandover.uid(uid);
  }

  @Override
  public FastfoodRegressor copy(ParamMap extra) {
    return defaultCopy(extra);
  }

  @Override
  public MLWriter write() {
    return new StageWriter(this, null);
  }

  public static MLReader<FastfoodRegressor> read() {
    return StageReader.ofEstimator(FastfoodRegressor.class, FastfoodRegressor::new);
  }

  public static FastfoodRegressor load(String path) {
    return read().load(path);
  }
}
