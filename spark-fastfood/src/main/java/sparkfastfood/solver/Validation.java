package sparkfastfood.solver;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.kernel.MapSettings;

/** Fits on part of a sample and scores on the rest, at one size of problem. */
final class Validation {
  /** Neighbouring penalties differ by this factor. */
  private static final double PENALTY_STEP = 4;

  private static final int FOLDS = 5;
  private static final int MAX_HELD_OUT = 16_384;

  /** Up to this many rows, one split would be too noisy and all the folds are cheap. */
  private static final int ROWS_FOR_ALL_FOLDS = 640;

  /**
   * A setting and its loss on held-out rows.
   *
   * @param penalty λ times the total weight, which stays the same as the rows grow, like a prior
   */
  record Trial(MapSettings settings, double penalty, double error) {}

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
      return new Trial(settings, penalty, error(map, curvatures, penalty));
    }
    double scale = Trainer.scale(curvatures.get(0)) * Example.totalWeight(splits.get(0).fitted());
    double least = scale * Trainer.leastRelativeRidge(map);
    double most = scale * 100;
    double start = Double.isNaN(penalty) ? scale * 1e-4 : Math.max(least, Math.min(most, penalty));
    DoubleUnaryOperator penaltyAt = step -> start * Math.pow(PENALTY_STEP, step);
    Descent.Minimum best =
        Descent.from(
            0,
            step -> {
              double tried = penaltyAt.applyAsDouble(step);
              return tried < least || tried > most
                  ? Double.POSITIVE_INFINITY
                  : error(map, curvatures, tried);
            });
    return new Trial(settings, penaltyAt.applyAsDouble(best.position()), best.value());
  }

  private double error(FeatureMap<?> map, List<Curvature> curvatures, double penalty) {
    double sum = 0;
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
      sum += Objective.over(split.heldOut(), map, task, 0).at(point).value();
    }
    return sum / splits.size();
  }
}
