package sparkfastfood.numeric;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** The same on the Vector API, for vectors of at least 256 bits. */
final class VectorizedFoldVector extends FoldVector {
  private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_256;

  @Override
  public void gather(
      float[] table, int run, int[] slots, float[] values, int from, int to, float[] out, int at) {
    for (int j = 0; j < run; j += SIZE) {
      FloatVector sum = FloatVector.zero(SPECIES);
      for (int i = from; i < to; i++) {
        sum = FloatVector.fromArray(SPECIES, table, slots[i] * run + j).mul(values[i]).add(sum);
      }
      sum.intoArray(out, at + j);
    }
  }

  @Override
  public void scatter(
      float[] in, int at, int run, int[] slots, float[] values, int from, int to, float[] table) {
    for (int j = 0; j < run; j += SIZE) {
      FloatVector factors = FloatVector.fromArray(SPECIES, in, at + j);
      for (int i = from; i < to; i++) {
        int slot = slots[i] * run + j;
        factors
            .mul(values[i])
            .add(FloatVector.fromArray(SPECIES, table, slot))
            .intoArray(table, slot);
      }
    }
  }
}
