package sparkfastfood.numeric;

import java.util.Arrays;

/**
 * Sparse products for eight fits at once. The folds' weights for one feature and output lie side by
 * side, as one SIMD vector, so a row's entry touches one cache line for all the folds.
 */
public class FoldVector {
  public static final int SIZE = 8;

  FoldVector() {}

  /** Sets {@code out} from {@code at} on to the sum of each entry's value times its slot's run. */
  public void gather(
      float[] table, int run, int[] slots, float[] values, int from, int to, float[] out, int at) {
    Arrays.fill(out, at, at + run, 0);
    for (int i = from; i < to; i++) {
      add(table, slots[i] * run, values[i], out, at, run);
    }
  }

  /** Adds each entry's value times the run of {@code in} from {@code at} on to its slot's. */
  public void scatter(
      float[] in, int at, int run, int[] slots, float[] values, int from, int to, float[] table) {
    for (int i = from; i < to; i++) {
      add(in, at, values[i], table, slots[i] * run, run);
    }
  }

  private static void add(float[] in, int from, float factor, float[] out, int at, int run) {
    for (int j = 0; j < run; j += 4) {
      out[at + j] += factor * in[from + j];
      out[at + j + 1] += factor * in[from + j + 1];
      out[at + j + 2] += factor * in[from + j + 2];
      out[at + j + 3] += factor * in[from + j + 3];
    }
  }
}
