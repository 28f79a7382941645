package sparkfastfood.learn.cells;

import java.util.Locale;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.model.CellSpace;
import sparkfastfood.solver.problem.TrainingData;

/**
 * What the user has said of cells.
 *
 * @param firstInput where the inputs that cells use start: after the coarse ones, if a metric has
 *     added fine ones
 */
public record CellSettings(
    Use use, int cellSize, int partitionings, long maxBytes, int firstInput) {
  public static final CellSettings NONE = new CellSettings(Use.NEVER, 1, 1, 1, 0);

  /** When a model gets cells. */
  public enum Use {
    AUTO,
    ALWAYS,
    NEVER;

    public static Use named(String name) {
      return valueOf(name.toUpperCase(Locale.ROOT));
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** With fewer distinct rows, the global model has capacity to spare. */
  private static final int MIN_ROWS = 1000;

  public CellSettings from(int input) {
    return new CellSettings(use, cellSize, partitionings, maxBytes, input);
  }

  public boolean areTried(MapSettings kernel, TrainingData data) {
    return areTried(kernel, data.sample().size())
        && (use == Use.ALWAYS || kernel.inputWidth() <= CellSpace.MAX_DENSE);
  }

  public boolean areTried(MapSettings kernel, int sampledRows) {
    return use == Use.ALWAYS
        || (use == Use.AUTO
            && kernel.lacksSigma()
            && kernel.kernel().isRadial()
            && sampledRows >= MIN_ROWS);
  }

  /** A cell's features: about one for each of its rows. */
  int width() {
    return Math.max(128, Math.min(1024, Integer.highestOneBit(cellSize * 3 / 2)));
  }
}
