package sparkfastfood.ml;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import sparkfastfood.ml.rows.Inspection;
import sparkfastfood.model.Distribution;
import sparkfastfood.model.RowModel;
import sparkfastfood.model.TrainingDistributions;
import sparkfastfood.model.explain.DriftCounts;
import sparkfastfood.model.explain.ShiftCounts;
import sparkfastfood.table.ColumnEncoder.Familiarity;

/**
 * How a column's values, or the predictions, differ from training's.
 *
 * @param unseen categories that training did not have
 * @param far numbers or dates far outside the training range
 * @param example one that is unreadable, unseen or far; or empty
 * @param usualShare the share of all four kinds that rows like training's would have
 * @param psi the population stability index, over training's deciles or its commonest categories.
 *     NaN if there are no rows, or if the model saved no histograms
 * @param psiThreshold 0.2, plus the index that chance exceeds once in 1,000 samples of this size.
 *     Infinite for the model's time column, which is expected to move on
 * @param isPrediction whether this describes the predictions, and not an input
 */
public record ColumnDrift(
    String column,
    long rows,
    long missing,
    long unreadable,
    long unseen,
    long far,
    String example,
    double usualShare,
    double psi,
    double psiThreshold,
    boolean isPrediction) {
  static final StructType SCHEMA =
      StructType.fromDDL(
          "column string, rows long, missing long, unreadable long, unseen long, far long, example string, usualShare double, drifted boolean, psi double, psiThreshold double, isPrediction boolean");

  private static final double LARGELY = 0.2;

  /** The counts alone. */
  public ColumnDrift(
      String column,
      long rows,
      long missing,
      long unreadable,
      long unseen,
      long far,
      String example,
      double usualShare) {
    this(
        column,
        rows,
        missing,
        unreadable,
        unseen,
        far,
        example,
        usualShare,
        Double.NaN,
        Double.NaN,
        false);
  }

  /** One for each input, and then one for the predictions if the model saved histograms. */
  static List<ColumnDrift> of(Inspection.Plan plan, Inspection found) {
    RowModel model = plan.model();
    TrainingDistributions training = plan.training();
    ShiftCounts shifts = found.shifts();
    DriftCounts counts = found.drift();
    List<ColumnDrift> all = new ArrayList<>();
    for (int c : model.inputs()) {
      ColumnDrift counted =
          new ColumnDrift(
              model.encoder().columns().get(c).name(),
              Stream.of(Familiarity.values()).mapToLong(kind -> counts.count(c, kind)).sum(),
              counts.count(c, Familiarity.MISSING),
              counts.count(c, Familiarity.UNREADABLE),
              counts.count(c, Familiarity.NEW),
              counts.count(c, Familiarity.FAR),
              counts.example(c),
              model.encoder().columns().get(c).usualUnseenRate());
      all.add(
          training == null || shifts == null
              ? counted
              : counted.compared(
                  training.columns().get(c), shifts.column(c), c == training.time(), false));
    }
    if (training != null && shifts != null) {
      all.add(
          new ColumnDrift("prediction", shifts.rows(), 0, 0, 0, 0, "", 0)
              .compared(training.predictions(), shifts.predictions(), false, true));
    }
    return List.copyOf(all);
  }

  private ColumnDrift compared(
      Distribution training, long[] bins, boolean isTime, boolean ofPredictions) {
    long binned = Arrays.stream(bins).sum();
    return new ColumnDrift(
        column,
        rows,
        missing,
        unreadable,
        unseen,
        far,
        example,
        usualShare,
        binned == 0 ? Double.NaN : training.psi(bins),
        isTime ? Double.POSITIVE_INFINITY : training.threshold(binned),
        ofPredictions);
  }

  /**
   * Whether the distribution has {@linkplain #shifted shifted}, or a fifth or more of the values
   * that would usually be familiar are not.
   */
  public boolean drifted() {
    return shifted()
        || (usualShare < 1 - LARGELY
            && (double) (missing + unreadable + unseen + far) / (double) rows
                >= usualShare + LARGELY * (1 - usualShare));
  }

  /** Whether the population stability index is over its threshold. */
  public boolean shifted() {
    return psi > psiThreshold;
  }

  /** Whether it has odd values, though training had few. */
  public boolean hasSurprises() {
    return !example.isEmpty() && usualShare < LARGELY;
  }

  Row row() {
    return RowFactory.create(
        column,
        rows,
        missing,
        unreadable,
        unseen,
        far,
        example,
        usualShare,
        drifted(),
        psi,
        psiThreshold,
        isPrediction);
  }
}
