package sparkfastfood.numeric;

import static sparkfastfood.numeric.VectorFloatLoops.LANES;
import static sparkfastfood.numeric.VectorFloatLoops.SPECIES;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorShuffle;

/**
 * The Hadamard transform of floats on vectors. A stage whose pairs lie within one vector is a
 * shuffle and a fused multiply-add; the others add and subtract whole vectors, up to three stages
 * to each pass over the values.
 *
 * <p>The loops are written out because a vector handed to a method that the compiler declines to
 * inline is boxed, which costs several times the arithmetic.
 */
final class VectorFloatHadamard {
  private static final VectorShuffle<Float> SWAP_1 = swap(1);
  private static final VectorShuffle<Float> SWAP_2 = swap(2);
  private static final VectorShuffle<Float> SWAP_4 = swap(4);
  private static final VectorShuffle<Float> SWAP_8 = swap(8);
  private static final FloatVector SIGNS_1 = signs(1);
  private static final FloatVector SIGNS_2 = signs(2);
  private static final FloatVector SIGNS_4 = signs(4);
  private static final FloatVector SIGNS_8 = signs(8);

  private VectorFloatHadamard() {}

  private static VectorShuffle<Float> swap(int distance) {
    return VectorShuffle.fromOp(SPECIES, lane -> (lane ^ distance) % LANES);
  }

  private static FloatVector signs(int distance) {
    float[] signs = new float[LANES];
    for (int lane = 0; lane < LANES; lane++) {
      signs[lane] = (lane & distance) == 0 ? 1 : -1;
    }
    return FloatVector.fromArray(SPECIES, signs, 0);
  }

  static void transform(float[] in, float[] diagonal, int at, float[] out, int length, int block) {
    if (LANES == 16) {
      withinTwoVectors(in, diagonal, at, out, length, block);
      acrossVectors(out, 0, length, 2 * LANES, block);
    } else {
      withinFourVectors(in, diagonal, at, out, length, block);
      acrossVectors(out, 0, length, 4 * LANES, block);
    }
  }

  /** The stages whose pairs lie at least {@code firstStride} apart. */
  static void acrossVectors(float[] out, int from, int to, int firstStride, int block) {
    int stride = firstStride;
    while (stride < block) {
      int remaining = block / stride;
      // Sixteen is better taken as 4 by 4 than as 8 by 2.
      if (remaining >= 8 && remaining != 16) {
        radix8(out, from, to, stride);
        stride *= 8;
      } else if (remaining >= 4) {
        radix4(out, from, to, stride);
        stride *= 4;
      } else {
        radix2(out, from, to, stride);
        stride *= 2;
      }
    }
  }

  /** Four at a time even for small blocks, since the JDK checks each shuffle once an iteration. */
  private static void withinFourVectors(
      float[] in, float[] diagonal, int at, float[] out, int length, int block) {
    for (int i = 0; i < length; i += 4 * LANES) {
      FloatVector a0 =
          FloatVector.fromArray(SPECIES, in, i)
              .mul(FloatVector.fromArray(SPECIES, diagonal, at + i));
      FloatVector a1 =
          FloatVector.fromArray(SPECIES, in, i + LANES)
              .mul(FloatVector.fromArray(SPECIES, diagonal, at + i + LANES));
      FloatVector a2 =
          FloatVector.fromArray(SPECIES, in, i + 2 * LANES)
              .mul(FloatVector.fromArray(SPECIES, diagonal, at + i + 2 * LANES));
      FloatVector a3 =
          FloatVector.fromArray(SPECIES, in, i + 3 * LANES)
              .mul(FloatVector.fromArray(SPECIES, diagonal, at + i + 3 * LANES));
      a0 = a0.fma(SIGNS_1, a0.rearrange(SWAP_1));
      a1 = a1.fma(SIGNS_1, a1.rearrange(SWAP_1));
      a2 = a2.fma(SIGNS_1, a2.rearrange(SWAP_1));
      a3 = a3.fma(SIGNS_1, a3.rearrange(SWAP_1));
      a0 = a0.fma(SIGNS_2, a0.rearrange(SWAP_2));
      a1 = a1.fma(SIGNS_2, a1.rearrange(SWAP_2));
      a2 = a2.fma(SIGNS_2, a2.rearrange(SWAP_2));
      a3 = a3.fma(SIGNS_2, a3.rearrange(SWAP_2));
      if (LANES > 4) {
        a0 = a0.fma(SIGNS_4, a0.rearrange(SWAP_4));
        a1 = a1.fma(SIGNS_4, a1.rearrange(SWAP_4));
        a2 = a2.fma(SIGNS_4, a2.rearrange(SWAP_4));
        a3 = a3.fma(SIGNS_4, a3.rearrange(SWAP_4));
      }
      if (block >= 4 * LANES) {
        FloatVector b0 = a0.add(a1);
        FloatVector b1 = a0.sub(a1);
        FloatVector b2 = a2.add(a3);
        FloatVector b3 = a2.sub(a3);
        b0.add(b2).intoArray(out, i);
        b1.add(b3).intoArray(out, i + LANES);
        b0.sub(b2).intoArray(out, i + 2 * LANES);
        b1.sub(b3).intoArray(out, i + 3 * LANES);
      } else {
        a0.add(a1).intoArray(out, i);
        a0.sub(a1).intoArray(out, i + LANES);
        a2.add(a3).intoArray(out, i + 2 * LANES);
        a2.sub(a3).intoArray(out, i + 3 * LANES);
      }
    }
  }

  /** For 16 lanes, where four vectors' shuffles can exhaust the compiler's inlining budget. */
  private static void withinTwoVectors(
      float[] in, float[] diagonal, int at, float[] out, int length, int block) {
    for (int i = 0; i < length; i += 2 * LANES) {
      FloatVector a0 =
          FloatVector.fromArray(SPECIES, in, i)
              .mul(FloatVector.fromArray(SPECIES, diagonal, at + i));
      FloatVector a1 =
          FloatVector.fromArray(SPECIES, in, i + LANES)
              .mul(FloatVector.fromArray(SPECIES, diagonal, at + i + LANES));
      a0 = a0.fma(SIGNS_1, a0.rearrange(SWAP_1));
      a1 = a1.fma(SIGNS_1, a1.rearrange(SWAP_1));
      a0 = a0.fma(SIGNS_2, a0.rearrange(SWAP_2));
      a1 = a1.fma(SIGNS_2, a1.rearrange(SWAP_2));
      a0 = a0.fma(SIGNS_4, a0.rearrange(SWAP_4));
      a1 = a1.fma(SIGNS_4, a1.rearrange(SWAP_4));
      a0 = a0.fma(SIGNS_8, a0.rearrange(SWAP_8));
      a1 = a1.fma(SIGNS_8, a1.rearrange(SWAP_8));
      if (block > LANES) {
        a0.add(a1).intoArray(out, i);
        a0.sub(a1).intoArray(out, i + LANES);
      } else {
        a0.intoArray(out, i);
        a1.intoArray(out, i + LANES);
      }
    }
  }

  private static void radix8(float[] values, int from, int to, int stride) {
    for (int start = from; start < to; start += 8 * stride) {
      for (int i = start; i < start + stride; i += LANES) {
        FloatVector a0 = FloatVector.fromArray(SPECIES, values, i);
        FloatVector a1 = FloatVector.fromArray(SPECIES, values, i + stride);
        FloatVector a2 = FloatVector.fromArray(SPECIES, values, i + 2 * stride);
        FloatVector a3 = FloatVector.fromArray(SPECIES, values, i + 3 * stride);
        FloatVector a4 = FloatVector.fromArray(SPECIES, values, i + 4 * stride);
        FloatVector a5 = FloatVector.fromArray(SPECIES, values, i + 5 * stride);
        FloatVector a6 = FloatVector.fromArray(SPECIES, values, i + 6 * stride);
        FloatVector a7 = FloatVector.fromArray(SPECIES, values, i + 7 * stride);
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
        c0.add(c4).intoArray(values, i);
        c1.add(c5).intoArray(values, i + stride);
        c2.add(c6).intoArray(values, i + 2 * stride);
        c3.add(c7).intoArray(values, i + 3 * stride);
        c0.sub(c4).intoArray(values, i + 4 * stride);
        c1.sub(c5).intoArray(values, i + 5 * stride);
        c2.sub(c6).intoArray(values, i + 6 * stride);
        c3.sub(c7).intoArray(values, i + 7 * stride);
      }
    }
  }

  private static void radix4(float[] values, int from, int to, int stride) {
    for (int start = from; start < to; start += 4 * stride) {
      for (int i = start; i < start + stride; i += LANES) {
        FloatVector a0 = FloatVector.fromArray(SPECIES, values, i);
        FloatVector a1 = FloatVector.fromArray(SPECIES, values, i + stride);
        FloatVector a2 = FloatVector.fromArray(SPECIES, values, i + 2 * stride);
        FloatVector a3 = FloatVector.fromArray(SPECIES, values, i + 3 * stride);
        FloatVector b0 = a0.add(a1);
        FloatVector b1 = a0.sub(a1);
        FloatVector b2 = a2.add(a3);
        FloatVector b3 = a2.sub(a3);
        b0.add(b2).intoArray(values, i);
        b1.add(b3).intoArray(values, i + stride);
        b0.sub(b2).intoArray(values, i + 2 * stride);
        b1.sub(b3).intoArray(values, i + 3 * stride);
      }
    }
  }

  private static void radix2(float[] values, int from, int to, int stride) {
    for (int start = from; start < to; start += 2 * stride) {
      for (int i = start; i < start + stride; i += LANES) {
        FloatVector a0 = FloatVector.fromArray(SPECIES, values, i);
        FloatVector a1 = FloatVector.fromArray(SPECIES, values, i + stride);
        a0.add(a1).intoArray(values, i);
        a0.sub(a1).intoArray(values, i + stride);
      }
    }
  }
}
