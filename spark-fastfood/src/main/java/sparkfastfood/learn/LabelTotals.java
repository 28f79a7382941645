package sparkfastfood.learn;

import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import sparkfastfood.learn.holdout.TableInstance;

/** The count, weight, range and class weights of a table's labels. Gathered in parts and merged. */
public final class LabelTotals implements Serializable {
  private static final long serialVersionUID = 1L;

  private final double[] byClass;
  private long rows;
  private long unlabelled;
  private double weight;
  private double least = Double.POSITIVE_INFINITY;
  private double most = Double.NEGATIVE_INFINITY;

  public LabelTotals(int classes) {
    this.byClass = new double[classes];
  }

  /** Null stands for a row with no label. */
  public LabelTotals add(@Nullable TableInstance row) {
    if (row == null) {
      unlabelled++;
      return this;
    }
    rows++;
    weight += row.weight();
    least = Math.min(least, row.label());
    most = Math.max(most, row.label());
    if (byClass.length > 0) {
      byClass[(int) row.label()] += row.weight();
    }
    return this;
  }

  public LabelTotals merge(LabelTotals other) {
    rows += other.rows;
    unlabelled += other.unlabelled;
    weight += other.weight;
    least = Math.min(least, other.least);
    most = Math.max(most, other.most);
    Arrays.setAll(byClass, k -> byClass[k] + other.byClass[k]);
    return this;
  }

  public long rows() {
    return rows;
  }

  long unlabelled() {
    return unlabelled;
  }

  double weight() {
    return weight;
  }

  double least() {
    return least;
  }

  double most() {
    return most;
  }

  double[] shares() {
    return Arrays.stream(byClass).map(own -> own / weight).toArray();
  }
}
