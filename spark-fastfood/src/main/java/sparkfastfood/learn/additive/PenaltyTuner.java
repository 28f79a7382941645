package sparkfastfood.learn.additive;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import sparkfastfood.linalg.Cores;
import sparkfastfood.numeric.FoldVector;
import sparkfastfood.solver.problem.Pass;

/**
 * Chooses each term's penalties by gradient descent on the validation loss. That hypergradient
 * takes one more linear solve (Pedregosa, 2016). The more the folds agree on its sign, the longer
 * the step.
 */
final class PenaltyTuner {
  private static final int PASSES = 7;
  private static final double FIRST_STEP = 1.5;
  private static final double LONGEST_STEP = 2.5;
  private static final double LEAST = Math.log(1e-4);
  private static final double MOST = Math.log(1e9);

  /**
   * With this many rows to each penalty, half its step follows its own gradient, and half that of
   * all penalties of its kind.
   */
  private static final double ROWS_FOR_OWN_STEP = 10;

  /** A gradient far below this share of the loss moves nothing. */
  private static final double FAINT = 3e-6;

  private PenaltyTuner() {}

  static void tune(Coefficients fit, LocalRows rows, int steps) {
    int count = fit.penalties.length;
    int size = rows.count();
    double own = size / (size + ROWS_FOR_OWN_STEP * 2 * fit.design.terms().size());
    float[] adjoint = new float[fit.values.length];
    double[] lengths = new double[count];
    double[] lastMoves = new double[count];
    Arrays.fill(lengths, FIRST_STEP);
    Newton.minimise(fit, rows, 3 * PASSES, 1e-3);
    for (int step = 0; step < steps && !Cores.isOutOfTime("the additive model's tuning"); step++) {

      Newton newton = new Newton(fit, rows);
      newton.step(PASSES, 2e-5);
      newton.approach(
          fit.fromWeights(rows.validationGradient(fit.toWeights(fit.values))), adjoint, PASSES);
      double[][] gradients = gradients(fit, newton.ridges(), adjoint);
      Map<Penalty, double[]> byKind = new EnumMap<>(Penalty.class);
      for (int g = 0; g < count; g++) {
        Pass.add(
            byKind.computeIfAbsent(Coefficients.kind(g), none -> new double[FoldVector.SIZE]),
            gradients[g]);
      }
      double faint = FAINT * newton.loss() / FoldVector.SIZE;
      for (int g = 0; g < count; g++) {
        double move =
            -own * agreement(gradients[g], faint)
                - (1 - own)
                    * agreement(Objects.requireNonNull(byKind.get(Coefficients.kind(g))), faint);
        lengths[g] =
            Math.min(
                LONGEST_STEP,
                lengths[g]
                    * (move * lastMoves[g] < 0 ? 0.5 : move * lastMoves[g] > 0.5 ? 1.25 : 1));
        lastMoves[g] = move;
        fit.penalties[g] =
            Math.max(
                LEAST,
                Math.min(
                    MOST, fit.penalties[g] + (step == steps - 1 ? 0.5 : 1) * lengths[g] * move));
      }
    }
    Newton.minimise(fit, rows, 2 * PASSES, 1e-4);
  }

  /** For each penalty and fold, the validation loss's derivative by the penalty's logarithm. */
  static double[][] gradients(Coefficients fit, float[] ridges, float[] adjoint) {
    double[][] gradients = new double[fit.penalties.length][FoldVector.SIZE];
    for (int slot = 1; slot < fit.groups.length; slot++) {
      double[] folds = gradients[fit.groups[slot]];
      for (int i = slot * fit.run; i < (slot + 1) * fit.run; i++) {
        folds[i & (FoldVector.SIZE - 1)] -= ridges[i] * fit.values[i] * adjoint[i];
      }
    }
    return gradients;
  }

  /** How far the folds' gradients share a sign, from -1 to 1. */
  private static double agreement(double[] gradients, double faint) {
    double sum = 0;
    double size = faint + Double.MIN_NORMAL;
    for (double gradient : gradients) {
      sum += gradient;
      size += Math.abs(gradient);
    }
    return sum / size;
  }
}
