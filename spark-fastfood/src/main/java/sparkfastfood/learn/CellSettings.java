package sparkfastfood.learn;

import java.util.Locale;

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

  /** A cell's features: about one for each of its rows. */
  int width() {
    return Math.max(128, Math.min(1024, Integer.highestOneBit(cellSize * 3 / 2)));
  }
}
