package sparkfastfood.benchmarks;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** Training rows, parted so that settings can be chosen without the test rows. */
public record TuningSplit<T>(List<T> fitted, List<T> validation) {
  private static final int PARTS = 5;

  /** Holds out a random fifth of at most so many rows. */
  public static <T> TuningSplit<T> of(List<T> training, int maxRows) {
    List<T> rows = new ArrayList<>(training);
    Collections.shuffle(rows, new Random(0));
    int size = Math.min(maxRows, rows.size());
    return new TuningSplit<>(
        List.copyOf(rows.subList(size / PARTS, size)), List.copyOf(rows.subList(0, size / PARTS)));
  }
}
