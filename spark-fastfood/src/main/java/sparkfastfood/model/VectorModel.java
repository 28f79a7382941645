package sparkfastfood.model;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.SavedAs;
import sparkfastfood.numeric.Simd;

/**
 * An exported model whose input is one vector: any scalers, and then a scorer.
 *
 * @param column the name of the input
 * @param thresholds MLlib's, one for each class; or none
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record VectorModel(
    @SavedAs("column") String column,
    @SavedAs("scalers") List<Scaler> scalers,
    @SavedAs("scorer") VectorScorer scorer,
    @SavedAs("thresholds") double[] thresholds)
    implements Serializable {

  /**
   * Maps x to Ax + b.
   *
   * @param shift b; or none, which keeps sparse rows sparse
   */
  public record Scaler(@SavedAs("map") LinearMap map, @SavedAs("shift") double[] shift)
      implements Serializable {
    InputRow apply(InputRow row) {
      InputRow mapped = map.apply(row);
      if (shift.length == 0) {
        return mapped;
      }
      double[] shifted = shift.clone();
      for (int k = 0; k < mapped.values().length; k++) {
        shifted[mapped.index(k)] += mapped.values()[k];
      }
      return InputRow.dense(shifted);
    }
  }

  /** The part that holds a feature map and weights. */
  public sealed interface VectorScorer extends Serializable {
    FeatureMap<?> map();

    int inputWidth();

    /** 0 for a regression. */
    int numClasses();

    /** A regression's prediction, or MLlib's raw prediction for each class. */
    double[] scores(InputRow row);

    boolean hasProbabilities();

    /** Replaces the classes' scores with their probabilities. */
    void toProbabilities(double[] scores);

    /** The class with the highest score. */
    default int decide(double[] scores) {
      return argmax(scores);
    }
  }

  /** The model of one of this library's learners. */
  @SavedAs("machine")
  public record MachineScorer(@SavedAs("machine") KernelMachine machine) implements VectorScorer {
    @Override
    public FeatureMap<?> map() {
      return machine.map();
    }

    @Override
    public int inputWidth() {
      return machine.inputWidth();
    }

    @Override
    public int numClasses() {
      return machine.numClasses();
    }

    @Override
    public double[] scores(InputRow row) {
      return numClasses() == 0
          ? new double[] {machine.predict(row.indices(), row.values())}
          : machine.classScores(row.indices(), row.values());
    }

    @Override
    public boolean hasProbabilities() {
      return numClasses() > 0;
    }

    @Override
    public void toProbabilities(double[] scores) {
      machine.toProbabilities(scores);
    }
  }

  /**
   * One of MLlib's linear models on the features of a map.
   *
   * @param coefficients a row for each class, or one row for a regression or two classes
   * @param margin with one row, the score above which the second class is predicted
   */
  @SavedAs("linear")
  public record LinearScorer(
      @SavedAs("map") FeatureMap<?> map,
      @SavedAs("coefficients") double[][] coefficients,
      @SavedAs("intercepts") double[] intercepts,
      @SavedAs("numClasses") int numClasses,
      @SavedAs("logistic") boolean hasProbabilities,
      @SavedAs("margin") double margin)
      implements VectorScorer {
    @Override
    public int inputWidth() {
      return map.settings().inputWidth();
    }

    private boolean isBinomial() {
      return numClasses > coefficients.length;
    }

    @Override
    public double[] scores(InputRow row) {
      double[] features = map.transform(row.indices(), row.values());
      double[] scores = intercepts.clone();
      for (int k = 0; k < scores.length; k++) {
        scores[k] += Simd.doubles().dot(coefficients[k], 0, features, features.length);
      }
      return isBinomial() ? new double[] {-scores[0], scores[0]} : scores;
    }

    @Override
    public void toProbabilities(double[] scores) {
      if (isBinomial()) {
        scores[0] = 0; // The second score is the log odds.
      }
      Loss.softmax(scores);
    }

    @Override
    public int decide(double[] scores) {
      return !isBinomial() ? argmax(scores) : scores[1] > margin ? 1 : 0;
    }
  }

  public int inputWidth() {
    return scalers.isEmpty() ? scorer.inputWidth() : scalers.get(0).map.inputWidth();
  }

  /** The scorer's scores. Refuses a row of the wrong size, or with a value that is not finite. */
  public double[] scores(InputRow input) {
    if (input.width() != inputWidth()) {
      throw new IllegalArgumentException(
          "The vector has size %d, where %d is expected. Give the features that the model was trained on."
              .formatted(input.width(), inputWidth()));
    }
    for (int k = 0; k < input.values().length; k++) {
      if (!Double.isFinite(input.values()[k])) {
        throw new IllegalArgumentException(
            "The vector has %s at index %d. Impute such values first."
                .formatted(input.values()[k], input.index(k)));
      }
    }
    InputRow row = input;
    for (Scaler scaler : scalers) {
      row = scaler.apply(row);
    }
    double[] values = row.values();
    scorer.map().requireNorm(Math.sqrt(Simd.doubles().dot(values, 0, values, values.length)));
    return scorer.scores(row);
  }

  /** MLlib's rule: the top score, or with thresholds the largest probability over its threshold. */
  public int classify(double[] scores) {
    if (thresholds.length == 0) {
      return scorer.decide(scores);
    }
    double[] ratios = scores.clone();
    scorer.toProbabilities(ratios);
    Arrays.setAll(ratios, k -> ratios[k] == 0 ? 0 : ratios[k] / thresholds[k]);
    return argmax(ratios);
  }

  private static int argmax(double[] values) {
    int best = 0;
    for (int k = 1; k < values.length; k++) {
      best = values[k] > values[best] ? k : best;
    }
    return best;
  }
}
