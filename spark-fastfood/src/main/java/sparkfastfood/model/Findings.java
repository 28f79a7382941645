package sparkfastfood.model;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sparkfastfood.kernel.KernelError;
import sparkfastfood.table.Note;

/**
 * What the fit of a table chose, and how its model did.
 *
 * @param validations the first is for the use that the rest describes
 * @param kernel null if none was tried
 * @param importances by column; they add up to 1, unless the prediction never changes
 * @param shares of each class in the training rows
 * @param threshold the positive class's probability at which the held-out F1 was best, or NaN
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Findings(
    long rows,
    long unlabelled,
    List<Validation> validations,
    Trust trust,
    @Nullable KernelChoice kernel,
    double[] importances,
    List<TokenEffect> tokens,
    double[] shares,
    double threshold,
    List<Note> notes)
    implements Serializable {
  /** A score by its name. */
  public record Score(String name, double value) implements Serializable {}

  /** How the model, and a linear one, did on rows that were held out for one use. */
  public record Validation(String use, long rows, List<Score> scores, List<Score> linear)
      implements Serializable {}

  /** How much of each part is kept: 0 if it was dropped, and 1 if it is whole. */
  public record Trust(double base, double metric, double kernel, double cells)
      implements Serializable {}

  /** The kernel that was tried, whether or not it was kept. */
  public record KernelChoice(
      String projection,
      int components,
      double sigma,
      double ridge,
      int cells,
      Convergence convergence,
      KernelError error)
      implements Serializable {}

  /** What a word, an item or a category adds to the score. */
  public record TokenEffect(int column, String token, double effect) implements Serializable {}
}
