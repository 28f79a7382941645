package sparkfastfood.projection;

import java.util.Arrays;
import org.apache.commons.math3.random.RandomGenerator;
import sparkfastfood.numeric.NamedArrays;

/** Each block's permutation Π and signs B, in one array: the sign rides in the index's top bit. */
final class SignedPermutations {
  private static final String NAME = "signedPermutations";

  private SignedPermutations() {}

  static NamedArrays draw(Shape shape, RandomGenerator random) {
    return draw(shape.dimension(), shape.paddedCount(), random);
  }

  static NamedArrays draw(int dimension, int count, RandomGenerator random) {
    int[] packed = new int[count];
    for (int block = 0; block < packed.length; block += dimension) {
      for (int i = 0; i < dimension; i++) {
        int other = block + random.nextInt(i + 1);
        packed[block + i] = packed[other];
        packed[other] = i;
      }
    }
    for (int i = 0; i < packed.length; i++) {
      packed[i] |= random.nextBoolean() ? Integer.MIN_VALUE : 0;
    }
    return new NamedArrays().put(NAME, packed);
  }

  static double[] signs(NamedArrays arrays) {
    return Arrays.stream(arrays.ints(NAME)).mapToDouble(packed -> packed < 0 ? -1 : 1).toArray();
  }

  /** The permutations, as positions within a run of blocks of the given length. */
  static int[] order(NamedArrays arrays, Shape shape, int runLength) {
    int[] packed = arrays.ints(NAME);
    int blockStart = (runLength - 1) & -shape.dimension();
    int[] order = new int[packed.length];
    Arrays.setAll(order, i -> (packed[i] & Integer.MAX_VALUE) + (i & blockStart));
    return order;
  }
}
