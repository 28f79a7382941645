package sparkfastfood.numeric;

import static sparkfastfood.numeric.VectorFloatLoops.LANES;
import static sparkfastfood.numeric.VectorFloatLoops.SPECIES;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;

/** {@link ScalarFloatTrig}'s method on vectors. */
final class VectorFloatTrig {
  private VectorFloatTrig() {}

  static void cosSin(
      float[] in,
      float[] scale,
      int at,
      float amplitude,
      float[] out,
      int cosAt,
      int sinAt,
      int length) {
    int whole = length & -LANES;
    float squares = wholeVectors(in, scale, at, amplitude, out, cosAt, sinAt, whole);
    // One test after the loop spares it a branch: a huge angle sends them all to the scalar code.
    boolean inRange = squares < ScalarFloatTrig.LARGEST_ANGLE * ScalarFloatTrig.LARGEST_ANGLE;
    ScalarFloatTrig.cosSin(
        in, scale, at, amplitude, out, cosAt, sinAt, inRange ? whole : 0, length);
  }

  /** Returns the sum of the squared angles. */
  private static float wholeVectors(
      float[] in,
      float[] scale,
      int at,
      float amplitude,
      float[] out,
      int cosAt,
      int sinAt,
      int length) {
    FloatVector sin1 = FloatVector.broadcast(SPECIES, ScalarFloatTrig.SIN_1);
    FloatVector sin3 = FloatVector.broadcast(SPECIES, ScalarFloatTrig.SIN_3);
    FloatVector sin5 = FloatVector.broadcast(SPECIES, ScalarFloatTrig.SIN_5);
    FloatVector sin7 = FloatVector.broadcast(SPECIES, ScalarFloatTrig.SIN_7);
    FloatVector cos0 = FloatVector.broadcast(SPECIES, ScalarFloatTrig.COS_0);
    FloatVector cos2 = FloatVector.broadcast(SPECIES, ScalarFloatTrig.COS_2);
    FloatVector cos4 = FloatVector.broadcast(SPECIES, ScalarFloatTrig.COS_4);
    FloatVector cos6 = FloatVector.broadcast(SPECIES, ScalarFloatTrig.COS_6);
    FloatVector cos8 = FloatVector.broadcast(SPECIES, ScalarFloatTrig.COS_8);
    FloatVector rounder = FloatVector.broadcast(SPECIES, ScalarFloatTrig.ROUNDER);
    FloatVector amplitudes = FloatVector.broadcast(SPECIES, amplitude);
    FloatVector squares = FloatVector.zero(SPECIES);
    for (int i = 0; i < length; i += LANES) {
      FloatVector angle =
          FloatVector.fromArray(SPECIES, in, i).mul(FloatVector.fromArray(SPECIES, scale, at + i));
      squares = angle.fma(angle, squares);
      FloatVector rounded = angle.add(rounder);
      FloatVector f = angle.sub(rounded.sub(rounder));
      FloatVector f2 = f.mul(f);
      FloatVector f4 = f2.mul(f2);
      FloatVector signed =
          rounded
              .viewAsIntegralLanes()
              .lanewise(VectorOperators.LSHL, 31)
              .lanewise(VectorOperators.XOR, amplitudes.viewAsIntegralLanes())
              .viewAsFloatingLanes();
      // Terms are taken in pairs, which halves the chain of dependent operations.
      FloatVector cos = cos8.fma(f4, f2.fma(cos6, cos4)).fma(f4, f2.fma(cos2, cos0));
      FloatVector sin = f2.fma(sin7, sin5).fma(f4, f2.fma(sin3, sin1));
      cos.mul(signed).intoArray(out, cosAt + i);
      sin.mul(f.mul(signed)).intoArray(out, sinAt + i);
    }
    return squares.reduceLanes(VectorOperators.ADD);
  }
}
