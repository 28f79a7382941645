package sparkfastfood.numeric;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** The loops over floats on the Vector API, for vectors of at least 4 lanes. */
final class VectorFloatLoops extends ScalarFloatLoops {
  static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
  static final int LANES = SPECIES.length();
  private static final Lanes<float[]> BATCH_LOOPS = new VectorFloatLanes();

  @Override
  public void hadamard(float[] in, float[] diagonal, int at, float[] out, int length, int block) {
    VectorFloatHadamard.transform(in, diagonal, at, out, length, block);
  }

  @Override
  public void cosSin(
      float[] in,
      float[] scale,
      int at,
      double amplitude,
      float[] out,
      int cosAt,
      int sinAt,
      int length) {
    VectorFloatTrig.cosSin(in, scale, at, (float) amplitude, out, cosAt, sinAt, length);
  }

  @Override
  public void polynomial(
      float[] in,
      int from,
      Recurrence family,
      int degree,
      double factor,
      float[] out,
      int outAt,
      int length) {
    double[] rise = family.rise;
    double[] fall = family.fall;
    int whole = length & -LANES;
    for (int i = 0; i < whole; i += LANES) {
      FloatVector t = FloatVector.fromArray(SPECIES, in, from + i);
      FloatVector before = FloatVector.zero(SPECIES);
      FloatVector current = FloatVector.broadcast(SPECIES, (float) factor);
      for (int k = 0; k < degree; k++) {
        FloatVector next = t.mul((float) rise[k]).fma(current, before.mul((float) fall[k]));
        before = current;
        current = next;
      }
      current.intoArray(out, outAt + i);
    }
    super.polynomial(in, from + whole, family, degree, factor, out, outAt + whole, length - whole);
  }

  @Override
  public double dot(float[] left, int from, float[] right, int length) {
    FloatVector even = FloatVector.zero(SPECIES);
    FloatVector odd = FloatVector.zero(SPECIES);
    int whole = length & (-2 * LANES);
    for (int i = 0; i < whole; i += 2 * LANES) {
      even =
          FloatVector.fromArray(SPECIES, left, from + i)
              .fma(FloatVector.fromArray(SPECIES, right, i), even);
      odd =
          FloatVector.fromArray(SPECIES, left, from + i + LANES)
              .fma(FloatVector.fromArray(SPECIES, right, i + LANES), odd);
    }
    double sum = even.add(odd).reduceLanes(VectorOperators.ADD);
    for (int i = whole; i < length; i++) {
      sum += left[from + i] * right[i];
    }
    return sum;
  }

  @Override
  public void dots(float[][] left, int i, float[][] right, int j, int from, int to, float[] out) {
    float[] left0 = left[i];
    float[] left1 = left[Math.min(i + 1, left.length - 1)];
    float[] left2 = left[Math.min(i + 2, left.length - 1)];
    float[] left3 = left[Math.min(i + 3, left.length - 1)];
    float[] right0 = right[j];
    float[] right1 = right[Math.min(j + 1, right.length - 1)];
    float[] right2 = right[Math.min(j + 2, right.length - 1)];
    FloatVector zero = FloatVector.zero(SPECIES);
    FloatVector sum00 = zero;
    FloatVector sum01 = zero;
    FloatVector sum02 = zero;
    FloatVector sum10 = zero;
    FloatVector sum11 = zero;
    FloatVector sum12 = zero;
    FloatVector sum20 = zero;
    FloatVector sum21 = zero;
    FloatVector sum22 = zero;
    FloatVector sum30 = zero;
    FloatVector sum31 = zero;
    FloatVector sum32 = zero;
    for (int k = from; k < to; k += LANES) {
      FloatVector r0 = FloatVector.fromArray(SPECIES, right0, k);
      FloatVector r1 = FloatVector.fromArray(SPECIES, right1, k);
      FloatVector r2 = FloatVector.fromArray(SPECIES, right2, k);
      FloatVector l0 = FloatVector.fromArray(SPECIES, left0, k);
      sum00 = l0.fma(r0, sum00);
      sum01 = l0.fma(r1, sum01);
      sum02 = l0.fma(r2, sum02);
      FloatVector l1 = FloatVector.fromArray(SPECIES, left1, k);
      sum10 = l1.fma(r0, sum10);
      sum11 = l1.fma(r1, sum11);
      sum12 = l1.fma(r2, sum12);
      FloatVector l2 = FloatVector.fromArray(SPECIES, left2, k);
      sum20 = l2.fma(r0, sum20);
      sum21 = l2.fma(r1, sum21);
      sum22 = l2.fma(r2, sum22);
      FloatVector l3 = FloatVector.fromArray(SPECIES, left3, k);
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
      float[][] rows, int first, double[] factors, float[] out, int from, int to) {
    float[] row0 = rows[first];
    float[] row1 = rows[first + 1];
    float[] row2 = rows[first + 2];
    float[] row3 = rows[first + 3];
    FloatVector factor0 = FloatVector.broadcast(SPECIES, (float) factors[first]);
    FloatVector factor1 = FloatVector.broadcast(SPECIES, (float) factors[first + 1]);
    FloatVector factor2 = FloatVector.broadcast(SPECIES, (float) factors[first + 2]);
    FloatVector factor3 = FloatVector.broadcast(SPECIES, (float) factors[first + 3]);
    for (int i = from; i < to; i += LANES) {
      FloatVector sum = FloatVector.fromArray(SPECIES, out, i);
      sum = FloatVector.fromArray(SPECIES, row0, i).fma(factor0, sum);
      sum = FloatVector.fromArray(SPECIES, row1, i).fma(factor1, sum);
      sum = FloatVector.fromArray(SPECIES, row2, i).fma(factor2, sum);
      sum = FloatVector.fromArray(SPECIES, row3, i).fma(factor3, sum);
      sum.intoArray(out, i);
    }
  }

  @Override
  public Lanes<float[]> lanes() {
    return BATCH_LOOPS;
  }

  @Override
  public int tileColumns() {
    return 2 * LANES;
  }

  @Override
  public void product(float[][] left, int from, float[] right, int at, int depth, float[] tile) {
    float[] row0 = left[0];
    float[] row1 = left[1];
    float[] row2 = left[2];
    float[] row3 = left[3];
    float[] row4 = left[4];
    float[] row5 = left[5];
    FloatVector zero = FloatVector.zero(SPECIES);
    FloatVector sum00 = zero;
    FloatVector sum01 = zero;
    FloatVector sum10 = zero;
    FloatVector sum11 = zero;
    FloatVector sum20 = zero;
    FloatVector sum21 = zero;
    FloatVector sum30 = zero;
    FloatVector sum31 = zero;
    FloatVector sum40 = zero;
    FloatVector sum41 = zero;
    FloatVector sum50 = zero;
    FloatVector sum51 = zero;
    for (int k = 0; k < depth; k++) {
      FloatVector right0 = FloatVector.fromArray(SPECIES, right, at + k * 2 * LANES);
      FloatVector right1 = FloatVector.fromArray(SPECIES, right, at + k * 2 * LANES + LANES);
      FloatVector left0 = FloatVector.broadcast(SPECIES, row0[from + k]);
      sum00 = left0.fma(right0, sum00);
      sum01 = left0.fma(right1, sum01);
      FloatVector left1 = FloatVector.broadcast(SPECIES, row1[from + k]);
      sum10 = left1.fma(right0, sum10);
      sum11 = left1.fma(right1, sum11);
      FloatVector left2 = FloatVector.broadcast(SPECIES, row2[from + k]);
      sum20 = left2.fma(right0, sum20);
      sum21 = left2.fma(right1, sum21);
      FloatVector left3 = FloatVector.broadcast(SPECIES, row3[from + k]);
      sum30 = left3.fma(right0, sum30);
      sum31 = left3.fma(right1, sum31);
      FloatVector left4 = FloatVector.broadcast(SPECIES, row4[from + k]);
      sum40 = left4.fma(right0, sum40);
      sum41 = left4.fma(right1, sum41);
      FloatVector left5 = FloatVector.broadcast(SPECIES, row5[from + k]);
      sum50 = left5.fma(right0, sum50);
      sum51 = left5.fma(right1, sum51);
      // A fence, as in dots.
      sum00.intoArray(tile, 0);
    }
    sum00.intoArray(tile, 0);
    sum01.intoArray(tile, LANES);
    sum10.intoArray(tile, 2 * LANES);
    sum11.intoArray(tile, 3 * LANES);
    sum20.intoArray(tile, 4 * LANES);
    sum21.intoArray(tile, 5 * LANES);
    sum30.intoArray(tile, 6 * LANES);
    sum31.intoArray(tile, 7 * LANES);
    sum40.intoArray(tile, 8 * LANES);
    sum41.intoArray(tile, 9 * LANES);
    sum50.intoArray(tile, 10 * LANES);
    sum51.intoArray(tile, 11 * LANES);
  }

  @Override
  public void addTile(float[] tile, int rows, double factor, float[][] out, int top, int at) {
    FloatVector factors = FloatVector.broadcast(SPECIES, (float) factor);
    for (int r = 0; r < rows; r++) {
      float[] row = out[top + r];
      FloatVector.fromArray(SPECIES, tile, 2 * r * LANES)
          .fma(factors, FloatVector.fromArray(SPECIES, row, at))
          .intoArray(row, at);
      FloatVector.fromArray(SPECIES, tile, (2 * r + 1) * LANES)
          .fma(factors, FloatVector.fromArray(SPECIES, row, at + LANES))
          .intoArray(row, at + LANES);
    }
  }

  @Override
  public void spreadRuns(
      float[] in, int from, int run, float[] out, int at, int stride, int length) {
    int whole = run == 2 * LANES ? length & (-2 * LANES) : 0;
    int to = at;
    for (int i = from; i < from + whole; i += 2 * LANES, to += stride) {
      FloatVector.fromArray(SPECIES, in, i).intoArray(out, to);
      FloatVector.fromArray(SPECIES, in, i + LANES).intoArray(out, to + LANES);
    }
    super.spreadRuns(in, from + whole, run, out, to, stride, length - whole);
  }

  @Override
  public void addTo(float[] in, int from, double factor, Object out, int at, int length) {
    int done = 0;
    if (out instanceof float[] same) {
      FloatVector factors = FloatVector.broadcast(SPECIES, (float) factor);
      for (; done <= length - LANES; done += LANES) {
        FloatVector.fromArray(SPECIES, in, from + done)
            .fma(factors, FloatVector.fromArray(SPECIES, same, at + done))
            .intoArray(same, at + done);
      }
    }
    super.addTo(in, from + done, factor, out, at + done, length - done);
  }
}
