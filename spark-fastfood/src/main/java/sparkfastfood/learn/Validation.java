package sparkfastfood.learn;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.solver.Curvature;
import sparkfastfood.solver.Objective;
import sparkfastfood.solver.Progress;
import sparkfastfood.solver.problem.Example;
import sparkfastfood.solver.problem.Loss;
import sparkfastfood.solver.problem.Task;
import sparkfastfood.solver.problem.TrainingData;

/** Fits on part of a sample and scores on the rest, at one size of problem. */
final class Validation {
  /** Neighbouring penalties differ by this factor. */
  private static final double PENALTY_STEP = 4;

  private static final int MANY_ROWS_PER_COMPONENT = 4;
  private static final int FOLDS = 5;
  private static final int MAX_HELD_OUT = 16_384;

  /** Up to this many rows, one split would be too noisy and all the folds are cheap. */
  private static final int ROWS_FOR_ALL_FOLDS = 640;

  /**
   * A setting and the loss to expect of it on new rows.
   *
   * @param penalty λ times the total weight, which stays the same as the rows grow, like a prior
   */
  record Trial(MapSettings settings, double penalty, double error) {
    /** The untried setting that lies a share of the way to another, in logarithms. */
    Trial towards(Trial other, double share) {
      DoubleBinaryOperator between = (from, to) -> from * Math.pow(to / from, share);
      return new Trial(
          settings.withSigma(between.applyAsDouble(settings.sigma(), other.settings.sigma())),
          penalty == 0 ? 0 : between.applyAsDouble(penalty, other.penalty),
          Double.NaN);
    }
  }

  private record Losses(double fitted, double heldOut) {}

  private record Split(List<Example> fitted, List<Example> heldOut) {}

  private final TrainingData data;
  private final Task task;
  private final int maxWidth;
  private final List<Split> splits = new ArrayList<>();

  Validation(TrainingData data, Task task, int maxRows, int maxWidth) {
    this.data = data;
    this.task = task;
    this.maxWidth = maxWidth;
    List<Example> sample = data.sample();
    int size = sample.size();
    if (size <= ROWS_FOR_ALL_FOLDS) {
      for (int fold = 0; fold < FOLDS; fold++) {
        List<Example> fitted = new ArrayList<>(sample);
        fitted.subList(size * fold / FOLDS, size * (fold + 1) / FOLDS).clear();
        splits.add(
            new Split(fitted, sample.subList(size * fold / FOLDS, size * (fold + 1) / FOLDS)));
      }
    } else {
      int rows = Math.min(maxRows, size - size / FOLDS);
      int heldOut = Math.min(size - rows, Math.min(MAX_HELD_OUT, 2 * rows));
      splits.add(new Split(sample.subList(0, rows), sample.subList(size - heldOut, size)));
    }
  }

  int rows() {
    return splits.get(0).fitted().size();
  }

  /**
   * Scores the settings at one penalty, or at the best that a search from it finds.
   *
   * @param penalty NaN to start from a guess
   */
  Trial run(MapSettings settings, double penalty, boolean search) {
    FeatureMap<?> map = data.draw(settings.withWidth(Math.min(maxWidth, settings.width())));
    List<Curvature> curvatures =
        splits.stream()
            .map(split -> Curvature.of(map, split.fitted(), task.fitIntercept()))
            .toList();
    if (!search) {
      return new Trial(settings, penalty, atFullSize(losses(map, curvatures, penalty), map));
    }
    double scale =
        Trainer.scale(curvatures.get(0), map) * Example.totalWeight(splits.get(0).fitted());
    double least = scale * Trainer.leastRelativeRidge(map);
    double most = scale * 100;
    double start = Double.isNaN(penalty) ? scale * 1e-4 : Math.max(least, Math.min(most, penalty));
    DoubleUnaryOperator penaltyAt = step -> start * Math.pow(PENALTY_STEP, step);
    Map<Integer, Losses> tried = new HashMap<>();
    Descent.Minimum best =
        Descent.from(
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
    return new Trial(settings, penaltyAt.applyAsDouble(best.position()), atFullSize(lowest, map));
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
    double share = Example.totalWeight(splits.get(0).fitted()) / data.summary().weight();
    return losses.heldOut() - (1 - share) * (losses.heldOut() - losses.fitted()) / 2;
  }

  private Losses losses(FeatureMap<?> map, List<Curvature> curvatures, double penalty) {
    double fitted = 0;
    double heldOut = 0;
    for (int i = 0; i < splits.size(); i++) {
      Split split = splits.get(i);
      Curvature curvature = curvatures.get(i);
      double ridge =
          Trainer.usableRidge(penalty / Example.totalWeight(split.fitted()), map, curvature);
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
