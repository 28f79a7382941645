package sparkfastfood.ml;

import java.util.Arrays;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.ml.classification.ProbabilisticClassificationModel;
import org.apache.spark.ml.linalg.DenseVector;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import sparkfastfood.ml.param.CheckedParams;
import sparkfastfood.ml.param.UidHandover;
import sparkfastfood.ml.rows.Columns;
import sparkfastfood.ml.rows.InputColumn;
import sparkfastfood.ml.rows.InputVectors;
import sparkfastfood.ml.rows.VectorMetadata;
import sparkfastfood.ml.store.FittedState;
import sparkfastfood.ml.store.JavaSerialized;
import sparkfastfood.ml.store.StageReader;
import sparkfastfood.model.KernelMachine;
import sparkfastfood.model.saved.ModelKind;

/** The model that {@link FastfoodClassifier} fits. Many threads may share one. */
public final class FastfoodClassificationModel
    extends ProbabilisticClassificationModel<Vector, FastfoodClassificationModel>
    implements ClassifierParams, FittedLearner {

  private static final long serialVersionUID = 1L;

  private final String uid;
  private final FittedState state;

  /** An empty model, only for Spark Connect to find the class by. */
  public FastfoodClassificationModel() {
    this("", FittedState.EMPTY);
  }

  FastfoodClassificationModel(String uid, FittedState state) {
    this(new UidHandover(uid), state);
  }

  private FastfoodClassificationModel(UidHandover handover, FittedState state) {
    this.uid = handover.finish();
    this.state = state;
    CheckedParams.setDefaults(this);
  }

  public FastfoodClassificationModel setHandleInvalid(String value) {
    return CheckedParams.set(this, handleInvalid(), value);
  }

  public FastfoodClassificationModel setTopK(int value) {
    return CheckedParams.set(this, topK(), value);
  }

  public FastfoodClassificationModel setTopKCol(String value) {
    return CheckedParams.set(this, topKCol(), value);
  }

  @Override
  public int numClasses() {
    return state.machine().numClasses();
  }

  /** One row's score for each class, with no Spark job. */
  @Override
  public Vector predictRaw(Vector features) {
    InputVectors.require(features, state.map());
    return new DenseVector(
        state.machine().classScores(InputVectors.indices(features), InputVectors.values(features)));
  }

  @Override
  public Vector raw2probabilityInPlace(Vector scores) {
    return probabilities(state.machine(), scores.toArray());
  }

  /** Internal to MLlib. Its two parents' signatures clash in Java unless it is declared raw. */
  @Override
  @SuppressWarnings({"rawtypes", "unchecked"})
  public scala.Tuple3 findSummaryModel() {
    return super.findSummaryModel();
  }

  private static Vector probabilities(KernelMachine machine, double[] scores) {
    machine.toProbabilities(scores);
    return new DenseVector(scores);
  }

  /** MLlib's rule: the top score, or with thresholds the largest probability over its threshold. */
  private static double decide(
      KernelMachine machine, Vector scores, double @Nullable [] thresholds) {
    if (thresholds == null) {
      return scores.argmax();
    }
    double[] ratios = probabilities(machine, scores.toArray().clone()).toArray();
    Arrays.setAll(ratios, k -> ratios[k] == 0 ? 0 : ratios[k] / thresholds[k]);
    return new DenseVector(ratios).argmax();
  }

  // MLlib's own transform would put the whole model in every task.
  @Override
  public Dataset<Row> transform(Dataset<?> data) {
    StructType schema = transformSchema(data.schema());
    InputColumn input = KernelSettings.input(this);
    Broadcast<JavaSerialized<FittedState>> model = state.broadcast(data);

    double[] thresholds = isDefined(thresholds()) ? getThresholds() : null;
    UDF1<@Nullable Vector, @Nullable Vector> toProbabilities =
        scores ->
            scores == null
                ? null
                : probabilities(model.value().value().machine(), scores.toArray().clone());
    UDF1<@Nullable Vector, @Nullable Double> toClass =
        scores ->
            scores == null ? null : decide(model.value().value().machine(), scores, thresholds);

    int listed = getTopK();
    UDF1<@Nullable Vector, Row @Nullable []> toTopClasses =
        scores ->
            scores == null
                ? null
                : TopClasses.of(
                    probabilities(model.value().value().machine(), scores.toArray().clone())
                        .toArray(),
                    listed,
                    k -> (double) k);
    String scoresName = uid + "__scores";
    Column scores = functions.col(Columns.quoted(scoresName));
    Dataset<Row> out =
        input
            .keptRows(data, model)
            .withColumn(
                scoresName,
                input.compute(
                    schema,
                    model,
                    SQLDataTypes.VectorType(),
                    (payload, indices, values) ->
                        new DenseVector(payload.machine().classScores(indices, values))));
    out = Columns.append(out, schema, getRawPredictionCol(), scores);
    out =
        Columns.append(
            out,
            schema,
            getProbabilityCol(),
            functions.udf(toProbabilities, SQLDataTypes.VectorType()).apply(scores));
    out =
        Columns.append(
            out,
            schema,
            getPredictionCol(),
            functions.udf(toClass, DataTypes.DoubleType).apply(scores));
    out =
        Columns.append(
            out,
            schema,
            CheckedParams.column(this, topKCol()),
            functions.udf(toTopClasses, TopClasses.type(DataTypes.DoubleType)).apply(scores));
    return out.drop(scoresName);
  }

  @Override
  public StructType transformSchema(StructType schema) {
    VectorMetadata.requireInputOrder(this, schema, state.elementNames());
    KernelSettings.input(this).checkType(schema);
    FastfoodClassifier.checkThresholds(this, numClasses());
    return FastfoodClassifier.outputSchema(this, schema, numClasses());
  }

  /**
   * A new model with this one's choices, and weights from these rows alone. It takes a fraction of
   * a fit's time. The columns are those of the fit, and so are the Params, but for {@code
   * maxSeconds}.
   *
   * @throws IllegalArgumentException for a class that the model lacks
   */
  public FastfoodClassificationModel refit(Dataset<?> data) {
    return refit(data, progress -> {});
  }

  /** The same, telling a listener how far it is. */
  public FastfoodClassificationModel refit(Dataset<?> data, FitListener listener) {
    FittedState refitted = Learners.refit(this, new FastfoodClassifier(uid), data, listener);
    return copyValues(new FastfoodClassificationModel(uid, refitted), ParamMap.empty())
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
  public FastfoodClassificationModel copy(ParamMap extra) {
    return copyValues(new FastfoodClassificationModel(uid, state), extra).setParent(parent());
  }

  public static MLReader<FastfoodClassificationModel> read() {
    return StageReader.ofModel(
        FastfoodClassificationModel.class, ModelKind.MACHINE, FastfoodClassificationModel::new);
  }

  public static FastfoodClassificationModel load(String path) {
    return read().load(path);
  }
}
