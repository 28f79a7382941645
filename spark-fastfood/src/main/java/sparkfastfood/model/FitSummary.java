package sparkfastfood.model;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sparkfastfood.kernel.KernelError;
import sparkfastfood.numeric.SavedAs;
import sparkfastfood.table.Note;

/**
 * What the fit of a table chose, and how its model did.
 *
 * @param validations the first is for the use that the rest describes
 * @param kernel null if none was tried
 * @param importances by column; they add up to 1, unless the prediction never changes
 * @param shares of each class in the training rows
 * @param threshold the positive class's probability at which the held-out F1 was best, or NaN
 * @param distributions of the training rows, for drift; null in models that were saved without them
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record FitSummary(
    @SavedAs("rows") long rows,
    @SavedAs("unlabelled") long unlabelled,
    @SavedAs("validations") List<HeldOutScores> validations,
    @SavedAs("trust") StageWeights stageWeights,
    @SavedAs("kernel") @Nullable KernelChoice kernel,
    @SavedAs("importances") double[] importances,
    @SavedAs("tokens") List<TokenEffect> tokens,
    @SavedAs("shares") double[] shares,
    @SavedAs("threshold") double threshold,
    @SavedAs("notes") List<Note> notes,
    @SavedAs(value = "distributions", optional = true)
        @Nullable TrainingDistributions distributions)
    implements Serializable {
  /** A score by its name. */
  public record Score(@SavedAs("name") String name, @SavedAs("value") double value)
      implements Serializable {}

  /** How the model, and a linear one, did on rows that were held out for one use. */
  public record HeldOutScores(
      @SavedAs("use") String use,
      @SavedAs("rows") long rows,
      @SavedAs("scores") List<Score> scores,
      @SavedAs("linear") List<Score> linear)
      implements Serializable {}

  /** How much of each part is kept: 0 if it was dropped, and 1 if it is whole. */
  public record StageWeights(
      @SavedAs("base") double additive,
      @SavedAs("metric") double metric,
      @SavedAs("kernel") double kernel,
      @SavedAs("cells") double localModels)
      implements Serializable {}

  /** The kernel that was tried, whether or not it was kept. */
  public record KernelChoice(
      @SavedAs("projection") String projection,
      @SavedAs("components") int components,
      @SavedAs("sigma") double sigma,
      @SavedAs("ridge") double ridge,
      @SavedAs("cells") int leaves,
      @SavedAs("convergence") Convergence convergence,
      @SavedAs("error") KernelError error)
      implements Serializable {}

  /** What a word, an item or a category adds to the score. */
  public record TokenEffect(
      @SavedAs("column") int column,
      @SavedAs("token") String token,
      @SavedAs("effect") double effect)
      implements Serializable {}
}
