package sparkfastfood.ml.store;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.numeric.NamedArrays;
import sparkfastfood.solver.KernelMachine;

/** A model's arrays, which are all that travels, and their working form, built once in each JVM. */
@DefaultSerializer(JavaSerializer.class)
public final class ModelPayload implements Serializable {
  private static final long serialVersionUID = 1L;

  private final NamedArrays arrays;
  private transient volatile @Nullable Object opened;

  public ModelPayload(NamedArrays arrays) {
    this.arrays = arrays;
  }

  public NamedArrays arrays() {
    return arrays;
  }

  public FeatureMap<?> map() {
    Object ready = opened(Object.class, ModelPayload::openKernel);
    return ready instanceof KernelMachine machine ? machine.map() : (FeatureMap<?>) ready;
  }

  public KernelMachine machine() {
    return opened(KernelMachine.class, KernelMachine::new);
  }

  private static Object openKernel(NamedArrays arrays) {
    return KernelMachine.isDescribedBy(arrays)
        ? new KernelMachine(arrays)
        : FeatureMap.open(arrays);
  }

  /** The working form, which the first caller's function builds. */
  public <T> T opened(Class<T> type, Function<NamedArrays, T> open) {
    Object ready = opened;
    return type.cast(ready != null ? ready : openOnce(open));
  }

  private synchronized Object openOnce(Function<NamedArrays, ?> open) {
    Object ready = opened;
    if (ready == null) {
      ready = open.apply(arrays);
      opened = ready;
    }
    return ready;
  }
}
