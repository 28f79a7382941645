package sparkfastfood.learn.additive;

import sparkfastfood.numeric.Simd;

/**
 * An additive model's training rows, on the driver or on the executors. Weights are laid out by
 * slot, then output, then fold.
 */
public interface DesignRows extends AutoCloseable {
  /**
   * The loss's gradient, then its Hessian's diagonal, then the sum of the rows' squared gradients.
   */
  float[] gradient(float[] weights);

  /** The Hessian, at the weights of the last call of {@link #gradient}, times a direction. */
  float[] hessianTimes(float[] direction);

  @Override
  default void close() {}

  /** Joins two parts of such a sum, in the first. */
  static float[] add(float[] total, float[] part) {
    if (total.length == 0) {
      return part;
    }
    Simd.floats().addScaled(part, 1, total, part.length);
    return total;
  }
}
