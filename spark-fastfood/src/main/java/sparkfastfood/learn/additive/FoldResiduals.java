package sparkfastfood.learn.additive;

import sparkfastfood.numeric.FoldVector;

/**
 * Each tuning row's score, gradient and Hessian in every fold, for the first few outputs. They are
 * used to prune terms and to find interactions between categories.
 */
final class FoldResiduals {
  /** Interactions are screened on at most this many outputs, which bounds the memory. */
  static final int MAX_OUTPUTS = 3;

  private static final int FOLDS = FoldVector.SIZE;

  final int count;
  final int outputs;

  /** The values that a row has in the next two arrays: one for each output and fold. */
  final int run;

  /** Times the row's weight. */
  final float[] gradients;

  final float[] hessians;

  /** For each row, a bit for each fold that trains on it, and for each that validates on it. */
  final byte[] fitted;

  final byte[] validation;

  private final double[] validationScores;

  FoldResiduals(Coefficients fit, LocalRows rows) {
    this.count = rows.count();
    this.outputs = Math.min(MAX_OUTPUTS, fit.task.outputs());
    this.run = outputs * FOLDS;
    this.gradients = new float[count * run];
    this.hessians = new float[count * run];
    this.fitted = new byte[count];
    this.validation = new byte[count];
    this.validationScores = new double[count];
    float[] weights = fit.toWeights(fit.values);
    float[] hessian = new float[fit.run];
    int row = 0;
    for (BlockPass part : rows.parts()) {
      DesignBlock block = part.block();
      for (int r = 0; r < block.rows(); r++, row++) {
        fitted[row] = block.fitted()[r];
        validation[row] = block.validation()[r];
        float[] own = part.scores(weights, r);
        validationScores[row] =
            validation[row] == 0 ? Double.NaN : own[Integer.numberOfTrailingZeros(validation[row])];
        part.derive(own, r, hessian, 0);
        for (int i = 0; i < run; i++) {
          gradients[row * run + i] = own[i] * block.weights()[r];
          hessians[row * run + i] = hessian[i] * block.weights()[r];
        }
      }
    }
  }

  /** Each row's first output in the first fold that validates on it, or NaN if none does. */
  double[] validationScores() {
    return validationScores;
  }

  /** A quadratic estimate of the validation loss in the folds of a bit mask. */
  double loss(int folds) {
    double squares = 0;
    double hessian = 0;
    double cases = 0;
    for (int r = 0; r < count; r++) {
      for (int i = 0; i < run; i++) {
        if ((validation[r] & folds & 1 << i % FOLDS) != 0) {
          squares += gradients[r * run + i] * gradients[r * run + i];
          hessian += hessians[r * run + i];
          cases++;
        }
      }
    }
    return squares / 2 * cases / hessian;
  }
}
