package sparkfastfood.learn.holdout;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.commons.collections4.IteratorUtils;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.numeric.SplitMix64;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.solver.problem.Origin;
import sparkfastfood.solver.problem.Pass;
import sparkfastfood.solver.problem.TrainingRows;

/**
 * Says which rows validate a fit, chosen to be like those that the model will be given. It is a
 * rule on a row's {@link Origin}, so executors can apply it, and every step of a fit uses the same
 * one.
 *
 * @param cut rows whose rank is at most this are held out
 * @param grouped whether, among later rows, only those of new groups validate
 */
public record Holdout(Use use, double cut, boolean grouped) implements Serializable {
  /** For a fit that needs no validation rows, or whose choices are made. */
  public static final Holdout NONE = new Holdout(Use.ROWS, Double.NEGATIVE_INFINITY, false);

  /** The folds for cross-fitting. */
  public static final int FOLDS = 6;

  /** The most rows of the sample that a random split takes. */
  static final int MAX_VALIDATION_ROWS = 8192;

  private static final int ROWS_PER_VALIDATION_ROW = 7;

  /** A small table gives up to a fifth of its rows, to come nearer to this many. */
  private static final int ENOUGH_VALIDATION_ROWS = 1000;

  /** What the model will be given. */
  public enum Use {
    /** Further rows like these. */
    ROWS,
    GROUPS,
    LATER,
    /** Rows like those that the user marked. */
    MARKED
  }

  /** Holds out about a seventh of the sample. */
  public static Holdout of(Use use, boolean grouped, List<Origin> sample) {
    Holdout rule = new Holdout(use, 0, grouped);
    int size = sample.size();
    int share =
        Math.max(size / ROWS_PER_VALIDATION_ROW, Math.min(size / 5, ENOUGH_VALIDATION_ROWS));
    int wanted = Math.max(1, use == Use.ROWS ? Math.min(MAX_VALIDATION_ROWS, share) : share);
    return use == Use.MARKED
        ? rule
        : new Holdout(use, cut(sample.stream().mapToDouble(rule::rank).toArray(), wanted), grouped);
  }

  /**
   * The rank that about so many are at or below, though never all; minus infinity if all are one.
   */
  static double cut(double[] ranks, int wanted) {
    double[] sorted = ranks.clone();
    Arrays.sort(sorted);
    for (int step = 0; step <= 2 * sorted.length; step++) {
      int count = wanted + (step % 2 == 0 ? step / 2 : -1 - step / 2);
      if (count > 0 && count < sorted.length && sorted[count - 1] < sorted[count]) {
        return sorted[count - 1];
      }
    }
    return Double.NEGATIVE_INFINITY;
  }

  /** Ranks the latest rows first. A row with no time counts as the earliest. */
  static double age(Origin row) {
    return Double.isNaN(row.time()) ? Double.POSITIVE_INFINITY : -row.time();
  }

  private double rank(Origin row) {
    return switch (use) {
      case ROWS -> (double) row.key();
      case GROUPS -> (double) SplitMix64.hash(row.group(), 1);
      case LATER -> age(row);
      case MARKED -> row.marked() ? 0 : 1;
    };
  }

  /** A large table marks further rows to hold out, beyond those of the sample. */
  private boolean isWithinCut(Origin row) {
    return rank(row) <= cut || (row.marked() && cut > Double.NEGATIVE_INFINITY);
  }

  private boolean isNewGroup(Origin row) {
    return Math.floorMod(SplitMix64.hash(row.group(), 3), 3) == 0;
  }

  public boolean isValidation(Origin row) {
    return isWithinCut(row) && (use != Use.LATER || !grouped || isNewGroup(row));
  }

  /** Whether the fit that is validated leaves the row out. */
  public boolean isHeldOut(Origin row) {
    return isWithinCut(row) || (use == Use.LATER && grouped && isNewGroup(row));
  }

  /**
   * Whether the validation rows are like the other rows, so that any fold could validate as well.
   */
  public boolean isExchangeable() {
    return use == Use.ROWS || use == Use.GROUPS;
  }

  public static int fold(Origin row) {
    return Math.floorMod(SplitMix64.hash(row.group(), 2), FOLDS);
  }

  /** The rows that are not held out. */
  public TrainingRows withoutValidation(TrainingRows rows) {
    return (map, pass, argument) -> rows.sum(map, new WithoutValidation(pass, this), argument);
  }

  private record WithoutValidation(Pass pass, Holdout holdout) implements Pass {
    @Override
    public double[] run(FeatureMap<?> map, double[] argument, Iterator<Instance> instances) {
      return pass.run(
          map,
          argument,
          IteratorUtils.filteredIterator(
              instances, instance -> !holdout.isHeldOut(instance.origin())));
    }
  }
}
