package sparkfastfood.ml.store;

import java.io.Serializable;
import java.lang.ref.WeakReference;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.jspecify.annotations.Nullable;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.learn.metric.LinearMap;
import sparkfastfood.numeric.NamedArrays;
import sparkfastfood.solver.KernelMachine;

/** What a model and all its copies share: the arrays, and one broadcast for each SparkContext. */
public final class FittedState implements Serializable {
  private static final long serialVersionUID = 1L;

  private final ModelPayload payload;
  private transient @Nullable WeakReference<SparkContext> context;
  private transient @Nullable Broadcast<ModelPayload> broadcast;

  public FittedState(NamedArrays arrays) {
    this.payload = new ModelPayload(arrays);
  }

  public NamedArrays arrays() {
    return payload.arrays();
  }

  public FeatureMap<?> map() {
    return payload.map();
  }

  public KernelMachine machine() {
    return payload.machine();
  }

  /** Spark frees the broadcast once neither a model nor a query refers to it. */
  @SuppressWarnings("ReferenceEquality")
  public synchronized Broadcast<ModelPayload> broadcast(Dataset<?> data) {
    SparkContext current = data.sparkSession().sparkContext();
    if (broadcast == null || context == null || context.get() != current) {
      broadcast = new JavaSparkContext(current).broadcast(new ModelPayload(arrays()));
      context = new WeakReference<>(current);
    }
    return broadcast;
  }

  public LinearMap linearMap() {
    return payload.linearMap();
  }
}
