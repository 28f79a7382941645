package sparkfastfood.learn.wide;

import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.learn.holdout.Phase;
import sparkfastfood.learn.holdout.Split;
import sparkfastfood.learn.holdout.Splits;
import sparkfastfood.model.Task;
import sparkfastfood.numeric.SampleStatistics;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.solver.problem.TrainingData;

/** Chooses the scaling, σ and the penalty for wide vectors, on a few thousand of the rows. */
public final class WideTuner {
  private static final Logger LOG = LoggerFactory.getLogger(WideTuner.class);

  /** Of these, a third validate. */
  private static final int TUNING_ROWS = 4608;

  private static final int SCALING_ROWS = 1536;

  /** With fewer rows, validation would choose at random. */
  private static final int LEAST_ROWS = 20;

  /**
   * More rows and features than tuning saw resolve more detail. As in Scott's rule, σ falls with
   * this power of their number, which suits data of about eight intrinsic dimensions.
   */
  private static final double SIGMA_POWER = -1.0 / 12;

  /** A scaling must remove this share of the loss to replace an earlier one. */
  private static final double LEAST_GAIN = 0.01;

  private final WideSettings settings;
  private final TrainingData data;
  private final Task task;
  private final List<Instance> fitted;
  private final List<Instance> validation;

  WideTuner(WideSettings settings, TrainingData data, Task task, Splits splits) {
    this.settings = settings;
    this.data = data;
    this.task = task;
    Split split = splits.draw(TUNING_ROWS, new Random(settings.kernel().settings().seed()));
    boolean tunes = split.isUsable() && data.sample().size() >= LEAST_ROWS;
    this.fitted = tunes ? Split.pick(data.sample(), split.fitted()) : data.sample();
    this.validation = tunes ? Split.pick(data.sample(), split.validation()) : List.of();
  }

  /** The scales under which the exact kernel does best. A later one must be clearly better. */
  public static double[] bestScales(
      List<double[]> candidates,
      MapSettings kernel,
      List<Instance> sample,
      Task task,
      Splits splits) {
    Split split = splits.draw(SCALING_ROWS, new Random(kernel.seed()));
    double[] best = candidates.get(0);
    if (candidates.size() == 1 || !split.isUsable() || sample.size() < LEAST_ROWS) {
      return best;
    }
    double least = Double.POSITIVE_INFINITY;
    for (double[] scales : candidates) {
      Function<int[], List<Instance>> scaled =
          rows ->
              Split.pick(sample, rows).stream()
                  .map(row -> row.with(row.row().scaled(scales)))
                  .toList();
      double loss =
          new GramTuner(
                  kernel,
                  TuningGram::exact,
                  task,
                  scaled.apply(split.fitted()),
                  scaled.apply(split.validation()))
              .tune(Double.NaN, Double.NaN)
              .loss();
      if (loss < (1 - LEAST_GAIN) * least) {
        best = scales;
        least = loss;
      }
    }
    return best;
  }

  /** The rows that each trial is fitted on. */
  List<Instance> fitted() {
    return fitted;
  }

  /** The rows that each trial is scored on. Empty if there are too few to tune on. */
  List<Instance> validation() {
    return validation;
  }

  /**
   * The setting for a model of all the rows.
   *
   * @param landmarks that model's, or 0 if it has random features
   * @param penalty NaN to choose it
   */
  GramTuner.Tuned tune(int landmarks, double penalty) {
    MapSettings given = settings.kernel().settings();
    GramTuner.Tuned tuned = onTuningRows(given, landmarks > 0, penalty);
    if (!given.lacksSigma()) {
      return tuned;
    }
    double resolved =
        landmarks > 0 ? landmarks : Math.min(settings.features(data, task), data.distinctRows());
    double shortening = Math.pow(Math.max(1, resolved / fitted.size()), SIGMA_POWER);
    return new GramTuner.Tuned(
        tuned.sigma() * shortening, tuned.penalty(), tuned.loss(), tuned.scores());
  }

  private GramTuner.Tuned onTuningRows(MapSettings given, boolean exact, double penalty) {
    if (validation.isEmpty() || (!given.lacksSigma() && !Double.isNaN(penalty))) {
      return new GramTuner.Tuned(
          given.lacksSigma()
              ? SampleStatistics.medianDistance(Instance.rows(data.sample()))
              : given.sigma(),
          GramTuner.FIRST_PENALTY,
          Double.NaN,
          List.of());
    }
    Phase.TUNING.start();
    LOG.info("Tuning on a sample of {} rows", fitted.size() + validation.size());
    MapSettings tried = exact ? given : settings.randomMap(given, data, tuningFeatures());
    TuningGram.Factory gram = exact ? TuningGram::exact : TuningGram::ofFeatures;
    return new GramTuner(tried, gram, task, fitted, validation).tune(given.sigma(), penalty);
  }

  /**
   * Random features' noise calls for a longer σ and more penalty than the exact kernel's, most of
   * all where they are about as many as the rows. So tuning keeps their ratio to the rows, within
   * limits.
   */
  private int tuningFeatures() {
    int features = settings.features(data, task);
    double perRow = Math.max(1, Math.min(2, features / data.distinctRows()));
    return Math.min(features, 2 * (int) (perRow * fitted.size() / 2));
  }
}
