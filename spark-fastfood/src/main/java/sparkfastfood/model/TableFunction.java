package sparkfastfood.model;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.SavedAs;
import sparkfastfood.table.ColumnStats;
import sparkfastfood.table.ColumnType;
import sparkfastfood.table.FeatureEncoder;
import sparkfastfood.table.ParsedRow;

/**
 * The part of a table's model that predicts.
 *
 * @param exposure the column that a regression is in proportion to, or -1
 * @param stacked for any row that the next does not take
 * @param known a second model for rows within the training period, or null
 */
public record TableFunction(
    @SavedAs("coder") FeatureEncoder encoder,
    @SavedAs("response") Response response,
    @SavedAs("fills") List<RegressionImputer> imputers,
    @SavedAs("exposure") int exposure,
    @SavedAs("head") StackedModel stacked,
    @SavedAs("known") @Nullable Known known)
    implements RowModel {
  /**
   * Within the training period, what is local in time is worth remembering.
   *
   * @param periods the start and the end of each stretch of time that has training rows, ascending
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Known(
      @SavedAs("time") int time,
      @SavedAs("periods") double[] periods,
      @SavedAs("head") StackedModel stacked)
      implements Serializable {
    boolean covers(ParsedRow row) {
      int found = Arrays.binarySearch(periods, row.number(time));
      return found >= 0 || (-found - 1) % 2 == 1;
    }
  }

  /** A regression's prediction and the ends of its interval. */
  public record Estimate(double prediction, double lower, double upper) {}

  @Override
  public List<ColumnType> columnTypes() {
    return encoder.columns().stream().map(ColumnStats::columnType).toList();
  }

  private ParsedRow imputed(ParsedRow row) {
    ParsedRow whole = null;
    for (RegressionImputer imputer : imputers) {
      if (!Double.isFinite(row.number(imputer.column()))) {
        whole = whole != null ? whole : row.copy();
        whole.set(imputer.column(), imputer.estimate(row));
      }
    }
    return whole != null ? whole : row;
  }

  private StackedModel modelFor(ParsedRow row) {
    return known != null && known.covers(row) ? known.stacked : stacked;
  }

  /** 1 if it is missing, which gives the rate. */
  private double exposureOf(ParsedRow row) {
    double given = exposure < 0 ? 1 : row.number(exposure);
    return Double.isFinite(given) ? Math.max(0, given) : 1;
  }

  @Override
  public double[] predict(ParsedRow row) {
    double[] prediction = response.predict(modelFor(row).scores(encoder, imputed(row)));
    prediction[0] *= exposureOf(row);
    return prediction;
  }

  /** For a regression. */
  public Estimate estimate(ParsedRow given, double coverage) {
    StackedModel own = modelFor(given);
    Intervals intervals = Objects.requireNonNull(own.intervals());
    ParsedRow row = imputed(given);
    double score = own.scores(encoder, row)[0];
    double rate = response.mean(score);
    double amount = exposureOf(row);
    double size = amount > 0 ? intervals.size(response, row, score) / Math.sqrt(amount) : 0;
    double[] reach = intervals.reach(coverage);
    return new Estimate(
        amount * rate,
        amount * response.bound(rate - size * reach[0]),
        amount * response.bound(rate + size * reach[1]));
  }
}
