package sparkfastfood.kernel;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.CombinatoricsUtils;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Recurrence;

/**
 * The paper's cheaper polynomial kernel, whose features are plain powers (x·u)^p. Each power is
 * rescaled to give c_p at x = y on the unit sphere, or the high ones would vanish.
 */
final class DirectPolynomialKernel extends PowerSeriesKernel {
  DirectPolynomialKernel(MapSettings settings) {
    super(settings);
  }

  @Override
  public double value(InputRow x, InputRow y) {
    double norms = Math.sqrt(x.squaredNorm()) * Math.sqrt(y.squaredNorm());
    double cosine = norms == 0 ? 0 : Math.max(-1, Math.min(1, x.dot(y) / norms));
    double sum = 0;
    for (int p = 0; p < coefficients.length; p++) {
      sum += coefficients[p] * Math.pow(inputScale * inputScale * norms, p) * onSphere(p, cosine);
    }
    return sum;
  }

  /** E[(x̂·u)^p (ŷ·u)^p] over its value at x = y. The odd terms of the paper's sum are zero. */
  private static double onSphere(int p, double cosine) {
    double sum = 0;
    double moments = 1; // (2p-i-1)!! (i-1)!! / (2p-1)!!
    for (int i = 0; i <= p; i += 2) {
      sum +=
          CombinatoricsUtils.binomialCoefficient(p, i)
              * Math.pow(cosine, p - i)
              * Math.pow(1 - cosine * cosine, i / 2.0)
              * moments;
      moments *= (i + 1.0) / (2 * p - i - 1);
    }
    return sum;
  }

  @Override
  List<SeriesTerm> terms() {
    return IntStream.range(0, coefficients.length)
        .mapToObj(p -> new SeriesTerm(p, p, coefficients[p]))
        .toList();
  }

  /** t^p over the root of E[t^2p] = (2p-1)!! / (D (D+2) … (D+2p-2)). */
  @Override
  Recurrence polynomials() {
    double[] rise = new double[coefficients.length];
    Arrays.setAll(rise, k -> Math.sqrt((dimension + 2.0 * k) / (2 * k + 1)));
    return new Recurrence(rise, new double[rise.length]);
  }
}
