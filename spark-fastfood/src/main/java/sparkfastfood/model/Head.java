package sparkfastfood.model;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import sparkfastfood.model.additive.AdditiveModel;
import sparkfastfood.numeric.SavedAs;
import sparkfastfood.table.ParsedRow;
import sparkfastfood.table.TableCoder;

/**
 * A table's model for one use: an additive part, and perhaps a kernel that corrects it.
 *
 * @param shift added to a regression's score, so that its predictions are right on average
 * @param intervals null for classes
 */
public record Head(
    @SavedAs("base") AdditiveModel base,
    @SavedAs("correction") @Nullable Correction correction,
    @SavedAs("shift") double shift,
    @SavedAs("intervals") @Nullable Intervals intervals)
    implements Serializable {
  /** The metric, the kernel and its cells. */
  public record Correction(
      @SavedAs("inputs") KernelInputs inputs,
      @SavedAs("metric") LinearMap metric,
      @SavedAs("machine") KernelMachine machine)
      implements Serializable {}

  public double[] scores(TableCoder coder, ParsedRow row) {
    AdditiveModel.Sums sums = base.sums(row);
    double[] scores =
        correction == null
            ? sums.scores()
            : correction.machine.outputs(
                correction.metric.apply(correction.inputs.of(coder, row, sums)), sums.scores());
    scores[0] += shift;
    return scores;
  }
}
