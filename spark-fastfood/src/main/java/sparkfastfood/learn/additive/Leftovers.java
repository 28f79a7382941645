package sparkfastfood.learn.additive;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sparkfastfood.learn.holdout.Holdout;
import sparkfastfood.learn.holdout.PairedTest;
import sparkfastfood.linalg.Cores;
import sparkfastfood.model.additive.Source;
import sparkfastfood.model.additive.Term;
import sparkfastfood.model.additive.Tokens;
import sparkfastfood.numeric.FoldVector;
import sparkfastfood.numeric.Simd;
import sparkfastfood.numeric.SplitMix64;
import sparkfastfood.table.ParsedRow;

/**
 * What a fit leaves of each row in each lane: by that, terms are pruned and pairs of codes are
 * found.
 */
final class Leftovers {
  private static final int FOLDS = FoldVector.SIZE;

  /** Pairs are judged on at most so many outputs. */
  private static final int MAX_OUTPUTS = 3;

  private static final int PAIRED_CODES = 14;
  private static final int MAX_PAIRS = 12;
  private static final int TABLE = 1 << 16;
  private static final double[] PRIORS = {1, 6, 40};

  /** The share of the loss that a pair must promise, and that any term of tokens must then show. */
  private static final double LEAST_PROMISE = 0.003;

  private static final double LEAST_GAIN = 3e-4;

  private final Coefficients fit;
  private final LocalRows rows;
  private final float[] weights;
  private final int count;

  /** By row and run; the last two are times the row's weight. */
  private final float[] scores;

  private final float[] gradients;
  private final float[] hessians;
  private final byte[] fitted;
  private final byte[] validation;

  Leftovers(Coefficients fit, LocalRows rows) {
    this.fit = fit;
    this.rows = rows;
    this.weights = fit.toWeights(fit.values);
    this.count = rows.parts().stream().mapToInt(part -> part.block().rows()).sum();
    this.scores = new float[count * fit.run];
    this.gradients = new float[scores.length];
    this.hessians = new float[scores.length];
    this.fitted = new byte[count];
    this.validation = new byte[count];
    int row = 0;
    for (BlockPass part : rows.parts()) {
      for (int r = 0; r < part.block().rows(); r++, row++) {
        float[] own = part.scores(weights, r);
        int at = row * fit.run;
        System.arraycopy(own, 0, scores, at, fit.run);
        part.derive(own, r, hessians, at);
        for (int i = 0; i < fit.run; i++) {
          gradients[at + i] = own[i] * part.block().weights()[r];
          hessians[at + i] *= part.block().weights()[r];
        }
        fitted[row] = part.block().fitted()[r];
        validation[row] = part.block().validation()[r];
      }
    }
  }

  /** The first output of each row in the first lane that it judges, or NaN. */
  double[] validationScores() {
    return IntStream.range(0, count)
        .mapToDouble(
            r ->
                validation[r] == 0
                    ? Double.NaN
                    : scores[r * fit.run + Integer.numberOfTrailingZeros(validation[r])])
        .toArray();
  }

  /** About the held-out loss, in some lanes and outputs. */
  private double loss(int folds, int outputs) {
    double squares = 0;
    double hessian = 0;
    double cases = 0;
    for (int r = 0; r < count; r++) {
      for (int i = 0; i < outputs * FOLDS; i++) {
        if ((validation[r] & folds & 1 << i % FOLDS) != 0) {
          squares += gradients[r * fit.run + i] * gradients[r * fit.run + i];
          hessian += hessians[r * fit.run + i];
          cases++;
        }
      }
    }
    return squares / 2 * cases / hessian;
  }

  /** The terms without those of tokens whose loss the rows that judge would not feel. */
  List<Term> useful() {
    List<Term> terms = fit.design.terms();
    int[] starts = fit.design.starts();
    // For each term and run: the sums of slope and bend times its part c, of bend times c², and of
    // (slope c)².
    double[][][] sums = new double[terms.size()][4][fit.run];
    double[][] totals = new double[2][fit.run];
    float[] part = new float[fit.run];
    int row = 0;
    for (BlockPass pass : rows.parts()) {
      DesignBlock block = pass.block();
      for (int r = 0; r < block.rows(); r++, row++) {
        for (int from = block.start(r), to;
            validation[row] != 0 && from < block.ends()[r];
            from = to) {
          int found = Arrays.binarySearch(starts, block.slots()[from]);
          int term = found >= 0 ? found : -found - 2;
          for (to = from; to < block.ends()[r] && block.slots()[to] < starts[term + 1]; ) {
            to++;
          }
          if (term < 0 || terms.get(term) instanceof Tokens) {
            Simd.foldVectors()
                .gather(weights, fit.run, block.slots(), block.values(), from, to, part, 0);
            add(row, part, term < 0 ? null : sums[term], totals);
          }
        }
      }
    }
    double least = LEAST_GAIN * loss(-1, fit.task.outputs());
    // Periods help later rows only through the other terms, and shared slots have their evidence
    // outside the sample.
    return IntStream.range(0, terms.size())
        .filter(
            t ->
                !(terms.get(t) instanceof Tokens tokens)
                    || tokens.source().aspect() == Source.Aspect.PERIOD
                    || (tokens.shared() > 0 && tokens.source().partner() == null)
                    || isFelt(sums[t], totals, least))
        .mapToObj(terms::get)
        .toList();
  }

  private void add(int row, float[] part, double @Nullable [][] sums, double[][] totals) {
    for (int folds = validation[row] & 0xFF; folds != 0; folds &= folds - 1) {
      for (int i = Integer.numberOfTrailingZeros(folds); i < fit.run; i += FOLDS) {
        double gradient = gradients[row * fit.run + i];
        double hessian = hessians[row * fit.run + i];
        if (sums == null) {
          totals[0][i] += gradient;
          totals[1][i] += hessian;
        } else {
          sums[0][i] += gradient * part[i];
          sums[1][i] += hessian * part[i];
          sums[2][i] += hessian * part[i] * part[i];
          sums[3][i] += gradient * part[i] * gradient * part[i];
        }
      }
    }
  }

  /** The part's mean is left out of account, since the intercept could take that over. */
  private static boolean isFelt(double[][] sums, double[][] totals, double least) {
    double rise = 0;
    for (int i = 0; i < totals[0].length; i++) {
      double mean = totals[1][i] > 0 ? sums[1][i] / totals[1][i] : 0;
      rise += (sums[2][i] - mean * sums[1][i]) / 2 - (sums[0][i] - mean * totals[0][i]);
    }
    return rise > Math.max(least, 0.5 * Math.sqrt(PairedTest.total(sums[3])));
  }

  /** The pairs of codes whose shrunken means would remove the most of the held-out loss. */
  List<Source> promisingPairs(List<Source> codes, List<ParsedRow> fields) {
    List<Source> strongest =
        codes.stream()
            .sorted(Comparator.comparingDouble(code -> -strength(code)))
            .limit(PAIRED_CODES)
            .toList();
    List<long[]> keys =
        Cores.map(
            strongest.size(), i -> fields.stream().mapToLong(strongest.get(i)::key).toArray());
    List<int[]> pairs =
        IntStream.range(0, strongest.size())
            .boxed()
            .flatMap(i -> IntStream.range(0, i).mapToObj(j -> new int[] {j, i}))
            .toList();
    int folds = count > 8000 ? 2 : Holdout.FOLDS;
    int outputs = Math.min(MAX_OUTPUTS, fit.task.outputs());
    List<Double> gains =
        Cores.map(
            pairs.size(),
            p -> gain(keys.get(pairs.get(p)[0]), keys.get(pairs.get(p)[1]), folds, outputs));
    double least = Math.max(LEAST_PROMISE, 4.0 / count) * loss((1 << folds) - 1, outputs);
    return IntStream.range(0, pairs.size())
        .filter(p -> gains.get(p) > least)
        .boxed()
        .sorted(Comparator.comparingDouble(p -> -gains.get(p)))
        .limit(MAX_PAIRS)
        .map(p -> strongest.get(pairs.get(p)[0]).with(strongest.get(pairs.get(p)[1])))
        .toList();
  }

  /** How much the fit makes of a code's column. */
  private double strength(Source code) {
    double squares = 0;
    for (int t = 0; t < fit.design.terms().size(); t++) {
      Term term = fit.design.terms().get(t);
      if (term.source().column() == code.column()) {
        for (int i = fit.design.starts()[t] * fit.run;
            i < fit.design.starts()[t + 1] * fit.run;
            i++) {
          squares += weights[i] * weights[i] / (double) term.slots();
        }
      }
    }
    return squares;
  }

  private double gain(long[] first, long[] second, int folds, int outputs) {
    int size = Math.min(TABLE, 4 * Integer.highestOneBit(count));
    int[] places = new int[count];
    Arrays.setAll(places, r -> 2 * ((int) SplitMix64.hash(first[r], second[r]) & (size - 1)));
    float[] sums = new float[2 * size];
    double[] gains = new double[PRIORS.length];
    for (int i = 0; i < outputs * FOLDS; i++) {
      int fold = 1 << i % FOLDS;
      if (i % FOLDS >= folds) {
        continue;
      }
      Arrays.fill(sums, 0);
      for (int r = 0; r < count; r++) {
        if ((fitted[r] & fold) != 0) {
          sums[places[r]] += gradients[r * fit.run + i];
          sums[places[r] + 1] += hessians[r * fit.run + i];
        }
      }
      for (int r = 0; r < count; r++) {
        for (int p = 0; (validation[r] & fold) != 0 && p < PRIORS.length; p++) {
          double effect = sums[places[r]] / (sums[places[r] + 1] + PRIORS[p]);
          gains[p] +=
              effect * (gradients[r * fit.run + i] - effect * hessians[r * fit.run + i] / 2);
        }
      }
    }
    return Arrays.stream(gains).max().orElseThrow();
  }
}
