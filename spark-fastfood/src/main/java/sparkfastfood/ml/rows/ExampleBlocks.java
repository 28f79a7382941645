package sparkfastfood.ml.rows;

import java.nio.ByteBuffer;
import sparkfastfood.solver.problem.Example;

/**
 * How examples are packed.
 *
 * @param offsets how many each has
 * @param single whether their values are kept in single precision
 */
public record ExampleBlocks(int width, int offsets, boolean single) implements Blocks<Example> {
  @Override
  public void write(Example example, Packing out) {
    out.put(example.row(), single);
    out.room(2 * Double.BYTES).putDouble(example.label()).putDouble(example.weight());
    out.put(example.origin());
    for (double offset : example.offsets()) {
      out.room(Double.BYTES).putDouble(offset);
    }
  }

  @Override
  public Example read(ByteBuffer in) {
    Example example =
        new Example(
            Packing.row(in, single),
            in.getDouble(),
            in.getDouble(),
            Packing.origin(in),
            new double[offsets]);
    for (int k = 0; k < offsets; k++) {
      example.offsets()[k] = in.getDouble();
    }
    return example;
  }

  @Override
  public long hash(Example example) {
    return example.origin().key();
  }
}
