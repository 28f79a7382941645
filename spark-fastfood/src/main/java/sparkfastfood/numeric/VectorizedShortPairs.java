package sparkfastfood.numeric;

import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.I2F;
import static jdk.incubator.vector.VectorOperators.LSHL;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;

/** The same on the Vector API. */
final class VectorizedShortPairs extends ShortPairs {
  private static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED;
  private static final VectorSpecies<Integer> INTS = IntVector.SPECIES_PREFERRED;
  private static final int LANES = FLOATS.length();

  /** Each half is read as the top of an int, which keeps its sign and multiplies it by this. */
  private static final int SHIFTED = 1 << Short.SIZE;

  @Override
  float dot(int[] pairs, int at, float[] upper, float[] lower, int from) {
    // Four sums, so that each addition need not wait for the last.
    FloatVector sum0 = FloatVector.zero(FLOATS);
    FloatVector sum1 = sum0;
    FloatVector sum2 = sum0;
    FloatVector sum3 = sum0;
    int whole = from + ((upper.length - from) & (-2 * LANES));
    for (int i = from; i < whole; i += 2 * LANES) {
      IntVector even = IntVector.fromArray(INTS, pairs, at + i);
      IntVector odd = IntVector.fromArray(INTS, pairs, at + i + LANES);
      sum0 =
          ((FloatVector) even.and(-SHIFTED).convertShape(I2F, FLOATS, 0))
              .fma(FloatVector.fromArray(FLOATS, upper, i), sum0);
      sum1 =
          ((FloatVector) even.lanewise(LSHL, Short.SIZE).convertShape(I2F, FLOATS, 0))
              .fma(FloatVector.fromArray(FLOATS, lower, i), sum1);
      sum2 =
          ((FloatVector) odd.and(-SHIFTED).convertShape(I2F, FLOATS, 0))
              .fma(FloatVector.fromArray(FLOATS, upper, i + LANES), sum2);
      sum3 =
          ((FloatVector) odd.lanewise(LSHL, Short.SIZE).convertShape(I2F, FLOATS, 0))
              .fma(FloatVector.fromArray(FLOATS, lower, i + LANES), sum3);
    }
    return sum0.add(sum1).add(sum2.add(sum3)).reduceLanes(ADD) / SHIFTED
        + super.dot(pairs, at, upper, lower, whole);
  }
}
