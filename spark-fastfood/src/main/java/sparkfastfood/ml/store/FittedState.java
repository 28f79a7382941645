package sparkfastfood.ml.store;

import java.io.Serializable;
import java.lang.ref.WeakReference;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.jspecify.annotations.Nullable;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.model.KernelMachine;
import sparkfastfood.model.LearnedMetric;
import sparkfastfood.model.TableModel;
import sparkfastfood.table.FeatureEncoder;

/**
 * What a stage's model and all its copies share: what was fitted, and one broadcast for each
 * SparkContext.
 */
public final class FittedState implements Serializable {
  public static final FittedState EMPTY = new FittedState(null);

  private static final long serialVersionUID = 1L;

  private final @Nullable Serializable model;
  private final transient @Nullable Map<String, Double> phaseSeconds;

  /** Null if there are none, which keeps the broadcast small. */
  private final @Nullable List<String> elementNames;

  private transient @Nullable WeakReference<SparkContext> context;
  private transient @Nullable Broadcast<JavaSerialized<FittedState>> broadcast;

  /** The model is of one of the {@link ModelKind}s. */
  public FittedState(@Nullable Serializable model) {
    this(model, Map.of());
  }

  public FittedState(@Nullable Serializable model, Map<String, Double> phaseSeconds) {
    this(model, phaseSeconds, List.of());
  }

  private FittedState(
      @Nullable Serializable model, Map<String, Double> phaseSeconds, List<String> elementNames) {
    this.model = model;
    this.elementNames = elementNames.isEmpty() ? null : List.copyOf(elementNames);
    this.phaseSeconds = Collections.unmodifiableMap(new LinkedHashMap<>(phaseSeconds));
  }

  /** How long each phase of the fit took. It is neither saved nor sent to the executors. */
  public Map<String, Double> phaseSeconds() {
    return phaseSeconds == null ? Map.of() : phaseSeconds;
  }

  /** The names that the input vector's elements had in training; empty if they had none. */
  public List<String> elementNames() {
    return elementNames == null ? List.of() : elementNames;
  }

  public FittedState withElementNames(List<String> names) {
    return new FittedState(model, phaseSeconds(), names);
  }

  boolean isEmpty() {
    return model == null;
  }

  public Serializable model() {
    return Objects.requireNonNull(model, "This model was neither fitted nor loaded.");
  }

  public FeatureMap<?> map() {
    return model() instanceof KernelMachine machine ? machine.map() : (FeatureMap<?>) model();
  }

  public KernelMachine machine() {
    return (KernelMachine) model();
  }

  public LearnedMetric metric() {
    return (LearnedMetric) model();
  }

  public FeatureEncoder encoder() {
    return (FeatureEncoder) model();
  }

  public TableModel table() {
    return (TableModel) model();
  }

  /** Spark frees the broadcast once neither a model nor a query refers to it. */
  @SuppressWarnings("ReferenceEquality")
  public synchronized Broadcast<JavaSerialized<FittedState>> broadcast(Dataset<?> data) {
    SparkContext current = data.sparkSession().sparkContext();
    if (broadcast == null || context == null || context.get() != current) {
      broadcast =
          new JavaSparkContext(current).broadcast(new JavaSerialized<>(new FittedState(model)));
      context = new WeakReference<>(current);
    }
    return broadcast;
  }
}
