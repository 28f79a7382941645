package sparkfastfood.learn.kernel;

import java.util.List;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.linalg.Cores;
import sparkfastfood.model.PredictiveVariance;
import sparkfastfood.model.Task;
import sparkfastfood.numeric.Precision;
import sparkfastfood.solver.Covariance;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.solver.problem.TrainingData;

/**
 * Fits a {@link PredictiveVariance}. One pass on the executors sums the features' covariance, at q²
 * operations a row for q features, and the driver factors it.
 */
public final class VarianceTrainer {
  /** A normal variable is within the root of this many variances of its mean 95 times in 100. */
  private static final double INTERVAL = 1.96 * 1.96;

  private static final int CALIBRATION_ROWS = 4096;

  private VarianceTrainer() {}

  /** Takes one pass. */
  public static PredictiveVariance fit(
      TrainingData data, MapSettings settings, Task task, double ridge, double objective) {
    FeatureMap<?> map = data.draw(settings.withPrecision(Precision.DOUBLE));
    Covariance covariance = Covariance.ofAll(map, data, task.fitIntercept());
    double rows = (double) data.summary().rows();
    int intercepts = task.fitIntercept() ? 1 : 0;
    double noise = 2 * objective * rows / Math.max(1, rows - intercepts);
    return new PredictiveVariance(
        map,
        covariance.factor(ridge).lower(),
        covariance.centre(),
        noise * (1 + intercepts / rows),
        noise / rows);
  }

  /** Scales the variance so that its 95% intervals hold that share of the held-out labels. */
  public static PredictiveVariance calibrate(
      PredictiveVariance variance, Task task, List<Instance> heldOut, List<double[]> scores) {
    double[] ratios =
        Cores.map(
                Math.min(heldOut.size(), CALIBRATION_ROWS),
                i -> {
                  Instance instance = heldOut.get(i);
                  double miss =
                      task.labelShift() + task.labelScale() * scores.get(i)[0] - instance.label();
                  return miss
                      * miss
                      / variance.at(instance.row().indices(), instance.row().values());
                })
            .stream()
            .mapToDouble(Double::doubleValue)
            .sorted()
            .toArray();
    double factor = ratios.length == 0 ? 1 : ratios[(int) (0.95 * ratios.length)] / INTERVAL;
    return factor > 0 && Double.isFinite(factor) ? variance.times(factor) : variance;
  }
}
