package sparkfastfood.learn.local;

import java.util.Locale;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.model.LeafSpace;
import sparkfastfood.solver.problem.TrainingData;

/**
 * The user's settings for the local models.
 *
 * @param firstInput the first input that local models use. It is past the global metric's outputs,
 *     if a local metric's follow them.
 */
public record LocalModelSettings(
    Mode use, int leafSize, int partitionings, long maxBytes, int firstInput) {
  public static final LocalModelSettings NONE = new LocalModelSettings(Mode.NEVER, 1, 1, 1, 0);

  /** When a model gets local models. */
  public enum Mode {
    AUTO,
    ALWAYS,
    NEVER;

    public static Mode named(String name) {
      return valueOf(name.toUpperCase(Locale.ROOT));
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** With fewer distinct rows, the global model has capacity to spare. */
  private static final int MIN_ROWS = 1000;

  public LocalModelSettings from(int input) {
    return new LocalModelSettings(use, leafSize, partitionings, maxBytes, input);
  }

  public boolean areTried(MapSettings kernel, TrainingData data) {
    return areTried(kernel, data.sample().size())
        && (use == Mode.ALWAYS || kernel.inputWidth() <= LeafSpace.MAX_DENSE);
  }

  public boolean areTried(MapSettings kernel, int sampledRows) {
    return use == Mode.ALWAYS
        || (use == Mode.AUTO
            && kernel.lacksSigma()
            && kernel.kernel().isRadial()
            && sampledRows >= MIN_ROWS);
  }

  /** The number of features of a local model: about one for each row of its leaf. */
  int width() {
    return Math.max(128, Math.min(1024, Integer.highestOneBit(leafSize * 3 / 2)));
  }
}
