package sparkfastfood.ml;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.projection.NamedArrays;
import sparkfastfood.solver.KernelMachine;

/** A model's arrays, which are all that travels, and their working form, built once in each JVM. */
@DefaultSerializer(JavaSerializer.class)
final class ModelPayload implements Serializable {
  private static final long serialVersionUID = 1L;

  private final NamedArrays arrays;
  private transient volatile @Nullable Object opened;

  ModelPayload(NamedArrays arrays) {
    this.arrays = arrays;
  }

  NamedArrays arrays() {
    return arrays;
  }

  FeatureMap<?> map() {
    return opened() instanceof KernelMachine machine ? machine.map() : (FeatureMap<?>) opened();
  }

  KernelMachine machine() {
    return (KernelMachine) opened();
  }

  private Object opened() {
    Object ready = opened;
    return ready != null ? ready : open();
  }

  private synchronized Object open() {
    Object ready = opened;
    if (ready == null) {
      ready =
          KernelMachine.isDescribedBy(arrays) ? new KernelMachine(arrays) : FeatureMap.open(arrays);
      opened = ready;
    }
    return ready;
  }
}
