package sparkfastfood.learn;

import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.learn.holdout.Splits;
import sparkfastfood.learn.kernel.KernelTrainer;
import sparkfastfood.model.LinearMap;
import sparkfastfood.model.Loss;
import sparkfastfood.model.Task;
import sparkfastfood.numeric.Precision;
import sparkfastfood.solver.Curvatures;
import sparkfastfood.solver.Objective;
import sparkfastfood.solver.Progress;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.solver.problem.TrainingData;

/**
 * Chooses the scaling, σ and λ for a feature map whose weights another library will fit.
 *
 * <p>Everything runs on the driver, on a sample, so the time does not grow with the data. First,
 * each candidate scaling gets a small kernel ridge model, and the one with the least validation
 * loss wins. Then {@link KernelTrainer} tunes σ and λ on the scaled sample, which takes most of the
 * time.
 *
 * @param sample in a random order
 * @param totalWeight of all the training rows
 * @param iterations those of the quasi-Newton solver that will fit the weights; 0 for an exact one
 */
public record PipelineTuner(List<Instance> sample, double totalWeight, Task task, int iterations) {
  private static final Logger LOG = LoggerFactory.getLogger(PipelineTuner.class);

  private static final int TRIAL_ROWS = 2048;
  private static final int TRIAL_WIDTH = 256;

  /** With fewer rows, validation cannot tell one scaling from another. */
  private static final int LEAST_TRIAL_ROWS = 60;

  /** Columns whose ranges are within this factor are taken to be in the same unit. */
  private static final double EVEN = 2;

  /** In k iterations, a solver resolves curvatures down to about this over k². */
  private static final double REACH = 0.1;

  private static final int MAX_PASSES = 20;
  private static final double TOLERANCE = 1e-3;

  /**
   * What was chosen.
   *
   * @param sigma NaN for a kernel that has none, or if there were too few rows to choose it
   * @param ridge λ in the mean loss plus λ‖β‖²/2
   */
  public record PipelineChoice(double sigma, double ridge) {}

  /** The scaler that gives every column a standard deviation of 1. */
  public LinearMap standardizer() {
    return new ColumnScales(Instance.rows(sample)).byDeviation();
  }

  /** The scaler that validates best, or null if the columns are best left as they are. */
  public @Nullable LinearMap bestScaler(MapSettings settings) {
    ColumnScales scales = new ColumnScales(Instance.rows(sample));
    if (scales.rangeRatio() < EVEN) {
      return null;
    }
    if (sample.size() < LEAST_TRIAL_ROWS) {
      return scales.byRange();
    }
    LOG.info("Choosing how to scale the columns");
    LinearMap best = null;
    double leastLoss = validationLoss(settings, null);
    for (LinearMap scaler : List.of(scales.byDeviation(), scales.byRange())) {
      double loss = validationLoss(settings, scaler);
      if (loss < leastLoss) {
        best = scaler;
        leastLoss = loss;
      }
    }
    return best;
  }

  private double validationLoss(MapSettings settings, @Nullable LinearMap scaler) {
    List<Instance> rows = scaled(sample.subList(0, Math.min(TRIAL_ROWS, sample.size())), scaler);
    int cut = rows.size() * 2 / 3;
    TrainingData data = data(rows.subList(0, cut));
    Task squared = task.withLoss(Loss.SQUARED);
    MapSettings narrow = settings.withWidth(Math.min(TRIAL_WIDTH, settings.width()));
    KernelTrainer.Choice choice = choose(narrow, data, squared, OptionalDouble.empty());
    FeatureMap<?> map = data.draw(choice.settings());
    // Not through the trainer, which would tell the user of each trial as if it were the fit.
    double[][] point =
        Objective.over(data.sample(), map, squared, choice.ridge())
            .minimise(
                Curvatures.of(map, data.sample(), squared.fitIntercept()),
                0,
                new Progress(MAX_PASSES, TOLERANCE, ignored -> {}));
    return Objective.over(rows.subList(cut, rows.size()), map, squared, 0).at(point).value();
  }

  /** Fills in σ, and λ if it is empty. */
  public PipelineChoice tune(
      MapSettings settings, @Nullable LinearMap scaler, OptionalDouble ridge) {
    if (trainer(settings, ridge).needsTuning()) {
      LOG.info("Tuning the pipeline on a sample of {} rows", sample.size());
    }
    TrainingData data = data(scaled(sample, scaler));
    // λ times the weight acts as a prior, so it is the same for the sample and for all the rows.
    double share = data.summary().weight() / totalWeight;
    KernelTrainer.Choice choice =
        choose(settings, data, task, ridge.stream().map(given -> given / share).findAny());
    return new PipelineChoice(choice.settings().sigma(), choice.ridge() * share);
  }

  /**
   * A long σ with a tiny λ often validates best, but an iterative solver stops far short of that
   * optimum. Then σ is tuned again, at the least λ that the solver can reach.
   */
  private KernelTrainer.Choice choose(
      MapSettings settings, TrainingData data, Task tried, OptionalDouble ridge) {
    Splits splits = Splits.atRandom(data.sample());
    KernelTrainer.Choice choice =
        trainer(settings, ridge).chooseQuietly(data, tried, splits, false);
    double least =
        iterations == 0 ? 0 : REACH * tried.loss().typicalCurvature() / iterations / iterations;
    return ridge.isPresent() || choice.ridge() >= least
        ? choice
        : trainer(settings, OptionalDouble.of(least)).chooseQuietly(data, tried, splits, false);
  }

  private TrainingData data(List<Instance> rows) {
    return TrainingData.whole(rows, task.classes().length > 0);
  }

  private static KernelTrainer trainer(MapSettings settings, OptionalDouble ridge) {
    // A polynomial of unscaled columns can overflow a float.
    return new KernelTrainer(
        settings.kernel().isRadial() ? settings.withPrecision(Precision.FLOAT) : settings,
        ridge,
        MAX_PASSES,
        TOLERANCE);
  }

  private static List<Instance> scaled(List<Instance> rows, @Nullable LinearMap scaler) {
    return scaler == null
        ? rows
        : rows.stream().map(row -> row.with(scaler.apply(row.row()))).toList();
  }
}
