package sparkfastfood.ml.store;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.learn.CellModel;
import sparkfastfood.learn.CellWork;
import sparkfastfood.learn.metric.LinearMap;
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
    return opened() instanceof KernelMachine machine ? machine.map() : (FeatureMap<?>) opened();
  }

  public KernelMachine machine() {
    return (KernelMachine) opened();
  }

  public boolean isLinear() {
    return opened() instanceof LinearMap;
  }

  public LinearMap linearMap() {
    return (LinearMap) opened();
  }

  public CellWork cellWork() {
    return (CellWork) opened();
  }

  private Object opened() {
    Object ready = opened;
    return ready != null ? ready : open();
  }

  private synchronized Object open() {
    Object ready = opened;
    if (ready == null) {
      ready =
          KernelMachine.isDescribedBy(arrays)
              ? CellModel.machine(arrays)
              : CellWork.isDescribedBy(arrays)
                  ? new CellWork(arrays)
                  : LinearMap.isDescribedBy(arrays)
                      ? new LinearMap(arrays)
                      : FeatureMap.open(arrays);
      opened = ready;
    }
    return ready;
  }
}
