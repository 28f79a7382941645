package sparkfastfood.solver;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.linalg.Matrices;
import sparkfastfood.numeric.NamedArrays;
import sparkfastfood.solver.problem.Loss;
import sparkfastfood.solver.problem.Task;

/** A feature map and the weights fitted on it. Thread-safe. */
public final class KernelMachine {
  /** How far below the others a class scores that had no training row: its probability is 0. */
  private static final double ABSENT = 1e4;

  /** Changes the outputs for a row in place, in the targets' units. */
  public interface Correction {
    void apply(int @Nullable [] indices, double[] values, double[] outputs);
  }

  private final Correction correction;
  private final double labelShift;
  private final double labelScale;
  private final NamedArrays arrays;
  private final FeatureMap<?> map;
  private final Loss loss;
  private final int[] classes;
  private final @Nullable PredictiveVariance variance;

  @SuppressWarnings("ThreadLocalUsage") // Scratch space, sized for this map.
  private final ThreadLocal<Scorer<?>> scorers;

  /** The machine that the given {@link #arrays} describe. */
  public KernelMachine(NamedArrays arrays) {
    this(arrays, (indices, values, outputs) -> {});
  }

  public KernelMachine(NamedArrays arrays, Correction correction) {
    this.correction = correction;
    this.labelShift = arrays.number("labelShift");
    this.labelScale = arrays.number("labelScale");
    this.arrays = arrays;
    this.map = FeatureMap.open(arrays.part("map."));
    this.loss = Loss.named(arrays.text("loss"));
    this.classes = arrays.ints("classes");
    this.variance =
        arrays.has("variance.factor") ? new PredictiveVariance(arrays.part("variance.")) : null;
    this.scorers = ThreadLocal.withInitial(Scorer.factory(map, arrays));
  }

  /** The arrays of a machine. */
  public static NamedArrays describe(
      FeatureMap<?> map,
      Task task,
      double[][] point,
      double ridge,
      Convergence convergence,
      NamedArrays variance) {
    return new NamedArrays()
        .putAll("map.", map.arrays())
        .putAll("variance.", variance)
        .putText("loss", task.loss().toString())
        .put("classes", task.classes())
        .put("weights", Matrices.flatten(point))
        .putNumber("labelShift", task.labelShift())
        .putNumber("labelScale", task.labelScale())
        .putNumber("regParam", ridge)
        .putNumber("passes", convergence.passes())
        .put("objectiveHistory", convergence.objectiveHistory())
        .putNumber("converged", convergence.converged() ? 1 : 0);
  }

  /** Whether the arrays are a machine's, and not just a feature map's. */
  public static boolean isDescribedBy(NamedArrays arrays) {
    return arrays.has("weights");
  }

  public int highestClass() {
    return classes[classes.length - 1];
  }

  /** All that there is to broadcast or save. */
  public NamedArrays arrays() {
    return arrays;
  }

  public FeatureMap<?> map() {
    return map;
  }

  public double ridge() {
    return arrays.number("regParam");
  }

  public Convergence convergence() {
    return new Convergence(
        (int) arrays.number("passes"),
        arrays.doubles("objectiveHistory").clone(),
        arrays.number("converged") == 1);
  }

  /** A regressor's prediction. */
  public double predict(int @Nullable [] indices, double[] values) {
    return labelShift + labelScale * outputs(indices, values)[0];
  }

  private double[] outputs(int @Nullable [] indices, double[] values) {
    double[] outputs = scorers.get().score(indices, values);
    correction.apply(indices, values, outputs);
    return outputs;
  }

  public boolean hasVariance() {
    return variance != null;
  }

  public double variance(int @Nullable [] indices, double[] values) {
    return Objects.requireNonNull(variance).at(indices, values);
  }

  /** A classifier's score for each class. With two classes they are -f and f, as in MLlib. */
  public double[] classScores(int @Nullable [] indices, double[] values, int numClasses) {
    double[] outputs = outputs(indices, values);
    double[] scores = new double[numClasses];
    if (classes.length < numClasses) {
      Arrays.fill(scores, -Arrays.stream(outputs).map(Math::abs).max().orElse(0) - ABSENT);
    }
    for (int k = 0; k < classes.length; k++) {
      scores[classes[k]] = outputs.length > 1 ? outputs[k] : k == 0 ? -outputs[0] : outputs[0];
    }
    return scores;
  }

  /** Replaces {@link #classScores} with probabilities. */
  public void toProbabilities(double[] scores) {
    if (loss == Loss.LOGISTIC && classes.length == 2) {
      Arrays.setAll(scores, k -> scores[k] / 2); // f is the log odds, and the scores are 2f apart.
    }
    loss.toProbabilities(scores);
  }
}
