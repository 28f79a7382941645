package sparkfastfood.ml;

import java.io.Serializable;
import java.lang.ref.WeakReference;
import java.util.List;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.jspecify.annotations.Nullable;
import sparkfastfood.kernel.ApproximationCheck;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.kernel.InputRow;
import sparkfastfood.kernel.KernelError;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.projection.NamedArrays;
import sparkfastfood.solver.KernelMachine;

/** What a model and all its copies share: the arrays, and one broadcast for each SparkContext. */
final class FittedState implements Serializable {
  private static final long serialVersionUID = 1L;

  private final ModelPayload payload;
  private transient @Nullable WeakReference<SparkContext> context;
  private transient @Nullable Broadcast<ModelPayload> broadcast;

  FittedState(NamedArrays arrays) {
    this.payload = new ModelPayload(arrays);
  }

  NamedArrays arrays() {
    return payload.arrays();
  }

  FeatureMap<?> map() {
    return payload.map();
  }

  KernelMachine machine() {
    return payload.machine();
  }

  /** Spark frees the broadcast once neither a model nor a query refers to it. */
  @SuppressWarnings("ReferenceEquality")
  synchronized Broadcast<ModelPayload> broadcast(Dataset<?> data) {
    SparkContext current = data.sparkSession().sparkContext();
    if (broadcast == null || context == null || context.get() != current) {
      broadcast = new JavaSparkContext(current).broadcast(new ModelPayload(arrays()));
      context = new WeakReference<>(current);
    }
    return broadcast;
  }

  double kernelValue(Vector x, Vector y) {
    return map()
        .kernelValue(Cells.toRow(Cells.require(x, map())), Cells.toRow(Cells.require(y, map())));
  }

  KernelError kernelError(InputColumn input, Dataset<?> data) {
    input.checkType(data.schema());
    MapSettings settings = map().settings();
    List<InputRow> rows =
        InvalidRowException.unwrapping(
            () ->
                input.sample(
                    data, settings.inputWidth(), ApproximationCheck.ROWS, settings.seed()));
    rows.forEach(row -> map().requireNorm(Math.sqrt(row.squaredNorm())));
    return ApproximationCheck.measure(map(), rows);
  }
}
