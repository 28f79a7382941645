package sparkfastfood.solver.problem;

import java.io.Serializable;

/**
 * Where a training row belongs, which decides when it is held out.
 *
 * @param key the row's own hash, never negative; a sample holds the least of them
 * @param group the same for rows that must stay together; otherwise the key
 * @param time NaN if it has none
 * @param marked whether the user has set it aside to validate on
 */
public record Origin(long key, long group, double time, boolean marked) implements Serializable {
  public static Origin of(long key) {
    return new Origin(key, key, Double.NaN, false);
  }
}
