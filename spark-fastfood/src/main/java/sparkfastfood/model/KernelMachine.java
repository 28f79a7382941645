package sparkfastfood.model;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.SavedAs;

/**
 * A feature map and the weights fitted on it.
 *
 * @param weights for each output, its weights and then its intercept
 * @param numClasses those that the label may have, though some had no row; 0 for regression
 * @param inputScales what each input is first multiplied by; empty if rows keep their scale
 * @param stack null unless the kernel sized itself
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record KernelMachine(
    @SavedAs("map") FeatureMap<?> map,
    @SavedAs("task") Task task,
    @SavedAs("weights") double[] weights,
    @SavedAs("ridge") double ridge,
    @SavedAs("convergence") Convergence convergence,
    @SavedAs("numClasses") int numClasses,
    @SavedAs("variance") @Nullable PredictiveVariance variance,
    @SavedAs("cells") @Nullable LocalModels localModels,
    @SavedAs(value = "inputScales", optional = true) double[] inputScales,
    @SavedAs(value = "linear", optional = true) @Nullable LinearTerm linear,
    @SavedAs(value = "stack", optional = true) @Nullable StackWeights stack)
    implements Serializable {
  private static final double[] NO_OFFSETS = {};

  /** How far below the others a class scores that had no training row: its probability is 0. */
  private static final double ABSENT = 1e4;

  /** A machine with no scaling and no linear term. */
  public KernelMachine(
      FeatureMap<?> map,
      Task task,
      double[] weights,
      double ridge,
      Convergence convergence,
      int numClasses,
      @Nullable PredictiveVariance variance,
      @Nullable LocalModels localModels) {
    this(
        map,
        task,
        weights,
        ridge,
        convergence,
        numClasses,
        variance,
        localModels,
        new double[0],
        null,
        null);
  }

  /** For rows that are yet to be multiplied by the scales that the training rows were. */
  public KernelMachine withInputScales(double[] scales) {
    return new KernelMachine(
        map,
        task,
        weights,
        ridge,
        convergence,
        numClasses,
        variance,
        localModels,
        scales,
        linear,
        stack);
  }

  public KernelMachine with(
      @Nullable PredictiveVariance otherVariance, @Nullable LocalModels otherLocalModels) {
    return new KernelMachine(
        map,
        task,
        weights,
        ridge,
        convergence,
        numClasses,
        otherVariance,
        otherLocalModels,
        inputScales,
        linear,
        stack);
  }

  /** With a note of what a time limit cut from its fit. */
  public KernelMachine withSkipped(List<String> skipped) {
    return new KernelMachine(
        map,
        task,
        weights,
        ridge,
        new Convergence(
            convergence.passes(), convergence.objectiveHistory(), convergence.converged(), skipped),
        numClasses,
        variance,
        localModels,
        inputScales,
        linear,
        stack);
  }

  public int inputWidth() {
    return map.settings().inputWidth();
  }

  /** With room for at least so many classes. */
  public KernelMachine withClasses(int declared) {
    return new KernelMachine(
        map,
        task,
        weights,
        ridge,
        convergence,
        Math.max(declared, numClasses),
        variance,
        localModels,
        inputScales,
        linear,
        stack);
  }

  public int numLeaves() {
    return localModels == null ? 0 : localModels.count();
  }

  /** About its saved size, without any local models. */
  public long bytes() {
    return map.bytes()
        + (long) Double.BYTES
            * (weights.length
                + convergence.objectiveHistory().length
                + inputScales.length
                + (linear == null ? 0 : 2L * linear.weights().length))
        + (variance == null ? 0 : variance.bytes());
  }

  /**
   * In the targets' units. The offsets are the outputs of a model that this one corrects, or none.
   */
  public double[] outputs(InputRow given, double[] offsets) {
    InputRow row = given.scaled(inputScales);
    double[] outputs = map.scores(row, weights);
    for (int k = 0; k < offsets.length; k++) {
      outputs[k] += (stack == null ? 1 : stack.offsets()) * offsets[k];
    }
    if (linear != null) {
      linear.addTo(row, outputs);
    }
    if (localModels != null) {
      localModels.correct(row, outputs);
    }
    return outputs;
  }

  private double[] outputs(int @Nullable [] indices, double[] values) {
    return outputs(new InputRow(map.settings().inputWidth(), indices, values), NO_OFFSETS);
  }

  /** A regressor's prediction. */
  public double predict(int @Nullable [] indices, double[] values) {
    return task.labelShift() + task.labelScale() * outputs(indices, values)[0];
  }

  public double variance(int @Nullable [] indices, double[] values) {
    return Objects.requireNonNull(variance)
        .at(indices, new InputRow(inputWidth(), indices, values).scaled(inputScales).values());
  }

  /** A classifier's score for each class. With two classes they are -f and f, as in MLlib. */
  public double[] classScores(int @Nullable [] indices, double[] values) {
    double[] outputs = outputs(indices, values);
    int[] classes = task.classes();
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
    if (task.loss() == Loss.LOGISTIC && task.classes().length == 2) {
      Arrays.setAll(scores, k -> scores[k] / 2); // f is the log odds, and the scores are 2f apart.
    }
    task.loss().toProbabilities(scores);
  }
}
