package sparkfastfood.learn.kernel;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.learn.holdout.LineSearch;
import sparkfastfood.learn.holdout.Split;
import sparkfastfood.model.Loss;
import sparkfastfood.model.Task;
import sparkfastfood.solver.Curvature;
import sparkfastfood.solver.Curvatures;
import sparkfastfood.solver.Objective;
import sparkfastfood.solver.Progress;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.solver.problem.TrainingData;

/** Fits on part of a sample and scores on the rest, at one size of problem. */
final class SplitScorer {
  /** Neighbouring penalties differ by this factor. */
  private static final double PENALTY_STEP = 4;

  private static final int MANY_ROWS_PER_COMPONENT = 4;

  private static final int MAX_HELD_OUT = 16_384;

  /** Up to this many rows, one split would be too noisy and all the folds are cheap. */
  private static final int ROWS_FOR_ALL_FOLDS = 640;

  /**
   * A setting and the loss to expect of it on new rows.
   *
   * @param penalty λ times the total weight, which stays the same as the rows grow, like a prior
   */
  record Attempt(MapSettings settings, double penalty, double error) {
    /** The untried setting that lies a share of the way to another, in logarithms. */
    Attempt towards(Attempt other, double share) {
      DoubleBinaryOperator between = (from, to) -> from * Math.pow(to / from, share);
      return new Attempt(
          settings.withSigma(between.applyAsDouble(settings.sigma(), other.settings.sigma())),
          penalty == 0 ? 0 : between.applyAsDouble(penalty, other.penalty),
          Double.NaN);
    }
  }

  private record Losses(double fitted, double heldOut) {}

  private record Sides(List<Instance> fitted, List<Instance> heldOut) {}

  private final TrainingData data;
  private final Task task;
  private final int maxWidth;
  private final List<Sides> splits;

  SplitScorer(
      TrainingData data,
      Task task,
      List<Split> offered,
      UnaryOperator<Instance> recast,
      int maxRows,
      int maxWidth) {
    this.data = data;
    this.task = task;
    this.maxWidth = maxWidth;
    Function<int[], List<Instance>> rows =
        positions -> Split.pick(data.sample(), positions).stream().map(recast).toList();
    this.splits =
        offered.stream()
            .limit(data.sample().size() <= ROWS_FOR_ALL_FOLDS ? offered.size() : 1)
            .map(split -> split.limited(maxRows, Math.min(MAX_HELD_OUT, 2 * maxRows)))
            .map(split -> new Sides(rows.apply(split.fitted()), rows.apply(split.validation())))
            .toList();
  }

  /** The held-out loss with all the weights at zero. */
  double lossOfNothing(MapSettings settings) {
    FeatureMap<?> map = data.draw(settings.withWidth(2));
    return splits.stream()
        .map(split -> Objective.over(split.heldOut(), map, task, 0))
        .mapToDouble(heldOut -> heldOut.at(heldOut.origin()).value())
        .average()
        .orElseThrow();
  }

  int rows() {
    return splits.get(0).fitted().size();
  }

  /**
   * Scores the settings at one penalty, or at the best that a search from it finds.
   *
   * @param penalty NaN to start from a guess
   */
  Attempt run(MapSettings settings, double penalty, boolean search) {
    FeatureMap<?> map = data.draw(settings.withWidth(Math.min(maxWidth, settings.width())));
    List<Curvature> curvatures =
        splits.stream()
            .map(split -> Curvatures.of(map, split.fitted(), task.fitIntercept()))
            .toList();
    if (!search) {
      return new Attempt(settings, penalty, atFullSize(losses(map, curvatures, penalty), map));
    }
    double scale =
        Ridges.scale(curvatures.get(0), map) * Instance.totalWeight(splits.get(0).fitted());
    double least = scale * Ridges.leastShare(map);
    double most = scale * 100;
    double start = Double.isNaN(penalty) ? scale * 1e-4 : Math.max(least, Math.min(most, penalty));
    DoubleUnaryOperator penaltyAt = step -> start * Math.pow(PENALTY_STEP, step);
    Map<Integer, Losses> tried = new HashMap<>();
    LineSearch.Minimum best =
        LineSearch.from(
            0,
            step -> {
              double candidate = penaltyAt.applyAsDouble(step);
              return candidate < least || candidate > most
                  ? Double.POSITIVE_INFINITY
                  : tried
                      .computeIfAbsent(step, unknown -> losses(map, curvatures, candidate))
                      .heldOut();
            });
    Losses lowest = Collections.min(tried.values(), Comparator.comparingDouble(Losses::heldOut));
    return new Attempt(settings, penaltyAt.applyAsDouble(best.position()), atFullSize(lowest, map));
  }

  /**
   * The loss to expect after fitting on all the rows. With many rows to each component, the losses
   * on fitted and on held-out rows lie equally far from their common limit, by an amount that falls
   * as one over the rows. Without this, a short σ would be blamed for noise that the full set
   * removes.
   */
  private double atFullSize(Losses losses, FeatureMap<?> map) {
    if (rows() < MANY_ROWS_PER_COMPONENT * map.width() || !(losses.fitted() < losses.heldOut())) {
      return losses.heldOut();
    }
    double share = Instance.totalWeight(splits.get(0).fitted()) / data.summary().weight();
    return losses.heldOut() - (1 - share) * (losses.heldOut() - losses.fitted()) / 2;
  }

  private Losses losses(FeatureMap<?> map, List<Curvature> curvatures, double penalty) {
    double fitted = 0;
    double heldOut = 0;
    for (int i = 0; i < splits.size(); i++) {
      Sides split = splits.get(i);
      Curvature curvature = curvatures.get(i);
      double ridge = Ridges.usable(penalty / Instance.totalWeight(split.fitted()), map, curvature);
      Progress progress =
          task.loss() == Loss.SQUARED
              ? new Progress(2, 1e-3, ignored -> {})
              : new Progress(40, 1e-3, ignored -> {});
      double[][] point =
          Objective.over(split.fitted(), map, task, ridge).minimise(curvature, 0, progress);
      fitted += progress.objective() - Objective.penalty(point, ridge);
      heldOut += Objective.over(split.heldOut(), map, task, 0).at(point).value();
    }
    return new Losses(fitted / splits.size(), heldOut / splits.size());
  }
}
