package sparkfastfood.model;

import java.io.Serializable;
import java.util.List;
import sparkfastfood.numeric.SavedAs;
import sparkfastfood.table.Label;
import sparkfastfood.table.ParsedRow;
import sparkfastfood.table.text.Spelling;

/**
 * All that the fit of a table gives.
 *
 * @param labelType the label column's type, in the words of whoever fitted it
 * @param linear the linear model that shows what the rest added
 * @param background the rows that contributions are measured from
 */
public record TableModel(
    @SavedAs("label") Label label,
    @SavedAs("labelType") String labelType,
    @SavedAs("function") TableFunction function,
    @SavedAs("linear") StackedModel linear,
    @SavedAs("linearResponse") Response linearResponse,
    @SavedAs("background") List<ParsedRow> background,
    @SavedAs("findings") FitSummary fitSummary)
    implements Serializable {
  /** The same model, with other settings for how values are spelled. */
  public TableModel respelled(Spelling said) {
    return new TableModel(
        label,
        labelType,
        new TableFunction(
            function.encoder().with(false, said),
            function.response(),
            function.imputers(),
            function.exposure(),
            function.stacked(),
            function.known()),
        linear,
        linearResponse,
        background,
        fitSummary);
  }

  public TableFunction linearFunction() {
    return new TableFunction(
        function.encoder(), linearResponse, function.imputers(), function.exposure(), linear, null);
  }

  /** Of two classes, the one that says yes or else the rarer; of more, the commonest. */
  public int positiveClass() {
    return label.positiveClass(fitSummary.shares());
  }

  /** The likeliest class; or with a threshold, the positive one if its probability reaches that. */
  public int classify(double[] probabilities, double threshold) {
    int positive = Double.isNaN(threshold) ? -1 : positiveClass();
    if (positive >= 0 && probabilities[positive] >= threshold) {
      return positive;
    }
    int best = positive == 0 ? 1 : 0;
    for (int k = 0; k < probabilities.length; k++) {
      best = k != positive && probabilities[k] > probabilities[best] ? k : best;
    }
    return best;
  }
}
