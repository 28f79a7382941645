package sparkfastfood.solver.problem;

import java.io.Serializable;
import java.util.TreeSet;
import sparkfastfood.model.Loss;
import sparkfastfood.model.Task;
import sparkfastfood.numeric.Simd;

/** Totals over the training rows, gathered in parts and merged. */
public final class DataSummary implements Serializable {
  private static final long serialVersionUID = 1L;

  private final boolean labelsAreClasses;
  private final TreeSet<Integer> classes = new TreeSet<>();
  private long rows;
  private double weight;
  private double labelMean;
  private double largestLabel;
  private double largestSquaredNorm;

  public DataSummary(boolean labelsAreClasses) {
    this.labelsAreClasses = labelsAreClasses;
  }

  public DataSummary add(Instance instance) {
    double[] values = instance.row().values();
    include(
        1,
        instance.weight(),
        instance.label(),
        Math.abs(instance.label()),
        Simd.doubles().dot(values, 0, values, values.length));
    if (labelsAreClasses) {
      classes.add((int) instance.label());
    }
    return this;
  }

  public DataSummary merge(DataSummary other) {
    if (other.rows > 0) {
      include(
          other.rows, other.weight, other.labelMean, other.largestLabel, other.largestSquaredNorm);
      classes.addAll(other.classes);
    }
    return this;
  }

  private void include(
      long moreRows, double moreWeight, double mean, double label, double squaredNorm) {
    rows += moreRows;
    weight += moreWeight;
    labelMean += (mean - labelMean) * (moreWeight / weight);
    largestLabel = Math.max(largestLabel, label);
    largestSquaredNorm = Math.max(largestSquaredNorm, squaredNorm);
  }

  public Task regression(boolean fitIntercept) {
    return new Task(
        Loss.SQUARED,
        new int[0],
        fitIntercept ? labelMean : 0,
        largestLabel > 0 ? largestLabel : 1,
        fitIntercept);
  }

  public Task classification(Loss loss, boolean fitIntercept) {
    return new Task(loss, classes(), 0, 1, fitIntercept);
  }

  public long rows() {
    return rows;
  }

  /** The classes that occur, in ascending order. */
  public int[] classes() {
    return classes.stream().mapToInt(Integer::intValue).toArray();
  }

  public double weight() {
    return weight;
  }

  public double largestNorm() {
    return Math.sqrt(largestSquaredNorm);
  }
}
