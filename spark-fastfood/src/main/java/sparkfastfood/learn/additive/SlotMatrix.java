package sparkfastfood.learn.additive;

import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import sparkfastfood.model.additive.Entries;
import sparkfastfood.numeric.Simd;

/** A matrix that mixes the slots of each curve, and leaves all others as they are. */
final class SlotMatrix {
  private final Entries entries = new Entries();
  private final IntStream.Builder building = IntStream.builder();

  /** For each row that is mixed: its slot, and where its entries end. */
  private int[] rows = {};

  void addBlock(int first, int size, ToDoubleBiFunction<Integer, Integer> entry) {
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        double value = entry.applyAsDouble(i, j);
        if (value != 0) {
          entries.add(first + j, value);
        }
      }
      building.add(first + i).add(entries.count());
    }
  }

  SlotMatrix finish() {
    rows = building.build().toArray();
    return this;
  }

  /** Overwrites the mixed slots of {@code out}, and returns it. */
  float[] times(float[] in, int run, float[] out) {
    for (int i = 0; i < rows.length; i += 2) {
      Simd.foldVectors()
          .gather(
              in,
              run,
              entries.slots(),
              entries.values(),
              i == 0 ? 0 : rows[i - 1],
              rows[i + 1],
              out,
              rows[i] * run);
    }
    return out;
  }
}
