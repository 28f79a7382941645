package sparkfastfood.ml;

import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkfastfood.kernel.ApproximationCheck;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.learn.ScaleWarnings;
import sparkfastfood.ml.param.CheckedParams;
import sparkfastfood.ml.rows.Columns;
import sparkfastfood.ml.rows.InputColumn;
import sparkfastfood.ml.rows.VectorMetadata;
import sparkfastfood.ml.store.FittedState;
import sparkfastfood.ml.store.SimdNotice;
import sparkfastfood.ml.store.StageReader;
import sparkfastfood.ml.store.StageWriter;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.SampleStatistics;
import sparkfastfood.table.InvalidRowException;

/**
 * Draws a random feature map φ whose dot products estimate a kernel, E[φ(x)·φ(y)] = k(x, y), so
 * that a linear model on its output is a kernel machine. For the default RBF kernel, φ(x) is
 * cos(Vx) and sin(Vx) over √n, with V made of blocks S H G Π H B: O(n) numbers, applied in O(n log
 * d) time.
 *
 * <p>Scale the inputs first, as for any kernel method, or let {@link FastfoodPipeline} do that and
 * tune σ. {@code fit} learns the input width and, unless it is given, σ. The log warns if the
 * columns' scales differ widely, or if σ is far from the distances between rows.
 */
public final class Fastfood extends Estimator<FastfoodModel>
    implements FastfoodParams, KernelSetters<Fastfood>, MLWritable {
  private static final long serialVersionUID = 1L;
  private static final Logger LOG = LoggerFactory.getLogger(Fastfood.class);

  private final String uid;

  public Fastfood() {
    this(Identifiable.randomUID("fastfood"));
  }

  public Fastfood(String uid) {
    this.uid = uid;
    CheckedParams.setDefaults(this);
  }

  static StructType outputSchema(FastfoodParams stage, StructType schema, int width) {
    KernelSettings.input(stage).checkType(schema);

    return Columns.append(schema, "outputCol", Columns.vectors(stage.getOutputCol(), width));
  }

  public Fastfood setInputCol(String value) {
    return CheckedParams.set(this, inputCol(), value);
  }

  public Fastfood setOutputCol(String value) {
    return CheckedParams.set(this, outputCol(), value);
  }

  public Fastfood setExactLowTerms(boolean value) {
    return CheckedParams.set(this, exactLowTerms(), value);
  }

  @Override
  public FastfoodModel fit(Dataset<?> data) {
    return FitWatch.run(this, data, () -> train(data));
  }

  private FastfoodModel train(Dataset<?> data) {
    transformSchema(data.schema());
    FeatureMap<?> map = InvalidRowException.unwrapping(() -> draw(data));
    FastfoodModel model =
        new FastfoodModel(
            uid,
            new FittedState(map).withElementNames(VectorMetadata.inputNames(this, data.schema())));
    model.checksScales = !KernelSettings.of(this, model.numFeatures()).needsSample();
    return copyValues(model, ParamMap.empty()).setParent(this);
  }

  private FeatureMap<?> draw(Dataset<?> data) {
    SimdNotice.give();
    InputColumn input = KernelSettings.input(this);
    int declared = Columns.declaredWidth(Columns.field(data.schema(), "inputCol", getInputCol()));
    if (declared > 0 && !KernelSettings.of(this, declared).needsSample()) {
      // Even asking for the rows would run any shuffle before this stage.
      return FeatureMap.draw(KernelSettings.of(this, declared), List.of());
    }
    // One plan serves the width and the sample, so that no shuffle before this stage runs twice.
    JavaRDD<Row> fields = input.fields(data);
    MapSettings settings = KernelSettings.of(this, input.width(data.schema(), fields));
    List<InputRow> sample =
        settings.needsSample()
            ? input.sample(fields, settings.inputWidth(), SampleStatistics.ROWS, getSeed())
            : List.of();
    FeatureMap<?> map = FeatureMap.draw(settings, sample);
    ApproximationCheck.warning(map, sample).ifPresent(LOG::warn);
    ScaleWarnings.of(
            map.settings(), sample, ScaleWatch.hasLearnedScales(data.schema(), getInputCol()))
        .forEach(LOG::warn);
    return map;
  }

  @Override
  public StructType transformSchema(StructType schema) {
    KernelSettings.check(this);
    return outputSchema(this, schema, getNumComponents());
  }

  @Override
  public String uid() {
    return uid;
  }

  @Override
  public Fastfood copy(ParamMap extra) {
    return defaultCopy(extra);
  }

  @Override
  public MLWriter write() {
    return new StageWriter(this, null);
  }

  public static MLReader<Fastfood> read() {
    return StageReader.ofEstimator(Fastfood.class, Fastfood::new);
  }

  public static Fastfood load(String path) {
    return read().load(path);
  }
}
