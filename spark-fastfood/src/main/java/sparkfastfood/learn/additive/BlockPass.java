package sparkfastfood.learn.additive;

import sparkfastfood.model.Loss;
import sparkfastfood.model.Task;
import sparkfastfood.numeric.FoldVector;
import sparkfastfood.numeric.Simd;

/** Computes one block's share of the gradient and of Hessian products. Not thread-safe. */
public final class BlockPass {
  private static final int FOLDS = FoldVector.SIZE;

  /** For each bit mask of folds, a vector with a 1 in each of those folds. */
  private static final float[] MASKS = masks();

  /**
   * A misclassified row's Hessian is at least this share of its gradient, which bounds a Newton
   * step.
   */
  private static final float LEAST_HESSIAN = 0.25f;

  private final Task task;
  private final DesignBlock block;
  private final int run;
  private final float[] scores;
  private final double[] target = new double[1];

  /** Each row's second derivatives, where there is room to remember them; otherwise one row's. */
  private final float[] hessians;

  private final boolean remembers;

  public BlockPass(Task task, DesignBlock block, boolean remembers) {
    this.task = task;
    this.block = block;
    this.run = task.outputs() * FOLDS;
    this.scores = new float[run];
    this.remembers = remembers && task.loss() != Loss.SQUARED;
    this.hessians = new float[this.remembers ? block.rows() * run : run];
  }

  private static float[] masks() {
    float[] masks = new float[FOLDS << FOLDS];
    for (int i = 0; i < masks.length; i++) {
      masks[i] = ((i / FOLDS) >> (i % FOLDS)) & 1;
    }
    return masks;
  }

  DesignBlock block() {
    return block;
  }

  /** A row's scores, valid until the next call. */
  float[] scores(float[] weights, int row) {
    Simd.foldVectors()
        .gather(
            weights,
            run,
            block.slots(),
            block.values(),
            block.start(row),
            block.ends()[row],
            scores,
            0);
    return scores;
  }

  /** Replaces a row's scores with the loss's gradient, and writes its second derivatives. */
  void derive(float[] values, int row, float[] out, int at) {
    double label = block.labels()[row];
    if (run > FOLDS) {
      deriveClasses(values, (int) label, out, at);
      return;
    }
    task.targets(label, target);
    Loss loss = task.loss();
    for (int fold = 0; fold < FOLDS; fold++) {
      if (loss == Loss.SQUARED) {
        values[fold] -= (float) target[0];
        out[at + fold] = 1;
      } else if (loss == Loss.LOGISTIC) {
        float chance = (float) (1 / (1 + Math.exp(-values[fold])));
        values[fold] = chance - (target[0] > 0 ? 1 : 0);
        out[at + fold] = Math.max(chance * (1 - chance), LEAST_HESSIAN * Math.abs(values[fold]));
      } else {
        double mean = Loss.mean(values[fold]);
        double ratio = target[0] / mean;
        values[fold] = (float) (loss.information(mean) * (1 - ratio));
        // So that a label far above its mean asks for a step of about the ratio's logarithm.
        out[at + fold] = (float) (loss.information(mean) * Math.max(1, ratio / 8));
      }
    }
  }

  private void deriveClasses(float[] values, int label, float[] out, int at) {
    for (int fold = 0; fold < FOLDS; fold++) {
      float top = Float.NEGATIVE_INFINITY;
      for (int i = fold; i < run; i += FOLDS) {
        top = values[i] > top ? values[i] : top;
      }
      float sum = 0;
      for (int i = fold; i < run; i += FOLDS) {
        values[i] = (float) Math.exp(values[i] - top);
        sum += values[i];
      }
      for (int i = fold; i < run; i += FOLDS) {
        values[i] /= sum;
        out[at + i] = values[i];
      }
      int own = label * FOLDS + fold;
      values[own] -= 1;
      out[at + own] = Math.max(out[at + own], -LEAST_HESSIAN * values[own]);
    }
  }

  private void weigh(float[] values, int row, byte mask) {
    int at = (mask & 0xFF) * FOLDS;
    float weight = block.weights()[row];
    for (int i = 0; i < run; i++) {
      values[i] *= weight * MASKS[at + (i & (FOLDS - 1))];
    }
  }

  private void scatter(float[] values, int row, float[] sums) {
    Simd.foldVectors()
        .scatter(
            values,
            0,
            run,
            block.slots(),
            block.values(),
            block.start(row),
            block.ends()[row],
            sums);
  }

  /** Adds to the sums of {@link DesignRows#gradient}. */
  public void addGradient(float[] weights, float[] sums) {
    int[] later = new int[0];
    float[] squares = new float[0];
    float[] diagonal = new float[run];
    double loss = 0;
    for (int r = 0; r < block.rows(); r++) {
      int at = remembers ? r * run : 0;
      derive(scores(weights, r), r, hessians, at);
      weigh(scores, r, block.fitted()[r]);
      scatter(scores, r, sums);
      int length = block.ends()[r] - block.start(r);
      if (length > later.length) {
        later = new int[2 * length];
        squares = new float[2 * length];
      }
      for (int i = 0, entry = block.start(r); i < length; i++, entry++) {
        later[i] = block.slots()[entry] + weights.length / run;
        squares[i] = block.values()[entry] * block.values()[entry];
      }
      for (int i = 0; i < run; i++) {
        diagonal[i] = run > FOLDS ? hessians[at + i] * (1 - hessians[at + i]) : hessians[at + i];
        loss += scores[i] * scores[i] / (block.weights()[r] + Float.MIN_NORMAL);
      }
      weigh(diagonal, r, block.fitted()[r]);
      Simd.foldVectors().scatter(diagonal, 0, run, later, squares, 0, length, sums);
    }
    sums[sums.length - 1] += (float) loss;
  }

  /** Adds the gradient of the loss on the validation rows. */
  void addValidationGradient(float[] weights, float[] sums) {
    float[] unused = new float[run];
    for (int r = 0; r < block.rows(); r++) {
      if (block.validation()[r] != 0) {
        derive(scores(weights, r), r, unused, 0);
        weigh(scores, r, block.validation()[r]);
        scatter(scores, r, sums);
      }
    }
  }

  /** Adds to the sums of {@link DesignRows#hessianTimes}. */
  public void addHessianProduct(float[] weights, float[] direction, float[] sums) {
    boolean curved = task.loss() != Loss.SQUARED;
    for (int r = 0; r < block.rows(); r++) {
      if (curved && !remembers) {
        derive(scores(weights, r), r, hessians, 0);
      }
      scores(direction, r);
      int at = remembers ? r * run : 0;
      if (run > FOLDS) {
        centre(at);
      }
      for (int i = 0; curved && i < run; i++) {
        scores[i] *= hessians[at + i];
      }
      weigh(scores, r, block.fitted()[r]);
      scatter(scores, r, sums);
    }
  }

  /**
   * Subtracts the probability-weighted mean, since adding one number to every class's score changes
   * nothing.
   */
  private void centre(int at) {
    for (int fold = 0; fold < FOLDS; fold++) {
      float sum = 0;
      float total = 0;
      for (int i = fold; i < run; i += FOLDS) {
        sum += hessians[at + i] * scores[i];
        total += hessians[at + i];
      }
      for (int i = fold; i < run; i += FOLDS) {
        scores[i] -= sum / total;
      }
    }
  }
}
