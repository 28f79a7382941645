package sparkfastfood.learn;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkfastfood.kernel.ApproximationCheck;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.numeric.NamedArrays;
import sparkfastfood.solver.Convergence;
import sparkfastfood.solver.Covariance;
import sparkfastfood.solver.Curvature;
import sparkfastfood.solver.Example;
import sparkfastfood.solver.KernelMachine;
import sparkfastfood.solver.Objective;
import sparkfastfood.solver.PredictiveVariance;
import sparkfastfood.solver.Progress;
import sparkfastfood.solver.Task;
import sparkfastfood.solver.TrainingData;

/**
 * Fits a kernel machine, never holding more than a few rows' features.
 *
 * @param settings the feature map's; an unset σ is chosen
 * @param ridge λ, or empty to choose it
 * @param withVariance whether to take the further pass that the predictive variance needs
 */
public record Trainer(
    MapSettings settings,
    OptionalDouble ridge,
    int maxIterations,
    double tolerance,
    boolean withVariance) {
  private static final Logger LOG = LoggerFactory.getLogger(Trainer.class);

  /** Components times outputs. L-BFGS holds about 30 vectors of this length. */
  private static final long MAX_WEIGHTS = 1 << 24;

  /** Up to this width, a pass that sums the covariance costs less than the passes it saves. */
  private static final int DIRECT_WIDTH = 512;

  /** The preconditioner's share of the rows, at which it costs a few passes and saves dozens. */
  private static final int ROWS_PER_SAMPLED_ROW = 8;

  /** Directions that a sample of s rows misses have a variance of about this over s. */
  private static final double UNSEEN_VARIANCE = 0.01;

  public KernelMachine fit(TrainingData data, Task task) {
    if ((long) settings.width() * task.outputs() > MAX_WEIGHTS) {
      throw new IllegalArgumentException(
          "numComponents %d times %d classes is over the limit of %d weights. Lower numComponents, or merge classes."
              .formatted(settings.width(), task.outputs(), MAX_WEIGHTS));
    }
    Tuner.Choice choice = choose(data, task);
    FeatureMap<?> map = data.draw(choice.settings());
    ApproximationCheck.warning(map, Example.rows(data.sample(ApproximationCheck.ROWS)))
        .ifPresent(LOG::warn);
    LOG.info(
        String.format(
            Locale.ROOT,
            "Fitting %d rows with kernel %s, sigma %.4g, regParam %.3g",
            data.summary().rows(),
            map.settings().kernel(),
            map.settings().sigma(),
            choice.ridge()));

    List<Example> sample = data.sample(preconditionerRows(data, map.width()));
    boolean whole = data.sampleIsComplete() && sample.size() == data.sample().size();
    boolean direct = !whole && map.width() <= DIRECT_WIDTH;
    Curvature curvature =
        direct
            ? Covariance.ofAll(map, data, task.fitIntercept())
            : Curvature.of(map, sample, task.fitIntercept());
    double unseen = whole || direct ? 0 : UNSEEN_VARIANCE * curvature.trace() / sample.size();
    double usable = usableRidge(choice.ridge(), map, curvature);

    double units = task.labelScale() * task.labelScale();
    Progress progress =
        new Progress(
            maxIterations,
            tolerance,
            now ->
                LOG.info(
                    String.format(
                        Locale.ROOT,
                        "Pass %d: objective %.6g",
                        now.passes(),
                        now.objective() * units)));
    if (direct) {
      progress.countPass();
    }
    double[][] point =
        new Objective(data.rows(), data.summary().weight(), map, task, usable)
            .minimise(curvature, unseen, progress);
    if (!progress.converged()) {
      LOG.warn(
          "The fit stopped after {} passes without converging. Raise maxIter, tol or regParam.",
          progress.passes());
    }
    NamedArrays variance = new NamedArrays();
    if (withVariance) {
      variance =
          PredictiveVariance.fit(
              data,
              choice.settings().withSigma(map.settings().sigma()),
              task,
              usable,
              progress.objective() * units);
      progress.countPass();
    }
    double[] history = Arrays.stream(progress.history()).map(value -> value * units).toArray();
    return KernelMachine.of(
        map,
        task,
        point,
        choice.ridge(),
        new Convergence(progress.passes(), history, progress.converged()),
        variance);
  }

  private Tuner.Choice choose(TrainingData data, Task task) {
    if (!settings.lacksSigma() && ridge.isPresent()) {
      return new Tuner.Choice(settings, ridge.getAsDouble());
    }
    LOG.info("Tuning on a sample of {} rows", data.sample().size());
    Tuner.Choice choice = new Tuner(data, task, ridge).choose(settings);
    return new Tuner.Choice(choice.settings(), ridge.orElse(choice.ridge()));
  }

  private static long preconditionerRows(TrainingData data, int width) {
    return width > Curvature.MAX_ORDER
        ? Curvature.MAX_ORDER
        : Math.max(
            Math.max(Curvature.MAX_ORDER, 3L * width),
            data.summary().rows() / ROWS_PER_SAMPLED_ROW);
  }

  /** The features' variance, which λ is measured against; 1 if they have none. */
  static double scale(Curvature curvature) {
    return curvature.trace() > 1e-20 ? curvature.trace() : 1;
  }

  /** Below this share of the features' variance, the weights would fit their rounding errors. */
  static double leastRelativeRidge(FeatureMap<?> map) {
    return Math.max(1e-13, map.loops().epsilon() / 100);
  }

  /** λ, but no less than the precision can resolve, so that 0 gives the solution of least norm. */
  static double usableRidge(double ridge, FeatureMap<?> map, Curvature curvature) {
    return Math.max(ridge, scale(curvature) * leastRelativeRidge(map));
  }
}
