package sparkfastfood.learn;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkfastfood.kernel.ApproximationCheck;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.numeric.NamedArrays;
import sparkfastfood.projection.ProjectionType;
import sparkfastfood.solver.Convergence;
import sparkfastfood.solver.Covariance;
import sparkfastfood.solver.Curvature;
import sparkfastfood.solver.KernelMachine;
import sparkfastfood.solver.Objective;
import sparkfastfood.solver.Preconditioner;
import sparkfastfood.solver.PredictiveVariance;
import sparkfastfood.solver.Progress;
import sparkfastfood.solver.problem.Example;
import sparkfastfood.solver.problem.Loss;
import sparkfastfood.solver.problem.Task;
import sparkfastfood.solver.problem.TrainingData;

/**
 * Fits a kernel machine, never holding more than a few rows' features.
 *
 * @param settings the feature map's; an unset σ is chosen
 * @param ridge λ, or empty to choose it
 * @param varianceWidth the most features for the predictive variance, which takes a further pass; 0
 *     for none
 */
public record Trainer(
    MapSettings settings,
    OptionalDouble ridge,
    int maxIterations,
    double tolerance,
    int varianceWidth,
    CellSettings cells) {
  private static final Logger LOG = LoggerFactory.getLogger(Trainer.class);
  private static final Logger PASSES = LoggerFactory.getLogger(Progress.class);

  /** Components times outputs. L-BFGS holds about 30 vectors of this length. */
  private static final long MAX_WEIGHTS = 1 << 24;

  /** Up to this width, a pass that sums the covariance costs less than the passes it saves. */
  private static final int DIRECT_WIDTH = 512;

  /** Directions that a sample of s rows misses have a variance of about this over s. */
  private static final double UNSEEN_VARIANCE = 0.01;

  /**
   * From this many rows to each weight, a model does as well on new rows as on its own, within 2%.
   */
  private static final int ROWS_TO_TRUST = 100;

  /** A normal variable is within the root of this many variances of its mean 95 times in 100. */
  private static final double INTERVAL = 1.96 * 1.96;

  /** For data whose sample is complete, or that gets no cells. */
  public KernelMachine fit(TrainingData data, Task task) {
    return CellModel.machine(fit(data, task, CellWork.local(data.sample())));
  }

  /** Returns the arrays of the model. */
  public NamedArrays fit(TrainingData data, Task task, CellWork.Shuffle shuffle) {
    if ((long) settings.width() * task.outputs() > MAX_WEIGHTS) {
      throw new IllegalArgumentException(
          "numComponents %d times %d classes is over the limit of %d weights. Lower numComponents, or merge classes."
              .formatted(settings.width(), task.outputs(), MAX_WEIGHTS));
    }
    if (task.classes().length
        == 1) { // With no other class to tell it from, there is nothing to fit.
      FeatureMap<?> map = data.draw(settings);
      return KernelMachine.describe(
          map,
          task,
          new double[1][map.width() + 1],
          ridge.orElse(0),
          new Convergence(0, new double[] {0}, true),
          new NamedArrays());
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

    PreconditionerRows chosen = PreconditionerRows.of(data, choice.settings());
    List<Example> sample = chosen.examples();
    boolean whole = data.sampleIsComplete() && sample.size() == data.sample().size();
    boolean direct = !whole && map.width() <= DIRECT_WIDTH;
    Curvature curvature =
        direct
            ? Covariance.ofAll(map, data, task.fitIntercept())
            : Curvature.of(map, sample, task.fitIntercept());
    double unseen = whole || direct ? 0 : UNSEEN_VARIANCE * curvature.trace() / chosen.seen();
    double usable = usableRidge(choice.ridge(), map, curvature);

    double units = task.labelScale() * task.labelScale();
    Progress progress =
        new Progress(
            maxIterations,
            tolerance,
            now ->
                PASSES.info(
                    String.format(
                        Locale.ROOT,
                        "Pass %d: objective %.6g",
                        now.passes(),
                        now.objective() * units)));
    if (direct) {
      progress.countPass();
    }
    Objective objective = new Objective(data.rows(), data.summary().weight(), map, task, usable);
    Preconditioner preconditioner = objective.precondition(curvature, unseen);
    double[][] point = objective.minimise(preconditioner, sample, unseen, progress);
    if (!progress.converged()) {
      LOG.warn(
          "The fit stopped after {} passes without converging. Raise maxIter, tol or regParam.",
          progress.passes());
    }
    NamedArrays variance = new NamedArrays();
    if (varianceWidth > 0) {
      variance =
          PredictiveVariance.fit(
              data,
              choice
                  .settings()
                  .withSigma(map.settings().sigma())
                  .withWidth(Math.min(varianceWidth, map.width())),
              task,
              usable,
              progress.objective() * units);
      progress.countPass();
    }
    double[] history = Arrays.stream(progress.history()).map(value -> value * units).toArray();
    NamedArrays arrays =
        KernelMachine.describe(
            map,
            task,
            point,
            choice.ridge(),
            new Convergence(progress.passes(), history, progress.converged()),
            variance);
    if (!triesCells(data)) {
      return arrays;
    }

    LOG.info("Trying cells");
    CellTrainer trainer = new CellTrainer(cells, data, shuffle, map, task);
    List<Example> heldOut = trainer.heldOut();
    double[][] trial =
        heldOut.isEmpty() || data.distinctRows() > (double) ROWS_TO_TRUST * map.width()
            ? point
            : new Objective(
                    data.rows().without(heldOut), data.summary().weight(), map, task, usable)
                .minimise(
                    preconditioner,
                    point,
                    new Progress(maxIterations, Math.max(tolerance, 5e-4), ignored -> {}));
    CellTrainer.Result result = trainer.fit(point, trial, arrays.bytes());
    if (varianceWidth > 0 && !heldOut.isEmpty()) {
      arrays.putAll("variance.", calibrate(variance, task, heldOut, result.scores()));
    }
    return arrays.putAll(CellModel.PREFIX, result.arrays());
  }

  /**
   * About the most that a fit holds at once where it is steered from, beside the sample and any
   * cells.
   */
  public long bytesNeeded(long rows, Task task) {
    long width = settings.width();
    long order = Math.min(Math.min(width, rows), Curvature.MAX_ORDER);
    long panels = Math.min(2L << 24, Math.min(rows, Curvature.MAX_ORDER) * width) * Float.BYTES;
    long vectors =
        (task.loss() == Loss.SQUARED ? 24L : 48L) * Double.BYTES * width * task.outputs();
    long matrix =
        settings.projection() == ProjectionType.DENSE
            ? 3L * Float.BYTES * settings.inputWidth() * width / 2
            : 0;
    long variance = Math.min(varianceWidth, width);
    return Double.BYTES * order * order
        + panels
        + vectors
        + matrix
        + 64 * width
        + 3 * Double.BYTES * variance * variance;
  }

  private boolean triesCells(TrainingData data) {
    return switch (cells.use()) {
      case ALWAYS -> true;
      case NEVER -> false;
      case AUTO ->
          settings.lacksSigma()
              && settings.kernel().isRadial()
              && data.sample().size() >= CellTrainer.MIN_ROWS
              && settings.inputWidth() <= CellSpace.MAX_DENSE;
    };
  }

  /** Scales the variance so that its 95% intervals hold that share of the held-out labels. */
  private static NamedArrays calibrate(
      NamedArrays variance, Task task, List<Example> heldOut, List<double[]> scores) {
    PredictiveVariance unscaled = new PredictiveVariance(variance);
    double[] ratios =
        IntStream.range(0, Math.min(heldOut.size(), 4096))
            .parallel()
            .mapToDouble(
                i -> {
                  Example example = heldOut.get(i);
                  double miss =
                      task.labelShift() + task.labelScale() * scores.get(i)[0] - example.label();
                  return miss * miss / unscaled.at(example.row().indices(), example.row().values());
                })
            .sorted()
            .toArray();
    double factor = ratios[(int) (0.95 * ratios.length)] / INTERVAL;
    return factor > 0 && Double.isFinite(factor)
        ? PredictiveVariance.scaled(variance, factor)
        : variance;
  }

  private Tuner.Choice choose(TrainingData data, Task task) {
    if (!settings.lacksSigma() && ridge.isPresent()) {
      return new Tuner.Choice(settings, ridge.getAsDouble());
    }
    LOG.info("Tuning on a sample of {} rows", data.sample().size());
    Tuner.Choice choice = new Tuner(data, task, ridge, triesCells(data)).choose(settings);
    return new Tuner.Choice(choice.settings(), ridge.orElse(choice.ridge()));
  }

  /** The features' variance, which λ is measured against; 1 if it is only rounding. */
  static double scale(Curvature curvature, FeatureMap<?> map) {
    double rounding = Math.max(1e-20, 100 * map.loops().epsilon() * map.loops().epsilon());
    return curvature.trace() > rounding ? curvature.trace() : 1;
  }

  /** Below this share of the features' variance, the weights would fit their rounding errors. */
  static double leastRelativeRidge(FeatureMap<?> map) {
    return Math.max(1e-13, map.loops().epsilon() / 100);
  }

  /** λ, but no less than the precision can resolve, so that 0 gives the solution of least norm. */
  static double usableRidge(double ridge, FeatureMap<?> map, Curvature curvature) {
    return Math.max(ridge, scale(curvature, map) * leastRelativeRidge(map));
  }
}
