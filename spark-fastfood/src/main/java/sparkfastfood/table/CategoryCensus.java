package sparkfastfood.table;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Summarises the categories of one column: the commonest, how many there are of each size, and how
 * much of the label's variance lies between them. Tasks each build one, and those are merged.
 *
 * <p>A category's {@link Tally} holds its row count; then, for each fold, a weight and the weighted
 * sum of each target; then the weighted sum of the squared targets, and the number of labelled
 * rows.
 */
final class CategoryCensus implements Serializable {
  static final int FOLDS = 5;

  /** The most categories that are kept by name. */
  static final int NAMED = 1000;

  private static final long serialVersionUID = 1L;
  private static final int LARGEST_COUNTED = 256;

  /** Standard errors by which the variance between categories must exceed what chance gives. */
  private static final double EVIDENCE = 3;

  private final int targets;
  private final TreeSet<Tally> commonest = new TreeSet<>(new ByRows());
  private final long[] bySize = new long[LARGEST_COUNTED + 1];
  private final double[] totals;
  private double rows;
  private double labelledRows;
  private double labelledCategories;
  private double weight;
  private double squaredWeights;
  private double between;
  private double squares;

  private static final class ByRows implements Comparator<Tally>, Serializable {
    private static final long serialVersionUID = 1L;

    @Override
    public int compare(Tally one, Tally other) {
      return one.sums[0] != other.sums[0]
          ? Double.compare(other.sums[0], one.sums[0])
          : Long.compare(one.category, other.category);
    }
  }

  CategoryCensus(int targets) {
    this.targets = targets;
    this.totals = new double[targets];
  }

  static Tally newTally(int column, long category, int targets) {
    return new Tally(column, category, targets == 0 ? 1 : 3 + FOLDS * (1 + targets), 0);
  }

  static void tally(Tally tally, double @Nullable [] targets, double weight, int fold) {
    double[] sums = tally.sums;
    sums[0]++;
    if (targets != null && weight > 0) {
      int at = 1 + fold * (1 + targets.length);
      sums[at] += weight;
      for (int k = 0; k < targets.length; k++) {
        sums[at + 1 + k] += weight * targets[k];
        sums[sums.length - 2] += weight * targets[k] * targets[k];
      }
      sums[sums.length - 1]++;
    }
  }

  /**
   * Sums the weight ({@code which} = 0) or a weighted target (from 1) over the folds, leaving out
   * the fold {@code without} unless that is -1.
   */
  static double sum(Tally tally, int targets, int which, int without) {
    double sum = 0;
    for (int fold = 0; fold < FOLDS; fold++) {
      sum += fold == without ? 0 : tally.sums[1 + fold * (1 + targets) + which];
    }
    return sum;
  }

  void add(Tally tally) {
    keep(tally);
    rows += tally.sums[0];
    bySize[size(tally)]++;
    double own = targets == 0 ? 0 : sum(tally, targets, 0, -1);
    if (own > 0) {
      labelledCategories++;
      labelledRows += tally.sums[tally.sums.length - 1];
      squares += tally.sums[tally.sums.length - 2];
      weight += own;
      squaredWeights += own * own;
      for (int k = 0; k < targets; k++) {
        double sum = sum(tally, targets, 1 + k, -1);
        totals[k] += sum;
        between += sum * sum / own;
      }
    }
  }

  static int size(Tally tally) {
    return (int) Math.min(LARGEST_COUNTED, tally.sums[0]);
  }

  private void keep(Tally tally) {
    if (commonest.add(tally) && commonest.size() > NAMED) {
      commonest.pollLast();
    }
  }

  CategoryCensus merge(CategoryCensus other) {
    other.commonest.forEach(this::keep);
    Arrays.setAll(bySize, size -> bySize[size] + other.bySize[size]);
    Arrays.setAll(totals, k -> totals[k] + other.totals[k]);
    rows += other.rows;
    labelledRows += other.labelledRows;
    labelledCategories += other.labelledCategories;
    weight += other.weight;
    squaredWeights += other.squaredWeights;
    between += other.between;
    squares += other.squares;
    return this;
  }

  List<Tally> commonest() {
    return List.copyOf(commonest);
  }

  long categories() {
    return Arrays.stream(bySize).sum();
  }

  double rows() {
    return rows;
  }

  long singletons() {
    return bySize[1];
  }

  /**
   * Fits the target encoding by a one-way analysis of variance. Returns null if the categories'
   * mean labels differ no more than by chance.
   *
   * @param bytes the most memory that the encodings may take
   * @param frequent the categories that are one-hot encoded
   */
  @Nullable TargetEncoding targetEncoding(long bytes, Set<Long> frequent) {
    double across = labelledCategories - 1;
    double within = labelledRows - labelledCategories;
    if (across < 1 || within < 1) {
      return null;
    }
    double noise = Math.max(0, squares - between) / within;
    double spread =
        (between - Arrays.stream(totals).map(total -> total * total).sum() / weight) / across;
    if (!(spread > noise * (1 + EVIDENCE * Math.sqrt(2 / across + 2 / within)))) {
      return null;
    }
    double variance = (spread - noise) * across / (weight - squaredWeights / weight);
    // The largest categories are kept, and of the size at which room runs out, a share.
    double room = (double) bytes / (Integer.BYTES + FOLDS * targets);
    int size = LARGEST_COUNTED;
    for (; size > 2 && bySize[size] < room; size--) {
      room -= (double) bySize[size];
    }
    return new TargetEncoding(
        Arrays.stream(totals).map(total -> total / weight).toArray(),
        Math.sqrt(variance),
        noise / variance,
        size,
        room / (double) Math.max(1, bySize[size]),
        frequent);
  }
}
