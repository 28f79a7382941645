package sparkfastfood.kernel;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.random.RandomGenerator;
import sparkfastfood.kernel.PowerSeriesKernel.SeriesTerm;

/**
 * How the output's columns are shared among a kernel's terms.
 *
 * @param expected each count's expectation, which a term's weight is divided by to stay unbiased
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record ColumnShares(int[] counts, double[] expected) {

  /** Shares by each term's weight at the given norm. */
  static ColumnShares of(List<SeriesTerm> terms, double norm, int width, RandomGenerator random) {
    double[] logWeights =
        terms.stream()
            .mapToDouble(
                term -> StrictMath.log(term.weight()) + 2 * term.power() * StrictMath.log(norm))
            .toArray();
    if (terms.size() > width) {
      return sampled(normalised(logWeights), width, random);
    }
    if (terms.stream().anyMatch(term -> term.degree() > 0)) {
      // One column makes a term of degree 0 exact.
      Arrays.setAll(
          logWeights, t -> terms.get(t).degree() == 0 ? Double.NEGATIVE_INFINITY : logWeights[t]);
    }
    int[] counts = spread(normalised(logWeights), width - terms.size(), 0.5);
    Arrays.setAll(counts, t -> counts[t] + 1);
    return new ColumnShares(counts, Arrays.stream(counts).asDoubleStream().toArray());
  }

  /** Too few columns for one each. A tenth of the chance is even, so that no term is ruled out. */
  private static ColumnShares sampled(double[] shares, int width, RandomGenerator random) {
    double[] chances =
        Arrays.stream(shares).map(share -> 0.9 * share + 0.1 / shares.length).toArray();
    return new ColumnShares(
        spread(chances, width, random.nextDouble()),
        Arrays.stream(chances).map(chance -> chance * width).toArray());
  }

  /** Systematic sampling: whole counts that add up to the total, each within 1 of its share. */
  private static int[] spread(double[] shares, int total, double offset) {
    int[] counts = new int[shares.length];
    double cumulative = 0;
    int given = 0;
    for (int t = 0; t < shares.length; t++) {
      cumulative += shares[t];
      int upTo =
          t == shares.length - 1 ? total : Math.min(total, (int) (cumulative * total + offset));
      counts[t] = upTo - given;
      given = upTo;
    }
    return counts;
  }

  private static double[] normalised(double[] logWeights) {
    double top = Arrays.stream(logWeights).max().orElseThrow();
    double[] weights =
        Arrays.stream(logWeights).map(logWeight -> StrictMath.exp(logWeight - top)).toArray();
    double sum = Arrays.stream(weights).reduce(0, Double::sum);
    return Arrays.stream(weights).map(weight -> weight / sum).toArray();
  }
}
