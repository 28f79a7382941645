package sparkfastfood.learn.local;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.util.MathArrays;

/** Combines the members of an ensemble by their predictions on validation rows. */
public final class Stacking {
  private static final int SWEEPS = 1000;

  private Stacking() {}

  /**
   * Non-negative least squares, by coordinate descent: the weights under which the sum of the
   * predictions is nearest to the target. All are 0 if no prediction helps.
   */
  public static double[] weights(List<float[]> predictions, float[] target) {
    int count = predictions.size();
    double[][] gram = new double[count][count];
    double[] moments = new double[count];
    for (int m = 0; m < count; m++) {
      float[] own = predictions.get(m);
      moments[m] = dot(own, target);
      Arrays.setAll(gram[m], other -> dot(own, predictions.get(other)));
    }
    double[] weights = new double[count];
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      for (int m = 0; m < count; m++) {
        double step = (moments[m] - MathArrays.linearCombination(gram[m], weights)) / gram[m][m];
        weights[m] = Double.isFinite(step) ? Math.max(0, weights[m] + step) : 0;
      }
    }
    return weights;
  }

  /** In double, since the members' predictions are nearly collinear. */
  private static double dot(float[] left, float[] right) {
    double sum = 0;
    for (int i = 0; i < left.length; i++) {
      sum += (double) left[i] * right[i];
    }
    return sum;
  }

  /** Shares trees among the members in proportion to their weights, by Sainte-Laguë's method. */
  public static int[] allocate(double[] weights, int trees) {
    int[] counts = new int[weights.length];
    for (int tree = 0; tree < trees; tree++) {
      int next = 0;
      for (int m = 1; m < weights.length; m++) {
        next = weights[m] / (2 * counts[m] + 1) > weights[next] / (2 * counts[next] + 1) ? m : next;
      }
      counts[next]++;
    }
    return counts;
  }
}
