package sparkfastfood.learn.additive;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import sparkfastfood.learn.holdout.PairedTest;
import sparkfastfood.model.additive.Source;
import sparkfastfood.model.additive.Term;
import sparkfastfood.model.additive.Tokens;
import sparkfastfood.numeric.FoldVector;
import sparkfastfood.numeric.Simd;

/**
 * Drops the token terms that do not lower the validation loss. The rise in loss without a term is
 * estimated from each row's gradient and Hessian, so nothing is fitted again.
 */
final class TermPruner {
  private static final int FOLDS = FoldVector.SIZE;

  /** The share of the validation loss that a term must remove. */
  private static final double LEAST_GAIN = 3e-4;

  private final Coefficients fit;
  private final float[] weights;

  /**
   * By term, then four sums, then output and fold. With gradient g, Hessian h and the term's
   * contribution c to the score, they are the sums of gc, hc, hc² and (gc)².
   */
  private final double[][][] sums;

  /** The sums of g and of h, by output and fold. */
  private final double[][] totals;

  private double squares;
  private double cases;

  TermPruner(Coefficients fit, LocalRows rows) {
    this.fit = fit;
    this.weights = fit.toWeights(fit.values);
    this.sums = new double[fit.design.terms().size()][][];
    Arrays.setAll(
        sums, t -> new double[4][fit.design.terms().get(t) instanceof Tokens ? fit.run : 0]);
    this.totals = new double[2][fit.run];
    rows.parts().forEach(this::add);
  }

  private void add(BlockPass pass) {
    DesignBlock block = pass.block();
    int[] starts = fit.design.starts();
    float[] hessians = new float[fit.run];
    float[] part = new float[fit.run];
    for (int r = 0; r < block.rows(); r++) {
      if (block.validation()[r] == 0) {
        continue;
      }
      float[] gradients = pass.scores(weights, r);
      pass.derive(gradients, r, hessians, 0);
      for (int i = 0; i < fit.run; i++) {
        gradients[i] *= block.weights()[r];
        hessians[i] *= block.weights()[r];
      }
      for (int from = block.start(r), to; from < block.ends()[r]; from = to) {
        int found = Arrays.binarySearch(starts, block.slots()[from]);
        int term = found >= 0 ? found : -found - 2;
        for (to = from; to < block.ends()[r] && block.slots()[to] < starts[term + 1]; ) {
          to++;
        }
        if (term < 0 || fit.design.terms().get(term) instanceof Tokens) {
          Simd.foldVectors()
              .gather(weights, fit.run, block.slots(), block.values(), from, to, part, 0);
          add(term, block.validation()[r], gradients, hessians, part);
        }
      }
    }
  }

  /** Term -1 is the intercept, which every row has once, and so stands for the totals. */
  private void add(int term, byte validation, float[] gradients, float[] hessians, float[] part) {
    for (int folds = validation & 0xFF; folds != 0; folds &= folds - 1) {
      for (int i = Integer.numberOfTrailingZeros(folds); i < fit.run; i += FOLDS) {
        double gradient = gradients[i];
        double hessian = hessians[i];
        if (term < 0) {
          totals[0][i] += gradient;
          totals[1][i] += hessian;
          squares += gradient * gradient;
          cases++;
        } else {
          sums[term][0][i] += gradient * part[i];
          sums[term][1][i] += hessian * part[i];
          sums[term][2][i] += hessian * part[i] * part[i];
          sums[term][3][i] += gradient * part[i] * gradient * part[i];
        }
      }
    }
  }

  /** Returns the terms, less any token term that does not lower the validation loss. */
  List<Term> useful(Predicate<Source> isIncomplete) {
    List<Term> terms = fit.design.terms();
    double least = LEAST_GAIN * squares / 2 * cases / PairedTest.total(totals[1]);
    // Periods help later rows only through the other terms. A column with more keys than the
    // sample shows has its evidence outside the sample.
    return IntStream.range(0, terms.size())
        .filter(
            t ->
                !(terms.get(t) instanceof Tokens tokens)
                    || tokens.source().aspect() == Source.Aspect.PERIOD
                    || ((tokens.shared() > 0 || isIncomplete.test(tokens.source()))
                        && tokens.source().partner() == null)
                    || lowersLoss(sums[t], least))
        .mapToObj(terms::get)
        .toList();
  }

  /** The term's mean is left out of account, since the intercept could take that over. */
  private boolean lowersLoss(double[][] own, double least) {
    double rise = 0;
    for (int i = 0; i < totals[0].length; i++) {
      double mean = totals[1][i] > 0 ? own[1][i] / totals[1][i] : 0;
      rise += (own[2][i] - mean * own[1][i]) / 2 - (own[0][i] - mean * totals[0][i]);
    }
    return rise > Math.max(least, 0.5 * Math.sqrt(PairedTest.total(own[3])));
  }
}
