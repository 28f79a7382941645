package sparkfastfood.numeric;

import static sparkfastfood.numeric.VectorDoubleLoops.LANES;
import static sparkfastfood.numeric.VectorDoubleLoops.SPECIES;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;

/** {@link ScalarDoubleTrig}'s method on vectors. */
final class VectorDoubleTrig {
  private VectorDoubleTrig() {}

  static void cosSin(
      double[] in,
      double[] scale,
      int at,
      double amplitude,
      double[] out,
      int cosAt,
      int sinAt,
      int length) {
    int whole = length & -LANES;
    double squares = wholeVectors(in, scale, at, amplitude, out, cosAt, sinAt, whole);
    // One test after the loop spares it a branch: a huge angle sends them all to the scalar code.
    boolean inRange = squares < ScalarDoubleTrig.LARGEST_ANGLE * ScalarDoubleTrig.LARGEST_ANGLE;
    ScalarDoubleTrig.cosSin(
        in, scale, at, amplitude, out, cosAt, sinAt, inRange ? whole : 0, length);
  }

  /** Returns the sum of the squared angles. */
  private static double wholeVectors(
      double[] in,
      double[] scale,
      int at,
      double amplitude,
      double[] out,
      int cosAt,
      int sinAt,
      int length) {
    DoubleVector sin1 = DoubleVector.broadcast(SPECIES, ScalarDoubleTrig.SIN_1);
    DoubleVector sin3 = DoubleVector.broadcast(SPECIES, ScalarDoubleTrig.SIN_3);
    DoubleVector sin5 = DoubleVector.broadcast(SPECIES, ScalarDoubleTrig.SIN_5);
    DoubleVector sin7 = DoubleVector.broadcast(SPECIES, ScalarDoubleTrig.SIN_7);
    DoubleVector sin9 = DoubleVector.broadcast(SPECIES, ScalarDoubleTrig.SIN_9);
    DoubleVector sin11 = DoubleVector.broadcast(SPECIES, ScalarDoubleTrig.SIN_11);
    DoubleVector sin13 = DoubleVector.broadcast(SPECIES, ScalarDoubleTrig.SIN_13);
    DoubleVector cos0 = DoubleVector.broadcast(SPECIES, ScalarDoubleTrig.COS_0);
    DoubleVector cos2 = DoubleVector.broadcast(SPECIES, ScalarDoubleTrig.COS_2);
    DoubleVector cos4 = DoubleVector.broadcast(SPECIES, ScalarDoubleTrig.COS_4);
    DoubleVector cos6 = DoubleVector.broadcast(SPECIES, ScalarDoubleTrig.COS_6);
    DoubleVector cos8 = DoubleVector.broadcast(SPECIES, ScalarDoubleTrig.COS_8);
    DoubleVector cos10 = DoubleVector.broadcast(SPECIES, ScalarDoubleTrig.COS_10);
    DoubleVector cos12 = DoubleVector.broadcast(SPECIES, ScalarDoubleTrig.COS_12);
    DoubleVector cos14 = DoubleVector.broadcast(SPECIES, ScalarDoubleTrig.COS_14);
    DoubleVector rounder = DoubleVector.broadcast(SPECIES, ScalarDoubleTrig.ROUNDER);
    DoubleVector amplitudes = DoubleVector.broadcast(SPECIES, amplitude);
    DoubleVector squares = DoubleVector.zero(SPECIES);
    for (int i = 0; i < length; i += LANES) {
      DoubleVector angle =
          DoubleVector.fromArray(SPECIES, in, i)
              .mul(DoubleVector.fromArray(SPECIES, scale, at + i));
      squares = angle.fma(angle, squares);
      DoubleVector rounded = angle.add(rounder);
      DoubleVector f = angle.sub(rounded.sub(rounder));
      DoubleVector f2 = f.mul(f);
      DoubleVector f4 = f2.mul(f2);
      DoubleVector signed =
          rounded
              .viewAsIntegralLanes()
              .lanewise(VectorOperators.LSHL, 63)
              .lanewise(VectorOperators.XOR, amplitudes.viewAsIntegralLanes())
              .viewAsFloatingLanes();
      // Terms are taken in pairs, which halves the chain of dependent operations.
      DoubleVector cos =
          f2.fma(cos14, cos12)
              .fma(f4, f2.fma(cos10, cos8))
              .fma(f4, f2.fma(cos6, cos4))
              .fma(f4, f2.fma(cos2, cos0));
      DoubleVector sin =
          sin13
              .fma(f4, f2.fma(sin11, sin9))
              .fma(f4, f2.fma(sin7, sin5))
              .fma(f4, f2.fma(sin3, sin1));
      cos.mul(signed).intoArray(out, cosAt + i);
      sin.mul(f.mul(signed)).intoArray(out, sinAt + i);
    }
    return squares.reduceLanes(VectorOperators.ADD);
  }
}
