package sparkfastfood.numeric;

import static sparkfastfood.numeric.VectorDoubleLoops.LANES;
import static sparkfastfood.numeric.VectorDoubleLoops.SPECIES;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;

/**
 * {@link ScalarDoubleTrig}'s method on vectors. It takes two loops, because in one the chain of
 * dependent operations outgrows the CPU's window, and runs a third slower.
 */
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
    double squares = reduce(in, scale, at, out, cosAt, whole);
    // One test after the loop spares it a branch: a huge angle sends them all to the scalar code.
    int done =
        squares < ScalarDoubleTrig.LARGEST_ANGLE * ScalarDoubleTrig.LARGEST_ANGLE ? whole : 0;
    evaluate(amplitude, out, cosAt, sinAt, done);
    ScalarDoubleTrig.cosSin(in, scale, at, amplitude, out, cosAt, sinAt, done, length);
  }

  /**
   * Leaves each angle's fraction where its cosine will go, and returns the angles' sum of squares.
   */
  private static double reduce(
      double[] in, double[] scale, int at, double[] out, int cosAt, int length) {
    DoubleVector rounder = DoubleVector.broadcast(SPECIES, ScalarDoubleTrig.ROUNDER);
    DoubleVector squares = DoubleVector.zero(SPECIES);
    for (int i = 0; i < length; i += LANES) {
      DoubleVector angle =
          DoubleVector.fromArray(SPECIES, in, i)
              .mul(DoubleVector.fromArray(SPECIES, scale, at + i));
      squares = angle.fma(angle, squares);
      angle.sub(angle.add(rounder).sub(rounder)).intoArray(out, cosAt + i);
    }
    return squares.reduceLanes(VectorOperators.ADD);
  }

  private static void evaluate(double amplitude, double[] out, int cosAt, int sinAt, int length) {
    DoubleVector p1 = DoubleVector.broadcast(SPECIES, ScalarDoubleTrig.P1);
    DoubleVector p3 = DoubleVector.broadcast(SPECIES, ScalarDoubleTrig.P3);
    DoubleVector p5 = DoubleVector.broadcast(SPECIES, ScalarDoubleTrig.P5);
    DoubleVector q0 = DoubleVector.broadcast(SPECIES, ScalarDoubleTrig.Q0);
    DoubleVector q2 = DoubleVector.broadcast(SPECIES, ScalarDoubleTrig.Q2);
    DoubleVector q4 = DoubleVector.broadcast(SPECIES, ScalarDoubleTrig.Q4);
    DoubleVector q6 = DoubleVector.broadcast(SPECIES, ScalarDoubleTrig.Q6);
    DoubleVector amplitudes = DoubleVector.broadcast(SPECIES, amplitude);
    DoubleVector minusTwice = DoubleVector.broadcast(SPECIES, -2 * amplitude);
    for (int i = 0; i < length; i += LANES) {
      DoubleVector f = DoubleVector.fromArray(SPECIES, out, cosAt + i);
      DoubleVector f2 = f.mul(f);
      DoubleVector p = f2.add(p5).fma(f2, p3).fma(f2, p1).mul(f);
      DoubleVector q = q6.fma(f2, q4).fma(f2, q2).fma(f2, q0);
      DoubleVector p2 = p.mul(p);
      DoubleVector ratio = minusTwice.div(q.fma(q, p2));
      p2.fma(ratio, amplitudes).intoArray(out, cosAt + i);
      p.mul(q).mul(ratio).intoArray(out, sinAt + i);
    }
  }
}
