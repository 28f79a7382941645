package sparkfastfood.ml;

import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.linalg.DenseVector;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.kernel.KernelError;
import sparkfastfood.ml.param.CheckedParams;
import sparkfastfood.ml.rows.Columns;
import sparkfastfood.ml.rows.InputColumn;
import sparkfastfood.ml.rows.InputVectors;
import sparkfastfood.ml.rows.VectorMetadata;
import sparkfastfood.ml.store.Facts;
import sparkfastfood.ml.store.FittedState;
import sparkfastfood.ml.store.JavaSerialized;
import sparkfastfood.ml.store.StageReader;
import sparkfastfood.ml.store.StageWriter;
import sparkfastfood.model.saved.ModelKind;

/** The feature map that {@link Fastfood} drew. Many threads may share one. */
public final class FastfoodModel extends Model<FastfoodModel>
    implements FastfoodParams, KernelModel, MLWritable {
  private static final long serialVersionUID = 1L;

  private final String uid;
  private final FittedState state;

  /** Whether the fit saw no rows, so that transform must give its warnings. It is not saved. */
  boolean checksScales;

  /** An empty model, only for Spark Connect to find the class by. */
  public FastfoodModel() {
    this("", FittedState.EMPTY);
  }

  FastfoodModel(String uid, FittedState state) {
    this.uid = uid;
    this.state = state;
    CheckedParams.setDefaults(this);
  }

  public FastfoodModel setInputCol(String value) {
    return CheckedParams.set(this, inputCol(), value);
  }

  public FastfoodModel setOutputCol(String value) {
    return CheckedParams.set(this, outputCol(), value);
  }

  public FastfoodModel setHandleInvalid(String value) {
    return CheckedParams.set(this, handleInvalid(), value);
  }

  FeatureMap<?> featureMap() {
    return state.map();
  }

  /** One row's features. Needs no SparkSession, and refuses a bad row whatever handleInvalid is. */
  public Vector transform(Vector row) {
    FeatureMap<?> map = state.map();
    InputVectors.require(row, map);
    return new DenseVector(map.transform(InputVectors.indices(row), InputVectors.values(row)));
  }

  @Override
  public Dataset<Row> transform(Dataset<?> data) {
    StructType schema = transformSchema(data.schema());
    InputColumn input = KernelSettings.input(this);
    Broadcast<JavaSerialized<FittedState>> model = state.broadcast(data);
    ScaleWatch watch =
        checksScales ? new ScaleWatch(ScaleWatch.hasLearnedScales(schema, getInputCol())) : null;
    if (watch != null) {
      data.sparkSession().sparkContext().register(watch);
    }
    Column features =
        input.compute(
            schema,
            model,
            SQLDataTypes.VectorType(),
            (payload, indices, values) -> {
              if (watch != null) {
                watch.see(payload.map().settings(), indices, values);
              }
              return new DenseVector(payload.map().transform(indices, values));
            });
    return Columns.append(input.keptRows(data, model), schema, getOutputCol(), features);
  }

  @Override
  public StructType transformSchema(StructType schema) {
    VectorMetadata.requireInputOrder(this, schema, state.elementNames());
    return Fastfood.outputSchema(this, schema, state.map().width());
  }

  @Override
  public int numFeatures() {
    return state.map().settings().inputWidth();
  }

  @Override
  public double fittedSigma() {
    return state.map().settings().sigma();
  }

  @Override
  public double kernelValue(Vector x, Vector y) {
    return InputVectors.kernelValue(state.map(), x, y);
  }

  @Override
  public KernelError kernelError(Dataset<?> data) {
    return KernelSettings.input(this).kernelError(state.map(), data);
  }

  @Override
  public String toString() {
    return Facts.of(this, state, facts -> facts.put("sigma", fittedSigma()));
  }

  @Override
  public String uid() {
    return uid;
  }

  @Override
  public FastfoodModel copy(ParamMap extra) {
    FastfoodModel copy = new FastfoodModel(uid, state);
    copy.checksScales = checksScales;
    return copyValues(copy, extra).setParent(parent());
  }

  @Override
  public MLWriter write() {
    return new StageWriter(this, state);
  }

  public static MLReader<FastfoodModel> read() {
    return StageReader.ofModel(FastfoodModel.class, ModelKind.MAP, FastfoodModel::new);
  }

  public static FastfoodModel load(String path) {
    return read().load(path);
  }
}
