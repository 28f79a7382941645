package sparkfastfood.benchmarks.images;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** Unsigned bytes in no particular order, and a class. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Image(byte[] pixels, int label) implements Serializable {
  /** From 0 to 1. */
  double[] values() {
    double[] values = new double[pixels.length];
    Arrays.setAll(values, i -> Byte.toUnsignedInt(pixels[i]) / 255.0);
    return values;
  }

  Image permuted(List<Integer> order) {
    byte[] moved = new byte[pixels.length];
    for (int i = 0; i < moved.length; i++) {
      moved[i] = pixels[order.get(i)];
    }
    return new Image(moved, label);
  }
}
