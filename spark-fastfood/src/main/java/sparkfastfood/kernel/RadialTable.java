package sparkfastfood.kernel;

import sparkfastfood.numeric.Loops;

/**
 * A radial kernel's values by squared distance, interpolated in a table. Matérn's and Bessel's are
 * integrals, far too slow to evaluate for each pair of rows, and even the exponential is slower
 * than a look-up. Thread-safe.
 */
public final class RadialTable {
  /** Even steps in r/(1 + r). A parabola through three of them is right to about 1e-10. */
  private static final int STEPS = 4096;

  /** For each step: the value at its start, and the parabola's two coefficients. */
  private final double[] table = new double[3 * (STEPS + 1)];

  /** The settings' σ is not used. */
  public RadialTable(MapSettings settings) {
    RadialKernel kernel = (RadialKernel) settings.kernel().create(settings.withoutLowTerms());
    double[] halves = new double[2 * STEPS + 1];
    for (int i = 0; i < 2 * STEPS; i++) {
      halves[i] = kernel.valueAt(i / (2.0 * STEPS - i));
    }
    for (int i = 0; i < STEPS; i++) {
      double square = 2 * (halves[2 * i] - 2 * halves[2 * i + 1] + halves[2 * i + 2]);
      table[3 * i] = halves[2 * i];
      table[3 * i + 1] = halves[2 * i + 2] - halves[2 * i] - square;
      table[3 * i + 2] = square;
    }
  }

  /**
   * Writes the kernel's value for each squared distance. The two arrays may be the same.
   *
   * @param sigma in the distances' unit
   */
  public <A> void evaluate(Loops<A> loops, A squaredDistances, double sigma, A out, int length) {
    double[] values = new double[length];
    loops.widen(squaredDistances, 0, values, 0, length);
    // Alone in its loop, the root and the division are vectorized. Rounding may leave a tiny
    // negative square.
    for (int j = 0; j < length; j++) {
      values[j] = STEPS - STEPS * sigma / (sigma + Math.sqrt(Math.abs(values[j])));
    }
    for (int j = 0; j < length; j++) {
      int step = values[j] < STEPS ? (int) values[j] : STEPS;
      double within = step < STEPS ? values[j] - step : 0;
      double value =
          table[3 * step] + within * (table[3 * step + 1] + within * table[3 * step + 2]);
      // Denormal floats would slow every later product a hundredfold.
      values[j] = Math.abs(value) < 1e-12 ? 0 : value;
    }
    loops.narrow(values, 0, 1, out, 0, length);
  }
}
