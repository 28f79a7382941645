package sparkfastfood.learn.kernel;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkfastfood.kernel.ApproximationCheck;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.learn.holdout.DriverMemory;
import sparkfastfood.learn.holdout.Holdout;
import sparkfastfood.learn.holdout.Phase;
import sparkfastfood.learn.holdout.Splits;
import sparkfastfood.linalg.Matrices;
import sparkfastfood.model.Convergence;
import sparkfastfood.model.KernelMachine;
import sparkfastfood.model.LocalModels;
import sparkfastfood.model.Loss;
import sparkfastfood.model.PredictiveVariance;
import sparkfastfood.model.Task;
import sparkfastfood.numeric.ParamException;
import sparkfastfood.projection.ProjectionType;
import sparkfastfood.solver.Covariance;
import sparkfastfood.solver.Curvature;
import sparkfastfood.solver.Curvatures;
import sparkfastfood.solver.Objective;
import sparkfastfood.solver.Preconditioner;
import sparkfastfood.solver.Progress;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.solver.problem.TrainingData;

/**
 * Fits a kernel model's weights on random features, without storing the features.
 *
 * <ol>
 *   <li>The driver chooses σ and λ on a sample ({@link Tuner}).
 *   <li>It estimates the features' covariance from the sample, and factors it as a preconditioner.
 *   <li>Each step of the solver is one pass. The driver broadcasts the weights; executors recompute
 *       each row's features, and sum the gradient.
 * </ol>
 *
 * <p>On large data the passes bound the time: about a dozen, each linear in the rows and the
 * features.
 *
 * @param settings the feature map's; an unset σ is chosen
 * @param ridge λ, or empty to choose it
 */
public record KernelTrainer(
    MapSettings settings, OptionalDouble ridge, int maxIterations, double tolerance) {
  private static final Logger LOG = LoggerFactory.getLogger(KernelTrainer.class);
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
  private static final int ROWS_FOR_NO_OVERFIT = 100;

  /** The kernel's settings with nothing left unset, and λ. */
  public record Choice(MapSettings settings, double ridge) {}

  /** Refuses a fit that is too large, given what the variance and the rest need beside it. */
  public void requireRoom(long rows, Task task, long otherBytes) {
    long width = settings.width();
    long order = Math.min(Math.min(width, rows), Curvature.MAX_ORDER);
    long panels = Math.min(2L << 24, Math.min(rows, Curvature.MAX_ORDER) * width) * Float.BYTES;
    long vectors =
        (task.loss() == Loss.SQUARED ? 24L : 48L) * Double.BYTES * width * task.outputs();
    long matrix =
        settings.projection() == ProjectionType.DENSE
            ? 3L * Float.BYTES * settings.inputWidth() * width / 2
            : 0;
    if (width * task.outputs() > MAX_WEIGHTS) {
      throw new ParamException(
          "numComponents %d times %d classes is over the limit of %d weights. Lower numComponents, or merge classes."
              .formatted(width, task.outputs(), MAX_WEIGHTS),
          "numComponents");
    }
    DriverMemory.require(
        Double.BYTES * order * order + panels + vectors + matrix + 64 * width + otherBytes,
        "numComponents");
  }

  /**
   * Fills in σ and λ where they are unset.
   *
   * @param rough whether local models will take up the detail, so that narrower trials are enough
   */
  public Choice choose(TrainingData data, Task task, Splits splits, boolean rough) {
    announceTuning(data);
    return chooseQuietly(data, task, splits, rough);
  }

  /** The same, for a caller that makes several trials and tells the user of them once. */
  public Choice chooseQuietly(TrainingData data, Task task, Splits splits, boolean rough) {
    return tune(() -> new Tuner(data, task, splits, ridge, rough).choose(settings));
  }

  /** As {@link #choose}, but quicker, for inputs that a metric has scaled to suit a σ near 1. */
  public Choice chooseScaled(TrainingData data, Task task, Splits splits, boolean rough) {
    announceTuning(data);
    return tune(() -> new Tuner(data, task, splits, ridge, rough).chooseScaled(settings));
  }

  public boolean needsTuning() {
    return settings.lacksSigma() || ridge.isEmpty();
  }

  private void announceTuning(TrainingData data) {
    if (needsTuning()) {
      LOG.info("Tuning on a sample of {} rows", data.sample().size());
    }
  }

  private Choice tune(Supplier<Choice> tuner) {
    if (!needsTuning()) {
      return new Choice(settings, ridge.getAsDouble());
    }
    Phase.TUNING.start();
    Choice choice = tuner.get();
    return new Choice(choice.settings, ridge.orElse(choice.ridge));
  }

  public Solution solve(TrainingData data, Task task, Choice choice) {
    return new Solution(data, task, choice, this);
  }

  /** The weights on all the rows, and what it takes to fit them again on fewer. */
  public static final class Solution {
    private final TrainingData data;
    private final Task task;
    private final KernelTrainer trainer;
    private final FeatureMap<?> map;
    private final double ridge;
    private final double usable;
    private final Preconditioner preconditioner;
    private final Progress progress;
    private final double[][] point;

    private Solution(TrainingData data, Task task, Choice choice, KernelTrainer trainer) {
      this.data = data;
      this.task = task;
      this.trainer = trainer;
      this.map = data.draw(choice.settings);
      this.ridge = choice.ridge;
      ApproximationCheck.warning(map, Instance.rows(data.sample(ApproximationCheck.ROWS)))
          .ifPresent(LOG::warn);
      Phase.FITTING.start();
      LOG.info(
          String.format(
              Locale.ROOT,
              "Fitting %d rows with kernel %s, sigma %.4g, regParam %.3g",
              data.summary().rows(),
              map.settings().kernel(),
              map.settings().sigma(),
              ridge));
      PreconditionerRows chosen = PreconditionerRows.of(data, choice.settings);
      List<Instance> sample = chosen.instances();
      boolean whole = data.sampleIsComplete() && sample.size() == data.sample().size();
      boolean direct = !whole && map.width() <= DIRECT_WIDTH;
      Curvature curvature =
          direct
              ? Covariance.ofAll(map, data, task.fitIntercept())
              : Curvatures.of(map, sample, task.fitIntercept());
      double unseen = whole || direct ? 0 : UNSEEN_VARIANCE * curvature.trace() / chosen.seen();
      this.usable = Ridges.usable(ridge, map, curvature);
      double units = units(task);
      this.progress =
          new Progress(
              trainer.maxIterations,
              trainer.tolerance,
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
      this.preconditioner = objective.precondition(curvature, unseen);
      this.point = objective.minimise(preconditioner, sample, unseen, progress);
      if (!progress.converged()) {
        LOG.warn(
            "The fit stopped after {} passes without converging. Raise maxIter, tol or regParam.",
            progress.passes());
      }
    }

    /** Converts the objective to the label's own units. */
    private static double units(Task task) {
      return task.loss().hasLogLink() ? 1 : task.labelScale() * task.labelScale();
    }

    public FeatureMap<?> map() {
      return map;
    }

    public double[][] point() {
      return point;
    }

    /** The point that a fit without the held-out rows would give. */
    public double[][] withoutValidation(Holdout holdout) {
      if (holdout.use() == Holdout.Use.ROWS
          && data.distinctRows() > (double) ROWS_FOR_NO_OVERFIT * map.width()) {
        return point;
      }
      // Later or grouped rows must leave no trace, so that fit starts from zero.
      double[][] start =
          holdout.use() == Holdout.Use.ROWS ? point : new double[point.length][point[0].length];
      return new Objective(
              holdout.withoutValidation(data.rows()), data.summary().weight(), map, task, usable)
          .minimise(
              preconditioner,
              start,
              new Progress(
                  trainer.maxIterations, Math.max(trainer.tolerance, 5e-4), ignored -> {}));
    }

    /** Takes one more pass, with at most so many features. */
    public PredictiveVariance variance(Choice choice, int width) {
      progress.countPass();
      return VarianceTrainer.fit(
          data,
          choice.settings.withSigma(map.settings().sigma()).withWidth(Math.min(width, map.width())),
          task,
          usable,
          progress.objective() * units(task));
    }

    public KernelMachine machine(
        double[][] weights,
        @Nullable PredictiveVariance variance,
        @Nullable LocalModels localModels) {
      double[] history =
          Arrays.stream(progress.history()).map(value -> value * units(task)).toArray();
      int[] classes = task.classes();
      return new KernelMachine(
          map,
          task,
          Matrices.flatten(weights),
          ridge,
          new Convergence(progress.passes(), history, progress.converged()),
          classes.length == 0 ? 0 : classes[classes.length - 1] + 1,
          variance,
          localModels);
    }
  }
}
