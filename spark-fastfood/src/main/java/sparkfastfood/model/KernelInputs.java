package sparkfastfood.model;

import java.io.Serializable;
import java.util.List;
import sparkfastfood.model.additive.AdditiveModel;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.SavedAs;
import sparkfastfood.table.FeatureEncoder;
import sparkfastfood.table.NumberScale;
import sparkfastfood.table.ParsedRow;

/**
 * The kernel's inputs: a row's encoded features, and outputs of the additive model, so that the two
 * can interact.
 *
 * @param hiddenFrom the first of the features that are set to 0, which end before {@code hiddenTo}
 */
public record KernelInputs(
    @SavedAs("lifts") List<StackedFeature> stackedFeatures,
    @SavedAs("hiddenFrom") int hiddenFrom,
    @SavedAs("hiddenTo") int hiddenTo)
    implements Serializable {
  /**
   * One output of the additive part, or of one of its terms, as a value. The term is -1 for the
   * whole.
   */
  public record StackedFeature(
      @SavedAs("term") int term, @SavedAs("output") int output, @SavedAs("scale") NumberScale scale)
      implements Serializable {
    public static double of(AdditiveModel.Sums sums, int term, int output) {
      return term < 0 ? sums.scores()[output] : sums.byTerm()[term * sums.scores().length + output];
    }
  }

  public InputRow of(FeatureEncoder encoder, ParsedRow row, AdditiveModel.Sums sums) {
    double[] stackedValues = new double[stackedFeatures.size()];
    for (int i = 0; i < stackedValues.length; i++) {
      StackedFeature stackedFeature = stackedFeatures.get(i);
      stackedValues[i] =
          stackedFeature.scale.bounded(
              StackedFeature.of(sums, stackedFeature.term, stackedFeature.output));
    }
    InputRow values = encoder.encode(row, stackedValues);
    for (int k = 0; hiddenFrom < hiddenTo && k < values.values().length; k++) {
      if (values.index(k) >= hiddenFrom && values.index(k) < hiddenTo) {
        values.values()[k] = 0;
      }
    }
    return values;
  }
}
