package sparkfastfood.ml;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import sparkfastfood.model.RowModel;
import sparkfastfood.model.explain.DriftCounts;
import sparkfastfood.table.ColumnEncoder;

/**
 * How many of a column's values are unlike training's.
 *
 * @param unseen categories that training did not have
 * @param far numbers or dates far outside the training range
 * @param example one that is unreadable, unseen or far; or empty
 * @param usualShare the share of all four kinds that rows like training's would have
 */
public record ColumnDrift(
    String column,
    long rows,
    long missing,
    long unreadable,
    long unseen,
    long far,
    String example,
    double usualShare) {
  static final StructType SCHEMA =
      StructType.fromDDL(
          "column string, rows long, missing long, unreadable long, unseen long, far long, example string, usualShare double, drifted boolean");

  private static final double LARGELY = 0.2;

  static List<ColumnDrift> of(RowModel model, DriftCounts counts) {
    return IntStream.of(model.inputs())
        .mapToObj(
            c ->
                new ColumnDrift(
                    model.encoder().columns().get(c).name(),
                    Stream.of(ColumnEncoder.Familiarity.values())
                        .mapToLong(verdict -> counts.count(c, verdict))
                        .sum(),
                    counts.count(c, ColumnEncoder.Familiarity.MISSING),
                    counts.count(c, ColumnEncoder.Familiarity.UNREADABLE),
                    counts.count(c, ColumnEncoder.Familiarity.NEW),
                    counts.count(c, ColumnEncoder.Familiarity.FAR),
                    counts.example(c),
                    model.encoder().columns().get(c).usualUnseenRate()))
        .toList();
  }

  /** Whether a fifth or more of the values that would usually be familiar are not. */
  public boolean drifted() {
    return usualShare < 1 - LARGELY
        && (double) (missing + unreadable + unseen + far) / (double) rows
            >= usualShare + LARGELY * (1 - usualShare);
  }

  /** Whether it has odd values, though training had few. */
  public boolean hasSurprises() {
    return !example.isEmpty() && usualShare < LARGELY;
  }

  Row row() {
    return RowFactory.create(
        column, rows, missing, unreadable, unseen, far, example, usualShare, drifted());
  }
}
