package sparkfastfood.numeric;

import static sparkfastfood.numeric.VectorFloatLoops.LANES;
import static sparkfastfood.numeric.VectorFloatLoops.SPECIES;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;

/**
 * {@link ScalarFloatTrig}'s method on vectors. It takes two loops, because in one the chain of
 * dependent operations outgrows the CPU's window, and runs a third slower.
 */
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
    float squares = reduce(in, scale, at, out, cosAt, whole);
    // One test after the loop spares it a branch: a huge angle sends them all to the scalar code.
    int done = squares < ScalarFloatTrig.LARGEST_ANGLE * ScalarFloatTrig.LARGEST_ANGLE ? whole : 0;
    evaluate(amplitude, out, cosAt, sinAt, done);
    ScalarFloatTrig.cosSin(in, scale, at, amplitude, out, cosAt, sinAt, done, length);
  }

  /**
   * Leaves each angle's fraction where its cosine will go, and returns the angles' sum of squares.
   */
  private static float reduce(
      float[] in, float[] scale, int at, float[] out, int cosAt, int length) {
    FloatVector rounder = FloatVector.broadcast(SPECIES, ScalarFloatTrig.ROUNDER);
    FloatVector squares = FloatVector.zero(SPECIES);
    for (int i = 0; i < length; i += LANES) {
      FloatVector angle =
          FloatVector.fromArray(SPECIES, in, i).mul(FloatVector.fromArray(SPECIES, scale, at + i));
      squares = angle.fma(angle, squares);
      angle.sub(angle.add(rounder).sub(rounder)).intoArray(out, cosAt + i);
    }
    return squares.reduceLanes(VectorOperators.ADD);
  }

  private static void evaluate(float amplitude, float[] out, int cosAt, int sinAt, int length) {
    FloatVector pa = FloatVector.broadcast(SPECIES, ScalarFloatTrig.PA);
    FloatVector pb = FloatVector.broadcast(SPECIES, ScalarFloatTrig.PB);
    FloatVector pc = FloatVector.broadcast(SPECIES, ScalarFloatTrig.PC);
    FloatVector qa = FloatVector.broadcast(SPECIES, ScalarFloatTrig.QA);
    FloatVector qb = FloatVector.broadcast(SPECIES, ScalarFloatTrig.QB);
    FloatVector qc = FloatVector.broadcast(SPECIES, ScalarFloatTrig.QC);
    FloatVector qd = FloatVector.broadcast(SPECIES, ScalarFloatTrig.QD);

    FloatVector amplitudes = FloatVector.broadcast(SPECIES, amplitude);
    FloatVector minusTwice = FloatVector.broadcast(SPECIES, -2 * amplitude);
    for (int i = 0; i < length; i += LANES) {
      FloatVector f = FloatVector.fromArray(SPECIES, out, cosAt + i);
      FloatVector f2 = f.mul(f);
      FloatVector p = f2.add(pa).fma(f2, pb);
      FloatVector q = qa.fma(f2, qb).fma(f2, qc);
      if (ScalarFloatTrig.WIDE) {
        p = p.fma(f2, pc);
        q = q.fma(f2, qd);
      }
      p = p.mul(f);
      FloatVector p2 = p.mul(p);
      FloatVector ratio = minusTwice.div(q.fma(q, p2));
      p2.fma(ratio, amplitudes).intoArray(out, cosAt + i);
      p.mul(q).mul(ratio).intoArray(out, sinAt + i);
    }
  }
}
