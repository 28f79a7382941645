package sparkfastfood.kernel;

import java.util.ArrayList;
import java.util.List;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Recurrence;

/**
 * Σ c_p (x·y)^p through spherical harmonics. With L_k the Legendre polynomials in D dimensions and
 * N_k the number of harmonics of degree k, t^p = Σ a_{p,k} L_k(t) and L_k(x̂·ŷ) = N_k E[L_k(x̂·u)
 * L_k(ŷ·u)]. So there is one term for each pair (p, k).
 */
final class HarmonicKernel extends PowerSeriesKernel {
  HarmonicKernel(MapSettings settings) {
    super(settings);
  }

  @Override
  public double value(InputRow x, InputRow y) {
    double dot = inputScale * inputScale * x.dot(y);
    double sum = 0;
    for (int p = coefficients.length - 1; p >= 0; p--) {
      sum = sum * dot + coefficients[p];
    }
    return sum;
  }

  @Override
  List<SeriesTerm> terms() {
    List<SeriesTerm> terms = new ArrayList<>();
    double[] expansion = {1};
    for (int p = 0; p < coefficients.length; p++) {
      for (int k = 0; k <= p; k++) {
        terms.add(new SeriesTerm(p, k, coefficients[p] * expansion[k]));
      }
      expansion = timesT(expansion);
    }
    return terms;
  }

  /** Multiplies a Legendre series by t, using t L_k = up(k) L_{k+1} + (1 - up(k)) L_{k-1}. */
  private double[] timesT(double[] series) {
    double[] product = new double[series.length + 1];
    for (int k = 0; k < series.length; k++) {
      product[k + 1] += up(k) * series[k];
      if (k > 0) {
        product[k - 1] += down(k) * series[k];
      }
    }
    return product;
  }

  private double up(int k) {
    return (k + dimension - 2.0) / (2.0 * k + dimension - 2);
  }

  private double down(int k) {
    return k / (2.0 * k + dimension - 2);
  }

  /** √N_k L_k. These are orthonormal, so their recurrence never forms N_k, which overflows. */
  @Override
  Recurrence polynomials() {
    double[] rise = new double[coefficients.length];
    double[] fall = new double[coefficients.length];
    double before = 0;
    for (int k = 0; k < rise.length; k++) {
      double link = Math.sqrt(up(k) * down(k + 1));
      rise[k] = 1 / link;
      fall[k] = -before / link;
      before = link;
    }
    return new Recurrence(rise, fall);
  }
}
