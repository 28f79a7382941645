package sparkfastfood.table;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** A sample's different finite values in ascending order, and how often each occurs. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Histogram(double[] values, double[] counts) {
  public static Histogram of(int size, IntToDoubleFunction value, IntToDoubleFunction count) {
    double[] given = new double[size];
    Arrays.setAll(given, i -> value.applyAsDouble(i) + 0.0);
    double[] sorted = given.clone();
    Arrays.sort(sorted);
    int distinct = 0;
    for (double next : sorted) {
      if (Double.isFinite(next) && (distinct == 0 || next != sorted[distinct - 1])) {
        sorted[distinct++] = next;
      }
    }
    double[] counts = new double[distinct];
    for (int i = 0; i < size; i++) {
      if (Double.isFinite(given[i])) {
        counts[Arrays.binarySearch(sorted, 0, distinct, given[i])] += count.applyAsDouble(i);
      }
    }
    return new Histogram(Arrays.copyOf(sorted, distinct), counts);
  }

  public static Histogram of(int size, IntToDoubleFunction value) {
    return of(size, value, i -> 1);
  }

  public int size() {
    return values.length;
  }

  public double total() {
    return mass(Double.POSITIVE_INFINITY);
  }

  private double mass(double cap) {
    double mass = 0;
    for (double count : counts) {
      mass += Math.min(cap, count);
    }
    return mass;
  }

  /**
   * Returns the least value with at least this share at or below it. The histogram must not be
   * empty.
   */
  public double quantile(double share) {
    double left = share * total();
    int at = 0;
    while (at < values.length - 1 && (left -= counts[at]) > 0) {
      at++;
    }
    return values[at];
  }

  /**
   * The values that split the rest into so many parts. One that fills most of a column counts for
   * less, so that the others are still split.
   */
  public double[] innerKnots(int parts) {
    if (parts < 2 || values.length == 0) {
      return new double[0];
    }
    double cap = Double.POSITIVE_INFINITY;
    for (int round = 0; round < 4; round++) {
      cap = 2 * mass(cap) / parts;
    }
    double total = mass(cap);
    double[] knots = new double[parts - 1];
    double below = 0;
    int found = 0;
    for (int i = 0; i < values.length; i++) {
      below += Math.min(cap, counts[i]);
      while (found < knots.length && below * parts >= total * (found + 1)) {
        knots[found++] = values[i];
      }
    }
    return knots;
  }
}
