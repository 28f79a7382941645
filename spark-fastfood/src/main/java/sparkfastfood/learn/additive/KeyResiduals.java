package sparkfastfood.learn.additive;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import sparkfastfood.learn.holdout.Holdout;

/**
 * The sums of the rows' gradients and Hessians for each key of one source, in each fold. With many
 * keys it keeps those with the least hashes. That is a uniform sample of the keys, each with all of
 * its rows, so it shows the gain at the table's true density in bounded memory.
 */
final class KeyResiduals implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The ridge penalties that are tried are the powers of 2 between these, in rows. */
  private static final int LEAST_POWER = -4;

  private static final int MOST_POWER = 10;

  private final int capacity;
  private final int outputs;

  /** The values of one key: by fold, then output, the gradient's sum and the Hessian's. */
  private final int width;

  private KeyIndex keys = new KeyIndex();
  private float[] sums = {};

  /** Every key whose hash is at most this is held. */
  private long limit = Long.MAX_VALUE;

  /**
   * What a weight for each key would gain.
   *
   * @param gain the fall in validation loss, scaled up from the sample to all the keys
   * @param z the gain in standard errors
   */
  record Evidence(double gain, double z, double penalty) {}

  KeyResiduals(int capacity, int outputs) {
    this.capacity = capacity;
    this.outputs = outputs;
    this.width = Holdout.FOLDS * 2 * outputs;
  }

  /**
   * @param hash the key's hash, which is never negative
   * @param derivatives for each output, the gradient and the Hessian
   */
  void add(long hash, int fold, float[] derivatives) {
    if (hash <= limit) {
      add(hash, fold * derivatives.length, derivatives, 0, derivatives.length);
      if (keys.size() >= 2 * capacity - 1) {
        trim();
      }
    }
  }

  private void add(long hash, int offset, float[] values, int from, int length) {
    int at = keys.indexOf(hash) * width;
    if (at == sums.length) {
      sums = Arrays.copyOf(sums, Math.max(width, 2 * at));
    }
    for (int i = 0; i < length; i++) {
      sums[at + offset + i] += values[from + i];
    }
  }

  void merge(KeyResiduals other) {
    limit = Math.min(limit, other.limit);
    for (int i = 0; i < other.keys.size(); i++) {
      add(other.keys.key(i), 0, other.sums, i * width, width);
    }
    trim();
  }

  /** Drops the keys beyond the capacity or the limit. */
  void trim() {
    KeyIndex before = keys;
    float[] held = sums;
    if (before.size() > capacity) {
      long[] sorted = IntStream.range(0, before.size()).mapToLong(before::key).sorted().toArray();
      limit = Math.min(limit, sorted[capacity] - 1);
    }
    keys = new KeyIndex();
    sums = new float[Math.min(capacity, before.size()) * width];
    for (int i = 0; i < before.size(); i++) {
      if (before.key(i) <= limit) {
        add(before.key(i), 0, held, i * width, width);
      }
    }
  }

  /**
   * Cross-validates a shrunken Newton step for each key, under the best penalty.
   *
   * @param validationFolds this many of the first folds validate, each against all the other folds
   */
  Evidence estimate(int validationFolds) {
    centre();
    double[] gains = new double[MOST_POWER - LEAST_POWER + 1];
    double[] squares = new double[gains.length];
    for (int key = 0; key < keys.size(); key++) {
      for (int k = 0; k < outputs; k++) {
        int first = key * width + 2 * k;
        double gradient = 0;
        double hessian = 0;
        for (int at = first; at < (key + 1) * width; at += 2 * outputs) {
          gradient += sums[at];
          hessian += sums[at + 1];
        }
        for (int fold = 0, at = first; fold < validationFolds; fold++, at += 2 * outputs) {
          for (int p = 0; sums[at + 1] > 0 && p < gains.length; p++) {
            double step = (gradient - sums[at]) / (hessian - sums[at + 1] + penalty(p));
            double gain = step * (sums[at] - step * sums[at + 1] / 2);
            gains[p] += gain;
            squares[p] += gain * gain;
          }
        }
      }
    }
    int best =
        IntStream.range(0, gains.length)
            .boxed()
            .max(Comparator.comparingDouble(p -> gains[p]))
            .orElseThrow();
    return new Evidence(
        gains[best] * ((double) Long.MAX_VALUE / (double) limit),
        gains[best] / Math.sqrt(squares[best] + Double.MIN_NORMAL),
        penalty(best));
  }

  /** Takes out each fold's mean residual, which is the intercept's to explain and no key's. */
  private void centre() {
    for (int first = 0; first < width; first += 2) {
      double gradient = 0;
      double hessian = 0;
      for (int at = first; at < keys.size() * width; at += width) {
        gradient += sums[at];
        hessian += sums[at + 1];
      }
      for (int at = first; hessian > 0 && at < keys.size() * width; at += width) {
        sums[at] -= (float) (sums[at + 1] * gradient / hessian);
      }
    }
  }

  private static double penalty(int index) {
    return Math.scalb(1.0, LEAST_POWER + index);
  }
}
