package sparkfastfood.learn.additive;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import sparkfastfood.learn.holdout.Holdout;
import sparkfastfood.linalg.Cores;
import sparkfastfood.model.additive.Source;
import sparkfastfood.numeric.FoldVector;
import sparkfastfood.numeric.SplitMix64;
import sparkfastfood.table.ParsedRow;

/**
 * Finds the pairs of categorical columns that interact, on the tuning rows. Each pair's keys get
 * the shrunken mean of the training rows' residuals, and the validation rows measure what that
 * gains.
 */
final class InteractionScreener {
  private static final int FOLDS = FoldVector.SIZE;
  private static final int PAIRED_CODES = 14;
  private static final int MAX_PAIRS = 12;

  /** The most hash buckets for a pair's keys. */
  private static final int TABLE = 1 << 16;

  /** The ridge penalties that are tried, in rows. */
  private static final double[] PRIORS = {1, 6, 40};

  /** The share of the validation loss that a pair must remove. */
  private static final double LEAST_PROMISE = 0.003;

  private final Coefficients fit;
  private final FoldResiduals residuals;

  InteractionScreener(Coefficients fit, LocalRows rows) {
    this.fit = fit;
    this.residuals = new FoldResiduals(fit, rows);
  }

  /** The pairs of codes whose shrunken means would remove the most of the held-out loss. */
  List<Source> promisingPairs(List<Source> codes, List<ParsedRow> fields) {
    List<Source> strongest = fit.strongest(codes, PAIRED_CODES);
    List<long[]> keys =
        Cores.map(
            strongest.size(), i -> fields.stream().mapToLong(strongest.get(i)::key).toArray());
    List<int[]> pairs =
        IntStream.range(0, strongest.size())
            .boxed()
            .flatMap(i -> IntStream.range(0, i).mapToObj(j -> new int[] {j, i}))
            .toList();
    int folds = residuals.count > 8000 ? 2 : Holdout.FOLDS;

    List<Double> gains =
        Cores.map(
            pairs.size(), p -> gain(keys.get(pairs.get(p)[0]), keys.get(pairs.get(p)[1]), folds));
    double least =
        Math.max(LEAST_PROMISE, 4.0 / residuals.count) * residuals.loss((1 << folds) - 1);
    return IntStream.range(0, pairs.size())
        .filter(p -> gains.get(p) > least)
        .boxed()
        .sorted(Comparator.comparingDouble(p -> -gains.get(p)))
        .limit(MAX_PAIRS)
        .map(p -> strongest.get(pairs.get(p)[0]).with(strongest.get(pairs.get(p)[1])))
        .toList();
  }

  /** The validation loss that a pair removes, under the best of the penalties. */
  private double gain(long[] first, long[] second, int folds) {
    int size = Math.min(TABLE, 4 * Integer.highestOneBit(residuals.count));
    int[] places = new int[residuals.count];
    Arrays.setAll(places, r -> 2 * ((int) SplitMix64.hash(first[r], second[r]) & (size - 1)));
    float[] sums = new float[2 * size];
    double[] gains = new double[PRIORS.length];
    for (int i = 0; i < residuals.run; i++) {
      int fold = 1 << i % FOLDS;
      if (i % FOLDS >= folds) {
        continue;
      }
      Arrays.fill(sums, 0);
      for (int r = 0; r < residuals.count; r++) {
        if ((residuals.fitted[r] & fold) != 0) {
          sums[places[r]] += residuals.gradients[r * residuals.run + i];
          sums[places[r] + 1] += residuals.hessians[r * residuals.run + i];
        }
      }
      for (int r = 0; r < residuals.count; r++) {
        for (int p = 0; (residuals.validation[r] & fold) != 0 && p < PRIORS.length; p++) {
          double effect = sums[places[r]] / (sums[places[r] + 1] + PRIORS[p]);
          gains[p] +=
              effect
                  * (residuals.gradients[r * residuals.run + i]
                      - effect * residuals.hessians[r * residuals.run + i] / 2);
        }
      }
    }
    return Arrays.stream(gains).max().orElseThrow();
  }
}
