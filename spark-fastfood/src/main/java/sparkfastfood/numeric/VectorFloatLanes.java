package sparkfastfood.numeric;

import static sparkfastfood.numeric.VectorFloatLoops.LANES;
import static sparkfastfood.numeric.VectorFloatLoops.SPECIES;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;

/**
 * The batch loops over floats. They repeat some arithmetic because a shared helper would box its
 * vectors.
 */
final class VectorFloatLanes implements Lanes<float[]> {
  /**
   * So many vectors stay in the first-level cache, and take all the stages among themselves at
   * once.
   */
  private static final int RUN = 512;

  @Override
  public int count() {
    return LANES;
  }

  @Override
  public double largestAngle() {
    return ScalarFloatTrig.LARGEST_ANGLE;
  }

  @Override
  public void hadamard(
      float[] in, int[] sources, float[] diagonal, int at, float[] out, int length, int block) {
    for (int from = 0; from < length; from += RUN) {
      int to = Math.min(length, from + RUN);
      gatheredRadix8(in, sources, diagonal, at, out, from, to);
      VectorFloatHadamard.acrossVectors(
          out, from * LANES, to * LANES, 8 * LANES, Math.min(RUN, block) * LANES);
    }
    VectorFloatHadamard.acrossVectors(out, 0, length * LANES, RUN * LANES, block * LANES);
  }

  private static void gatheredRadix8(
      float[] in, int[] sources, float[] diagonal, int at, float[] out, int from, int to) {
    for (int j = from; j < to; j += 8) {
      int k = at + j;
      FloatVector a0 =
          FloatVector.fromArray(SPECIES, in, sources[k])
              .mul(FloatVector.broadcast(SPECIES, diagonal[k]));
      FloatVector a1 =
          FloatVector.fromArray(SPECIES, in, sources[k + 1])
              .mul(FloatVector.broadcast(SPECIES, diagonal[k + 1]));
      FloatVector a2 =
          FloatVector.fromArray(SPECIES, in, sources[k + 2])
              .mul(FloatVector.broadcast(SPECIES, diagonal[k + 2]));
      FloatVector a3 =
          FloatVector.fromArray(SPECIES, in, sources[k + 3])
              .mul(FloatVector.broadcast(SPECIES, diagonal[k + 3]));
      FloatVector a4 =
          FloatVector.fromArray(SPECIES, in, sources[k + 4])
              .mul(FloatVector.broadcast(SPECIES, diagonal[k + 4]));
      FloatVector a5 =
          FloatVector.fromArray(SPECIES, in, sources[k + 5])
              .mul(FloatVector.broadcast(SPECIES, diagonal[k + 5]));
      FloatVector a6 =
          FloatVector.fromArray(SPECIES, in, sources[k + 6])
              .mul(FloatVector.broadcast(SPECIES, diagonal[k + 6]));
      FloatVector a7 =
          FloatVector.fromArray(SPECIES, in, sources[k + 7])
              .mul(FloatVector.broadcast(SPECIES, diagonal[k + 7]));
      FloatVector b0 = a0.add(a1);
      FloatVector b1 = a0.sub(a1);
      FloatVector b2 = a2.add(a3);
      FloatVector b3 = a2.sub(a3);
      FloatVector b4 = a4.add(a5);
      FloatVector b5 = a4.sub(a5);
      FloatVector b6 = a6.add(a7);
      FloatVector b7 = a6.sub(a7);
      FloatVector c0 = b0.add(b2);
      FloatVector c2 = b0.sub(b2);
      FloatVector c1 = b1.add(b3);
      FloatVector c3 = b1.sub(b3);
      FloatVector c4 = b4.add(b6);
      FloatVector c6 = b4.sub(b6);
      FloatVector c5 = b5.add(b7);
      FloatVector c7 = b5.sub(b7);
      c0.add(c4).intoArray(out, j * LANES);
      c1.add(c5).intoArray(out, (j + 1) * LANES);
      c2.add(c6).intoArray(out, (j + 2) * LANES);
      c3.add(c7).intoArray(out, (j + 3) * LANES);
      c0.sub(c4).intoArray(out, (j + 4) * LANES);
      c1.sub(c5).intoArray(out, (j + 5) * LANES);
      c2.sub(c6).intoArray(out, (j + 6) * LANES);
      c3.sub(c7).intoArray(out, (j + 7) * LANES);
    }
  }

  @Override
  public void multiply(float[] matrix, int first, int length, int width, float[] in, float[] out) {
    for (int j = 0; j < length; j += 8) {
      multiplyEight(matrix, first + j, first + length - 1, width, in, out, j * LANES);
    }
  }

  private static void multiplyEight(
      float[] matrix, int row, int lastRow, int width, float[] in, float[] out, int at) {
    int row0 = row * width;
    int row1 = Math.min(row + 1, lastRow) * width;
    int row2 = Math.min(row + 2, lastRow) * width;
    int row3 = Math.min(row + 3, lastRow) * width;
    int row4 = Math.min(row + 4, lastRow) * width;
    int row5 = Math.min(row + 5, lastRow) * width;
    int row6 = Math.min(row + 6, lastRow) * width;
    int row7 = Math.min(row + 7, lastRow) * width;
    FloatVector zero = FloatVector.zero(SPECIES);
    FloatVector sum0 = zero;
    FloatVector sum1 = zero;
    FloatVector sum2 = zero;
    FloatVector sum3 = zero;
    FloatVector sum4 = zero;
    FloatVector sum5 = zero;
    FloatVector sum6 = zero;
    FloatVector sum7 = zero;
    for (int i = 0; i < width; i++) {
      FloatVector x = FloatVector.fromArray(SPECIES, in, i * LANES);
      sum0 = x.fma(FloatVector.broadcast(SPECIES, matrix[row0 + i]), sum0);
      sum1 = x.fma(FloatVector.broadcast(SPECIES, matrix[row1 + i]), sum1);
      sum2 = x.fma(FloatVector.broadcast(SPECIES, matrix[row2 + i]), sum2);
      sum3 = x.fma(FloatVector.broadcast(SPECIES, matrix[row3 + i]), sum3);
      sum4 = x.fma(FloatVector.broadcast(SPECIES, matrix[row4 + i]), sum4);
      sum5 = x.fma(FloatVector.broadcast(SPECIES, matrix[row5 + i]), sum5);
      sum6 = x.fma(FloatVector.broadcast(SPECIES, matrix[row6 + i]), sum6);
      sum7 = x.fma(FloatVector.broadcast(SPECIES, matrix[row7 + i]), sum7);
    }
    sum0.intoArray(out, at);
    sum1.intoArray(out, at + LANES);
    sum2.intoArray(out, at + 2 * LANES);
    sum3.intoArray(out, at + 3 * LANES);
    sum4.intoArray(out, at + 4 * LANES);
    sum5.intoArray(out, at + 5 * LANES);
    sum6.intoArray(out, at + 6 * LANES);
    sum7.intoArray(out, at + 7 * LANES);
  }

  @Override
  public void waves(
      float[] in,
      float[] scale,
      int at,
      double amplitude,
      float[] out,
      int cosAt,
      int sinAt,
      int length) {
    FloatVector pa = FloatVector.broadcast(SPECIES, ScalarFloatTrig.PA);
    FloatVector pb = FloatVector.broadcast(SPECIES, ScalarFloatTrig.PB);
    FloatVector pc = FloatVector.broadcast(SPECIES, ScalarFloatTrig.PC);
    FloatVector qa = FloatVector.broadcast(SPECIES, ScalarFloatTrig.QA);
    FloatVector qb = FloatVector.broadcast(SPECIES, ScalarFloatTrig.QB);
    FloatVector qc = FloatVector.broadcast(SPECIES, ScalarFloatTrig.QC);
    FloatVector qd = FloatVector.broadcast(SPECIES, ScalarFloatTrig.QD);
    FloatVector rounder = FloatVector.broadcast(SPECIES, ScalarFloatTrig.ROUNDER);

    FloatVector amplitudes = FloatVector.broadcast(SPECIES, (float) amplitude);
    FloatVector minusTwice = FloatVector.broadcast(SPECIES, (float) (-2 * amplitude));
    int cosines = cosAt * LANES;
    int sines = sinAt * LANES;
    for (int j = 0; j < length; j++) {
      FloatVector angle =
          FloatVector.fromArray(SPECIES, in, j * LANES)
              .mul(FloatVector.broadcast(SPECIES, scale[at + j]));
      FloatVector f = angle.sub(angle.add(rounder).sub(rounder));
      FloatVector f2 = f.mul(f);
      FloatVector p = f2.add(pa).fma(f2, pb);
      FloatVector q = qa.fma(f2, qb).fma(f2, qc);
      if (ScalarFloatTrig.WIDE) {
        p = p.fma(f2, pc);
        q = q.fma(f2, qd);
      }
      p = p.mul(f);
      FloatVector ratio = p.mul(minusTwice).div(q.fma(q, p.mul(p)));
      p.fma(ratio, amplitudes).intoArray(out, cosines + j * LANES);
      q.mul(ratio).intoArray(out, sines + j * LANES);
    }
  }

  @Override
  public void subtractLowTerms(
      float[] in,
      float[] scale,
      int at,
      float[] factors,
      float[] out,
      int cosAt,
      int sinAt,
      int length) {
    FloatVector constant = FloatVector.fromArray(SPECIES, factors, 0);
    FloatVector perTurn = constant.mul(FloatVector.broadcast(SPECIES, (float) (-2 * Math.PI)));
    int cosines = cosAt * LANES;
    int sines = sinAt * LANES;
    for (int j = 0; j < length; j++) {
      FloatVector.fromArray(SPECIES, out, cosines + j * LANES)
          .sub(constant)
          .intoArray(out, cosines + j * LANES);
      FloatVector.fromArray(SPECIES, in, j * LANES)
          .mul(FloatVector.broadcast(SPECIES, scale[at + j]))
          .fma(perTurn, FloatVector.fromArray(SPECIES, out, sines + j * LANES))
          .intoArray(out, sines + j * LANES);
    }
  }

  @Override
  public void copyColumns(float[] rows, float[][] out, int column, int length) {
    for (int j = 0; j < length; j++) {
      FloatVector.fromArray(SPECIES, rows, j * LANES).intoArray(out[j], column);
    }
  }

  @Override
  public void addDots(float[] rows, float[] weights, int from, int length, float[] sums) {
    // Four sums, so that each addition need not wait for the last.
    FloatVector sum0 = FloatVector.fromArray(SPECIES, sums, 0);
    FloatVector sum1 = FloatVector.zero(SPECIES);
    FloatVector sum2 = sum1;
    FloatVector sum3 = sum1;
    int whole = from + (length & -4);
    for (int j = from; j < whole; j += 4) {
      sum0 =
          FloatVector.fromArray(SPECIES, rows, j * LANES)
              .fma(FloatVector.broadcast(SPECIES, weights[j]), sum0);
      sum1 =
          FloatVector.fromArray(SPECIES, rows, (j + 1) * LANES)
              .fma(FloatVector.broadcast(SPECIES, weights[j + 1]), sum1);
      sum2 =
          FloatVector.fromArray(SPECIES, rows, (j + 2) * LANES)
              .fma(FloatVector.broadcast(SPECIES, weights[j + 2]), sum2);
      sum3 =
          FloatVector.fromArray(SPECIES, rows, (j + 3) * LANES)
              .fma(FloatVector.broadcast(SPECIES, weights[j + 3]), sum3);
    }
    sum0.add(sum1).add(sum2.add(sum3)).intoArray(sums, 0);
    for (int i = whole * LANES; i < (from + length) * LANES; i++) {
      sums[i % LANES] += rows[i] * weights[i / LANES];
    }
  }

  @Override
  public void addScaled(float[] rows, float[] factors, float[] sums, int length) {
    FloatVector factor = FloatVector.fromArray(SPECIES, factors, 0);
    for (int i = 0; i < length * LANES; i += LANES) {
      FloatVector.fromArray(SPECIES, rows, i)
          .fma(factor, FloatVector.fromArray(SPECIES, sums, i))
          .intoArray(sums, i);
    }
  }

  @Override
  public void drain(float[] rows, double[] total) {
    for (int j = 0; j < total.length; j++) {
      float sum = 0;
      for (int r = 0; r < LANES; r++) {
        sum += rows[j * LANES + r];
      }
      total[j] += sum;
    }
    Arrays.fill(rows, 0);
  }
}
