package sparkfastfood.numeric;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** The loops over doubles on the Vector API, for vectors of 4 to 8 lanes. */
final class VectorDoubleLoops extends ScalarDoubleLoops {
  static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  static final int LANES = SPECIES.length();

  @Override
  public void hadamard(
      double[] in, double[] diagonal, int at, double[] out, int length, int block) {
    VectorDoubleHadamard.transform(in, diagonal, at, out, length, block);
  }

  @Override
  public void cosSin(
      double[] in,
      double[] scale,
      int at,
      double amplitude,
      double[] out,
      int cosAt,
      int sinAt,
      int length) {
    VectorDoubleTrig.cosSin(in, scale, at, amplitude, out, cosAt, sinAt, length);
  }

  @Override
  public void polynomial(
      double[] in,
      int from,
      Recurrence family,
      int degree,
      double factor,
      double[] out,
      int outAt,
      int length) {
    double[] rise = family.rise;
    double[] fall = family.fall;
    int whole = length & -LANES;
    for (int i = 0; i < whole; i += LANES) {
      DoubleVector t = DoubleVector.fromArray(SPECIES, in, from + i);
      DoubleVector before = DoubleVector.zero(SPECIES);
      DoubleVector current = DoubleVector.broadcast(SPECIES, factor);
      for (int k = 0; k < degree; k++) {
        DoubleVector next = t.mul(rise[k]).fma(current, before.mul(fall[k]));
        before = current;
        current = next;
      }
      current.intoArray(out, outAt + i);
    }
    super.polynomial(in, from + whole, family, degree, factor, out, outAt + whole, length - whole);
  }

  @Override
  public double dot(double[] left, int from, double[] right, int length) {
    DoubleVector even = DoubleVector.zero(SPECIES);
    DoubleVector odd = DoubleVector.zero(SPECIES);
    int whole = length & (-2 * LANES);
    for (int i = 0; i < whole; i += 2 * LANES) {
      even =
          DoubleVector.fromArray(SPECIES, left, from + i)
              .fma(DoubleVector.fromArray(SPECIES, right, i), even);
      odd =
          DoubleVector.fromArray(SPECIES, left, from + i + LANES)
              .fma(DoubleVector.fromArray(SPECIES, right, i + LANES), odd);
    }
    double sum = even.add(odd).reduceLanes(VectorOperators.ADD);
    for (int i = whole; i < length; i++) {
      sum += left[from + i] * right[i];
    }
    return sum;
  }

  @Override
  public void dots(
      double[][] left, int i, double[][] right, int j, int from, int to, double[] out) {
    double[] left0 = left[i];
    double[] left1 = left[Math.min(i + 1, left.length - 1)];
    double[] left2 = left[Math.min(i + 2, left.length - 1)];
    double[] left3 = left[Math.min(i + 3, left.length - 1)];
    double[] right0 = right[j];
    double[] right1 = right[Math.min(j + 1, right.length - 1)];
    double[] right2 = right[Math.min(j + 2, right.length - 1)];
    DoubleVector zero = DoubleVector.zero(SPECIES);
    DoubleVector sum00 = zero;
    DoubleVector sum01 = zero;
    DoubleVector sum02 = zero;
    DoubleVector sum10 = zero;
    DoubleVector sum11 = zero;
    DoubleVector sum12 = zero;
    DoubleVector sum20 = zero;
    DoubleVector sum21 = zero;
    DoubleVector sum22 = zero;
    DoubleVector sum30 = zero;
    DoubleVector sum31 = zero;
    DoubleVector sum32 = zero;
    for (int k = from; k < to; k += LANES) {
      DoubleVector r0 = DoubleVector.fromArray(SPECIES, right0, k);
      DoubleVector r1 = DoubleVector.fromArray(SPECIES, right1, k);
      DoubleVector r2 = DoubleVector.fromArray(SPECIES, right2, k);
      DoubleVector l0 = DoubleVector.fromArray(SPECIES, left0, k);
      sum00 = l0.fma(r0, sum00);
      sum01 = l0.fma(r1, sum01);
      sum02 = l0.fma(r2, sum02);
      DoubleVector l1 = DoubleVector.fromArray(SPECIES, left1, k);
      sum10 = l1.fma(r0, sum10);
      sum11 = l1.fma(r1, sum11);
      sum12 = l1.fma(r2, sum12);
      DoubleVector l2 = DoubleVector.fromArray(SPECIES, left2, k);
      sum20 = l2.fma(r0, sum20);
      sum21 = l2.fma(r1, sum21);
      sum22 = l2.fma(r2, sum22);
      DoubleVector l3 = DoubleVector.fromArray(SPECIES, left3, k);
      sum30 = l3.fma(r0, sum30);
      sum31 = l3.fma(r1, sum31);
      sum32 = l3.fma(r2, sum32);
      // A fence: without a store, the compiler hoists four rounds of loads and spills the sums.
      sum00.intoArray(out, 0);
    }
    out[0] = sum00.reduceLanes(VectorOperators.ADD);
    out[1] = sum01.reduceLanes(VectorOperators.ADD);
    out[2] = sum02.reduceLanes(VectorOperators.ADD);
    out[3] = sum10.reduceLanes(VectorOperators.ADD);
    out[4] = sum11.reduceLanes(VectorOperators.ADD);
    out[5] = sum12.reduceLanes(VectorOperators.ADD);
    out[6] = sum20.reduceLanes(VectorOperators.ADD);
    out[7] = sum21.reduceLanes(VectorOperators.ADD);
    out[8] = sum22.reduceLanes(VectorOperators.ADD);
    out[9] = sum30.reduceLanes(VectorOperators.ADD);
    out[10] = sum31.reduceLanes(VectorOperators.ADD);
    out[11] = sum32.reduceLanes(VectorOperators.ADD);
  }

  @Override
  public void addCombination(
      double[][] rows, int first, double[] factors, double[] out, int from, int to) {
    double[] row0 = rows[first];
    double[] row1 = rows[first + 1];
    double[] row2 = rows[first + 2];
    double[] row3 = rows[first + 3];
    DoubleVector factor0 = DoubleVector.broadcast(SPECIES, factors[first]);
    DoubleVector factor1 = DoubleVector.broadcast(SPECIES, factors[first + 1]);
    DoubleVector factor2 = DoubleVector.broadcast(SPECIES, factors[first + 2]);
    DoubleVector factor3 = DoubleVector.broadcast(SPECIES, factors[first + 3]);
    for (int i = from; i < to; i += LANES) {
      DoubleVector sum = DoubleVector.fromArray(SPECIES, out, i);
      sum = DoubleVector.fromArray(SPECIES, row0, i).fma(factor0, sum);
      sum = DoubleVector.fromArray(SPECIES, row1, i).fma(factor1, sum);
      sum = DoubleVector.fromArray(SPECIES, row2, i).fma(factor2, sum);
      sum = DoubleVector.fromArray(SPECIES, row3, i).fma(factor3, sum);
      sum.intoArray(out, i);
    }
  }
}
