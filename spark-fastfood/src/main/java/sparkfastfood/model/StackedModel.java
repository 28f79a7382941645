package sparkfastfood.model;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import sparkfastfood.model.additive.AdditiveChoices;
import sparkfastfood.model.additive.AdditiveModel;
import sparkfastfood.numeric.SavedAs;
import sparkfastfood.table.FeatureEncoder;
import sparkfastfood.table.ParsedRow;

/**
 * A table's model for one use: an additive model, and perhaps a kernel model of its residuals.
 *
 * @param shift added to a regression's score, so that its predictions are right on average
 * @param intervals null for classes
 * @param choices null in models that were saved without them
 */
public record StackedModel(
    @SavedAs("base") AdditiveModel additive,
    @SavedAs("correction") @Nullable ResidualKernelModel residualKernel,
    @SavedAs("shift") double shift,
    @SavedAs("intervals") @Nullable Intervals intervals,
    @SavedAs(value = "choices", optional = true) @Nullable AdditiveChoices choices)
    implements Serializable {
  public StackedModel(
      AdditiveModel additive,
      @Nullable ResidualKernelModel residualKernel,
      double shift,
      @Nullable Intervals intervals) {
    this(additive, residualKernel, shift, intervals, null);
  }

  /**
   * The metric, the kernel and its local models.
   *
   * @param stageWeight the share of the global kernel's weights that was kept
   * @param totalWeight the training rows' weight, which the penalty is relative to; 0 in models
   *     that were saved without these two
   */
  public record ResidualKernelModel(
      @SavedAs("inputs") KernelInputs inputs,
      @SavedAs("metric") LinearMap metric,
      @SavedAs("machine") KernelMachine machine,
      @SavedAs(value = "stageWeight", optional = true) double stageWeight,
      @SavedAs(value = "totalWeight", optional = true) double totalWeight)
      implements Serializable {
    public ResidualKernelModel(KernelInputs inputs, LinearMap metric, KernelMachine machine) {
      this(inputs, metric, machine, 1, 0);
    }
  }

  public double[] scores(FeatureEncoder encoder, ParsedRow row) {
    AdditiveModel.Sums sums = additive.sums(row);
    double[] scores =
        residualKernel == null
            ? sums.scores()
            : residualKernel.machine.outputs(
                residualKernel.metric.apply(residualKernel.inputs.of(encoder, row, sums)),
                sums.scores());
    scores[0] += shift;
    return scores;
  }
}
