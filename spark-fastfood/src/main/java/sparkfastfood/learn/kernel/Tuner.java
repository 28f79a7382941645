package sparkfastfood.learn.kernel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.learn.holdout.LineSearch;
import sparkfastfood.learn.holdout.Split;
import sparkfastfood.learn.holdout.Splits;
import sparkfastfood.learn.kernel.KernelTrainer.Choice;
import sparkfastfood.learn.kernel.SplitScorer.Attempt;
import sparkfastfood.model.Loss;
import sparkfastfood.model.Task;
import sparkfastfood.numeric.SampleStatistics;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.solver.problem.TrainingData;

/**
 * Chooses σ and λ on the sample, at a cost that does not grow with the data. A scan of small
 * problems finds the neighbourhood, and a few problems near the real size refine it.
 */
final class Tuner {
  private static final Logger LOG = LoggerFactory.getLogger(Tuner.class);

  /** With fewer distinct rows there is nothing to validate on. */
  private static final int MIN_ROWS = 10;

  private static final int SCAN_ROWS = 2048;
  private static final int SCAN_WIDTH = 1024;

  /** The scan covers σ from 2^-5 to 2^3 times the median distance, and goes on if an end wins. */
  private static final int LOWEST_OCTAVE = -5;

  private static final int HIGHEST_OCTAVE = 3;

  /** The scan stops once smaller σ has become this much worse than the best. */
  private static final double HOPELESS = 1.3;

  /** Losses within this share of each other are a tie. */
  private static final double TIE = 0.01;

  /** A trial at twice this width would cost six times as much, and move σ little. */
  private static final int REFINE_WIDTH = 2048;

  /** Refining fits on up to this many rows for each component. */
  private static final int ROWS_PER_COMPONENT = 8;

  /** Four components to each of the scan's rows are close to the exact kernel. */
  private static final int WIDE_WIDTH = 4 * SCAN_ROWS;

  /** Long scales all give about the same polynomial, so a smaller gain is not worth a trial. */
  private static final double LEAST_GAIN = 3e-3;

  /** Where a kernel removes less than this share of the loss, a rough λ does as well as any. */
  private static final double FAINT = 0.02;

  private final TrainingData data;
  private final Task task;
  private final List<Split> splits;
  private final boolean choosesRidge;
  private final double givenPenalty;
  private final int narrowing;

  /**
   * @param rough whether local models will take up the detail, so that trials of half the width are
   *     enough
   */
  Tuner(TrainingData data, Task task, Splits splits, OptionalDouble ridge, boolean rough) {
    this.splits = splits.inner();
    this.narrowing = rough ? 2 : 1;
    this.data = data;
    this.task = task;
    this.choosesRidge = ridge.isEmpty();
    this.givenPenalty = ridge.orElse(Double.NaN) * data.summary().weight();
  }

  /** Fills in what the settings leave unset. */
  Choice choose(MapSettings given) {
    double weight = data.summary().weight();
    if (data.sample().size() < MIN_ROWS || splits.isEmpty()) {
      return new Choice(given, choosesRidge ? 1e-3 : givenPenalty / weight);
    }
    // The squared loss is solved in one step, so it stands in for the others in choosing σ.
    Task squared = task.withLoss(Loss.SQUARED);
    Attempt best = new Attempt(given, givenPenalty, Double.NaN);
    if (given.lacksSigma() || task.loss() == Loss.SQUARED) {
      SplitScorer small = validation(squared, SCAN_ROWS, SCAN_WIDTH / narrowing);
      best = scan(small, given);

      int width = Math.min(given.width(), REFINE_WIDTH / narrowing);
      SplitScorer large =
          validation(squared, Math.max(SCAN_ROWS, ROWS_PER_COMPONENT * width), width);
      if (large.rows() > small.rows() || Math.min(width, large.rows()) > SCAN_WIDTH / narrowing) {
        best =
            given.lacksSigma()
                ? new Octaves(large, best).descendFrom(0)
                : attempt(large, given, best.penalty());
      }
      if (given.lacksSigma() && given.width() >= WIDE_WIDTH) {
        best = allowForWidth(best, squared);
      }
    }
    return underOwnLoss(best);
  }

  /** The same, for inputs that a metric has scaled to suit a σ near 1. That spares the scan. */
  Choice chooseScaled(MapSettings given) {
    if (data.sample().size() < SCAN_ROWS
        || splits.isEmpty()
        || !given.lacksSigma()
        || given.width() >= WIDE_WIDTH) {
      return choose(given);
    }
    int width = Math.min(given.width(), REFINE_WIDTH / narrowing);
    SplitScorer large =
        validation(
            task.withLoss(Loss.SQUARED), Math.max(SCAN_ROWS, ROWS_PER_COMPONENT * width), width);
    Octaves octaves = new Octaves(large, new Attempt(given.withSigma(1), Double.NaN, Double.NaN));
    Attempt best = octaves.descendFrom(0);
    if (task.loss() == Loss.SQUARED
        || octaves.leastError() < (1 - FAINT) * large.lossOfNothing(best.settings())) {
      return underOwnLoss(best);
    }
    return choice(best.settings(), best.penalty() * task.loss().typicalCurvature());
  }

  private Choice underOwnLoss(Attempt squared) {
    Attempt best =
        !choosesRidge || task.loss() == Loss.SQUARED
            ? squared
            : log(
                validation(task, SCAN_ROWS, SCAN_WIDTH)
                    .run(
                        squared.settings(),
                        squared.penalty() * task.loss().typicalCurvature(),
                        true));
    return choice(best.settings(), best.penalty());
  }

  private Choice choice(MapSettings settings, double penalty) {
    return new Choice(settings, (choosesRidge ? penalty : givenPenalty) / data.summary().weight());
  }

  private SplitScorer validation(Task tried, int maxRows, int maxWidth) {
    UnaryOperator<Instance> recast =
        tried.loss() == task.loss() ? instance -> instance : this::standIn;
    return new SplitScorer(data, tried, splits, recast, maxRows, maxWidth);
  }

  /** The row whose squared loss has the residual that its offsets leave under the real one. */
  private Instance standIn(Instance instance) {
    if (instance.offsets().length == 0) {
      return instance;
    }
    double[] targets = new double[task.outputs()];
    task.targets(instance.label(), targets);
    double[] left = instance.offsets().clone();
    double factor = task.loss().leave(left, targets);
    // Targets of -1 and 1 are twice as far apart as probabilities.
    Arrays.setAll(left, k -> targets[k] - (task.loss() == Loss.LOGISTIC ? 2 : 1) * left[k]);
    return new Instance(
        instance.row(), instance.label(), factor * instance.weight(), instance.origin(), left);
  }

  /**
   * With many rows to each component, a long σ wins because a short one's features are too noisy. A
   * wide model has fewer, and from one row to each component on it chooses as the exact kernel
   * does.
   */
  private Attempt allowForWidth(Attempt narrow, Task squared) {
    double rowsPerComponent = (double) data.summary().rows() / narrow.settings().width();
    if (rowsPerComponent >= ROWS_PER_COMPONENT) {
      return narrow;
    }
    Attempt wide = new Octaves(validation(squared, SCAN_ROWS, WIDE_WIDTH), narrow).descendFrom(0);
    double share = Math.min(1, 1 - Math.log(rowsPerComponent) / Math.log(ROWS_PER_COMPONENT));
    // A longer σ here is only the effect of the fewer rows.
    return wide.settings().sigma() < narrow.settings().sigma()
        ? narrow.towards(wide, share)
        : narrow;
  }

  private Attempt scan(SplitScorer validation, MapSettings settings) {
    if (!settings.lacksSigma()) {
      return attempt(validation, settings, Double.NaN);
    }
    double median =
        SampleStatistics.medianDistance(Instance.rows(data.sample(SampleStatistics.ROWS)));
    Octaves octaves =
        new Octaves(validation, new Attempt(settings.withSigma(median), Double.NaN, Double.NaN));
    List<Double> errors = new ArrayList<>();
    for (int octave = HIGHEST_OCTAVE; octave >= LOWEST_OCTAVE; octave--) {
      errors.add(octaves.at(octave).error());
      if (octaves.at(octave).error() > HOPELESS * Collections.min(errors)) {
        break;
      }
    }
    return octaves.descendFrom(HIGHEST_OCTAVE - lastNearTheLeast(errors));
  }

  /**
   * A tie goes to the shorter σ. A long one with its tiny λ is a polynomial of high degree, which
   * validates as well but is wild on any row beyond the others.
   */
  static int lastNearTheLeast(List<Double> errors) {
    double least = Collections.min(errors);
    return IntStream.range(0, errors.size())
        .filter(i -> errors.get(i) <= (1 + TIE) * least)
        .max()
        .orElse(0);
  }

  private Attempt attempt(SplitScorer validation, MapSettings settings, double penalty) {
    return log(
        validation.run(
            settings,
            choosesRidge ? penalty : givenPenalty / task.loss().typicalCurvature(),
            choosesRidge));
  }

  private Attempt log(Attempt trial) {
    LOG.debug(
        "Tried sigma {}, regParam {}: loss {}",
        trial.settings().sigma(),
        trial.penalty() / data.summary().weight(),
        trial.error());
    return trial;
  }

  /** Trials at powers of two times a base σ, each starting from its neighbour's best penalty. */
  private final class Octaves {
    private final SplitScorer validation;
    private final Attempt base;
    private final Map<Integer, Attempt> trials = new HashMap<>();

    Octaves(SplitScorer validation, Attempt base) {
      this.validation = validation;
      this.base = base;
    }

    private MapSettings settingsAt(double octave) {
      return base.settings().withSigma(base.settings().sigma() * Math.pow(2, octave));
    }

    Attempt at(int octave) {
      Attempt neighbour = trials.getOrDefault(octave + 1, trials.getOrDefault(octave - 1, base));
      return trials.computeIfAbsent(
          octave, unknown -> attempt(validation, settingsAt(octave), neighbour.penalty()));
    }

    double leastError() {
      return trials.values().stream().mapToDouble(Attempt::error).min().orElseThrow();
    }

    Attempt descendFrom(int start) {
      LineSearch.Minimum best = LineSearch.from(start, LEAST_GAIN, octave -> at(octave).error());
      int below = (int) Math.floor(best.position());
      return at(below).towards(at(below + 1), best.position() - below);
    }
  }
}
