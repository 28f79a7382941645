package sparkfastfood.projection;

import org.apache.commons.math3.random.RandomGenerator;

/**
 * Standard normal draws, kept as floats to halve the model. Lengths are worked out from the rounded
 * values, so directions are still unit vectors to double precision.
 */
final class Gaussians {
  static final String NAME = "gaussians";

  private Gaussians() {}

  static float[] draw(int count, RandomGenerator random) {
    float[] values = new float[count];
    for (int i = 0; i < count; i++) {
      values[i] = (float) random.nextGaussian();
    }
    return values;
  }

  static double sumOfSquares(float[] values, int from, int length) {
    double sum = 0;
    for (int i = from; i < from + length; i++) {
      sum += (double) values[i] * values[i];
    }
    return sum;
  }
}
