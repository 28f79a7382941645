package sparkfastfood.solver.problem;

import java.io.Serializable;
import java.util.Iterator;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.numeric.Simd;

/** A sum over rows, which may be taken in parts on different machines. */
public interface Pass extends Serializable {
  /** This part's share of the sum, given the pass's argument. */
  double[] run(FeatureMap<?> map, double[] argument, Iterator<Instance> instances);

  default long resultLength(FeatureMap<?> map, double[] argument) {
    return argument.length + 1L;
  }

  /** Joins two parts, in the first. */
  static double[] add(double[] total, double[] part) {
    if (total.length == 0) {
      return part;
    }
    Simd.doubles().addScaled(part, 1, total, part.length);
    return total;
  }
}
