package sparkfastfood.model;

import java.io.Serializable;
import java.util.List;
import sparkfastfood.numeric.SavedAs;
import sparkfastfood.table.ParsedRow;

/** Estimates, from a row's other values, a number that was never missing in training. */
public record RegressionImputer(
    @SavedAs("column") int column,
    @SavedAs("mean") double mean,
    @SavedAs("least") double least,
    @SavedAs("most") double most,
    @SavedAs("clues") List<Covariate> covariates)
    implements Serializable {
  /**
   * Another column's number, kept within limits, or whether it holds a category.
   *
   * @param key the category, or 0 for a number
   */
  public record Covariate(
      @SavedAs("column") int column,
      @SavedAs("key") long key,
      @SavedAs("least") double least,
      @SavedAs("most") double most,
      @SavedAs("mean") double mean,
      @SavedAs("weight") double weight)
      implements Serializable {
    /** Less its mean, and so 0 if it is missing too. */
    public double of(ParsedRow row) {
      double value =
          key == 0
              ? row.number(column)
              : row.key(column) == ParsedRow.MISSING ? Double.NaN : row.key(column) == key ? 1 : 0;
      return Double.isFinite(value) ? Math.max(least, Math.min(most, value)) - mean : 0;
    }
  }

  double estimate(ParsedRow row) {
    return Math.max(
        least,
        Math.min(
            most,
            mean
                + covariates.stream()
                    .mapToDouble(covariate -> covariate.weight * covariate.of(row))
                    .sum()));
  }
}
