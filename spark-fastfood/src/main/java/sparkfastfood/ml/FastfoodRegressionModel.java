package sparkfastfood.ml;

import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.regression.RegressionModel;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import sparkfastfood.ml.param.CheckedParams;
import sparkfastfood.ml.param.UidHandover;
import sparkfastfood.ml.rows.Columns;
import sparkfastfood.ml.rows.InputColumn;
import sparkfastfood.ml.rows.InputVectors;
import sparkfastfood.ml.rows.VectorMetadata;
import sparkfastfood.ml.store.FittedState;
import sparkfastfood.ml.store.JavaSerialized;
import sparkfastfood.ml.store.StageReader;
import sparkfastfood.model.saved.ModelKind;

/** The model that {@link FastfoodRegressor} fits. Many threads may share one. */
public final class FastfoodRegressionModel extends RegressionModel<Vector, FastfoodRegressionModel>
    implements RegressorParams, FittedLearner {
  private static final long serialVersionUID = 1L;

  private final String uid;
  private final FittedState state;

  /** An empty model, only for Spark Connect to find the class by. */
  public FastfoodRegressionModel() {
    this("", FittedState.EMPTY);
  }

  FastfoodRegressionModel(String uid, FittedState state) {
    this(new UidHandover(uid), state);
  }

  private FastfoodRegressionModel(UidHandover handover, FittedState state) {
    this.uid = handover.finish();
    this.state = state;
    CheckedParams.setDefaults(this);
  }

  public FastfoodRegressionModel setHandleInvalid(String value) {
    return CheckedParams.set(this, handleInvalid(), value);
  }

  /** Renames the variance, or turns it off with an empty name. */
  public FastfoodRegressionModel setVarianceCol(String value) {
    return CheckedParams.set(this, varianceCol(), value);
  }

  /** One row's prediction, with no Spark job. */
  @Override
  public double predict(Vector features) {
    InputVectors.require(features, state.map());
    return state.machine().predict(InputVectors.indices(features), InputVectors.values(features));
  }

  /** The variance of a new label at one row, for a model fitted with {@code varianceCol} set. */
  public double predictVariance(Vector features) {
    requireVariance();
    InputVectors.require(features, state.map());
    return state.machine().variance(InputVectors.indices(features), InputVectors.values(features));
  }

  private void requireVariance() {
    if (state.machine().variance() == null) {
      throw new IllegalArgumentException(
          "This model was fitted without varianceCol, so it holds no variance. Set varianceCol on the FastfoodRegressor and fit again.");
    }
  }

  // MLlib's own transform would put the whole model in every task.
  @Override
  public Dataset<Row> transform(Dataset<?> data) {
    StructType schema = transformSchema(data.schema());
    InputColumn input = KernelSettings.input(this);
    Broadcast<JavaSerialized<FittedState>> model = state.broadcast(data);
    Column prediction =
        input.compute(
            schema,
            model,
            DataTypes.DoubleType,
            (payload, indices, values) -> payload.machine().predict(indices, values));
    Column variance =
        input.compute(
            schema,
            model,
            DataTypes.DoubleType,
            (payload, indices, values) -> payload.machine().variance(indices, values));
    Dataset<Row> predicted =
        Columns.append(input.keptRows(data, model), schema, getPredictionCol(), prediction);
    return Columns.append(predicted, schema, FastfoodRegressor.varianceName(this), variance);
  }

  @Override
  public StructType transformSchema(StructType schema) {
    VectorMetadata.requireInputOrder(this, schema, state.elementNames());
    KernelSettings.input(this).checkType(schema);
    if (!FastfoodRegressor.varianceName(this).isEmpty()) {
      requireVariance();
    }
    return FastfoodRegressor.outputSchema(this, schema);
  }

  /**
   * A new model with this one's choices, and weights from these rows alone. It takes a fraction of
   * a fit's time. The columns are those of the fit, and so are the Params, but for {@code
   * maxSeconds}. Any variance is made anew.
   */
  public FastfoodRegressionModel refit(Dataset<?> data) {
    return refit(data, progress -> {});
  }

  /** The same, telling a listener how far it is. */
  public FastfoodRegressionModel refit(Dataset<?> data, FitListener listener) {
    FittedState refitted = Learners.refit(this, new FastfoodRegressor(uid), data, listener);
    return copyValues(new FastfoodRegressionModel(uid, refitted), ParamMap.empty())
        .setParent(parent());
  }

  @Override
  public int numFeatures() {
    return state.map().settings().inputWidth();
  }

  @Override
  public FittedState state() {
    return state;
  }

  @Override
  public String toString() {
    return Learners.describe(this);
  }

  @Override
  public String uid() {
    return UidHandover.uid(uid);
  }

  @Override
  public FastfoodRegressionModel copy(ParamMap extra) {
    return copyValues(new FastfoodRegressionModel(uid, state), extra).setParent(parent());
  }

  public static MLReader<FastfoodRegressionModel> read() {
    return StageReader.ofModel(
        FastfoodRegressionModel.class, ModelKind.MACHINE, FastfoodRegressionModel::new);
  }

  public static FastfoodRegressionModel load(String path) {
    return read().load(path);
  }
}
