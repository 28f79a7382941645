package sparkfastfood.model;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.SavedAs;
import sparkfastfood.table.ColumnFacts;
import sparkfastfood.table.ParsedRow;
import sparkfastfood.table.Reading;
import sparkfastfood.table.TableCoder;

/**
 * The part of a table's model that predicts.
 *
 * @param exposure the column that a regression is in proportion to, or -1
 * @param head for any row that the next does not take
 * @param known a second model for rows within the training period, or null
 */
public record TableFunction(
    @SavedAs("coder") TableCoder coder,
    @SavedAs("response") Response response,
    @SavedAs("fills") List<Fill> fills,
    @SavedAs("exposure") int exposure,
    @SavedAs("head") Head head,
    @SavedAs("known") @Nullable Known known)
    implements RowModel {
  /**
   * Within the training period, what is local in time is worth remembering.
   *
   * @param periods the start and the end of each stretch of time that has training rows, ascending
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Known(
      @SavedAs("time") int time, @SavedAs("periods") double[] periods, @SavedAs("head") Head head)
      implements Serializable {
    boolean covers(ParsedRow row) {
      int found = Arrays.binarySearch(periods, row.number(time));
      return found >= 0 || (-found - 1) % 2 == 1;
    }
  }

  /** A regression's prediction and the ends of its interval. */
  public record Estimate(double prediction, double lower, double upper) {}

  @Override
  public List<Reading> readings() {
    return coder.columns().stream().map(ColumnFacts::reading).toList();
  }

  private ParsedRow filled(ParsedRow row) {
    ParsedRow whole = null;
    for (Fill fill : fills) {
      if (!Double.isFinite(row.number(fill.column()))) {
        whole = whole != null ? whole : row.copy();
        whole.set(fill.column(), fill.estimate(row));
      }
    }
    return whole != null ? whole : row;
  }

  private Head headFor(ParsedRow row) {
    return known != null && known.covers(row) ? known.head : head;
  }

  /** 1 if it is missing, which gives the rate. */
  private double exposureOf(ParsedRow row) {
    double given = exposure < 0 ? 1 : row.number(exposure);
    return Double.isFinite(given) ? Math.max(0, given) : 1;
  }

  @Override
  public double[] predict(ParsedRow row) {
    double[] prediction = response.predict(headFor(row).scores(coder, filled(row)));
    prediction[0] *= exposureOf(row);
    return prediction;
  }

  /** For a regression. */
  public Estimate estimate(ParsedRow given, double coverage) {
    Head own = headFor(given);
    Intervals intervals = Objects.requireNonNull(own.intervals());
    ParsedRow row = filled(given);
    double score = own.scores(coder, row)[0];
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
