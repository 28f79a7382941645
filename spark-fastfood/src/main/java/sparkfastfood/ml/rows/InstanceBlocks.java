package sparkfastfood.ml.rows;

import java.nio.ByteBuffer;
import sparkfastfood.solver.problem.Instance;

/**
 * Packs instances into blocks of bytes, for Spark to cache.
 *
 * @param offsets the number of offsets in each instance
 * @param single whether their values are kept in single precision
 */
public record InstanceBlocks(int width, int offsets, boolean single) implements Blocks<Instance> {
  @Override
  public void write(Instance instance, Packing out) {
    out.put(instance.row(), single);
    out.room(2 * Double.BYTES).putDouble(instance.label()).putDouble(instance.weight());
    out.put(instance.origin());
    for (double offset : instance.offsets()) {
      out.room(Double.BYTES).putDouble(offset);
    }
  }

  @Override
  public Instance read(ByteBuffer in) {
    Instance instance =
        new Instance(
            Packing.row(in),
            in.getDouble(),
            in.getDouble(),
            Packing.origin(in),
            new double[offsets]);
    for (int k = 0; k < offsets; k++) {
      instance.offsets()[k] = in.getDouble();
    }
    return instance;
  }

  @Override
  public long hash(Instance instance) {
    return instance.origin().key();
  }
}
