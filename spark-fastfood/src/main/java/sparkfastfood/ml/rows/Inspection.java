package sparkfastfood.ml.rows;

import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import sparkfastfood.ml.store.JavaSerialized;
import sparkfastfood.model.RowModel;
import sparkfastfood.model.TrainingDistributions;
import sparkfastfood.model.explain.DriftCounts;
import sparkfastfood.model.explain.Scoring;
import sparkfastfood.model.explain.ShiftCounts;
import sparkfastfood.table.ColumnType;
import sparkfastfood.table.InvalidRowException;
import sparkfastfood.table.Label;
import sparkfastfood.table.ParsedRow;
import sparkfastfood.table.RowParser;
import sparkfastfood.table.TableRow;

/**
 * The result of one pass over a table: each column's drift, and some models' scores. Gathered in
 * parts and merged.
 */
public final class Inspection implements Serializable {
  private static final long serialVersionUID = 1L;

  private final DriftCounts drift;
  private final @Nullable ShiftCounts shifts;
  private final List<Scoring> scorings;
  private long unlabelled;
  private long unknown;
  private String someUnknown = "";

  /**
   * What a pass is to score and count.
   *
   * @param model the one whose drift is measured
   * @param training its histograms, if it saved them
   * @param models those to score
   * @param label null where there are none
   * @param shares of each class in training
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Plan(
      RowModel model,
      @Nullable TrainingDistributions training,
      List<ColumnType> columnTypes,
      List<RowModel> models,
      @Nullable Label label,
      double[] shares)
      implements Serializable {
    public Inspection run(JavaRDD<TableRow> rows, TreeAggregator aggregator) {
      return InvalidRowException.unwrapping(
          () ->
              Broadcasts.sharing(
                  rows.context(),
                  new JavaSerialized<>(this),
                  shared ->
                      aggregator.aggregate(
                          rows.mapPartitions(
                              part -> List.of(shared.value().value().inspect(part)).iterator()),
                          new Inspection(this),
                          Inspection::merge,
                          Inspection::merge)));
    }

    private Inspection inspect(Iterator<TableRow> rows) {
      Inspection found = new Inspection(this);
      RowParser parser = new RowParser(columnTypes);
      ToDoubleFunction<@Nullable Object> labels = label == null ? field -> 0 : label.encoder();
      while (rows.hasNext()) {
        TableRow row = rows.next();
        double value = labels.applyAsDouble(row.label());
        if (Double.isNaN(value)) {
          found.unlabelled++;
          continue;
        }
        if (shares.length > 0 && value == Label.UNKNOWN && found.unknown++ == 0) {
          found.someUnknown = String.valueOf(row.label());
        }
        ParsedRow parsed = familiarity(row.fields(), parser, found.drift);
        if (training != null && found.shifts != null) {
          found.shifts.add(training, columnTypes, parsed, () -> model.predict(parsed));
        }
        for (int m = 0; m < models.size(); m++) {
          found.scorings.get(m).add(value, row.weight(), models.get(m).predict(parsed));
        }
      }
      return found;
    }

    /** A vector of the wrong size is an error only where it has to be scored. */
    private ParsedRow familiarity(@Nullable Object[] fields, RowParser parser, DriftCounts counts) {
      @Nullable Object[] accepted =
          !models.isEmpty() || parser.accepts(fields)
              ? fields
              : IntStream.range(0, fields.length)
                  .mapToObj(c -> columnTypes.get(c).accepts(fields[c]) ? fields[c] : null)
                  .toArray();
      ParsedRow parsed = parser.parse(accepted);
      for (int c = 0; c < fields.length; c++) {
        counts.add(c, model.encoder().familiarity(parsed, c, fields[c]), fields[c]);
      }
      return parsed;
    }
  }

  private Inspection(Plan plan) {
    this.drift = new DriftCounts(plan.columnTypes.size());
    this.shifts = plan.training == null ? null : new ShiftCounts(plan.training);
    this.scorings =
        plan.models.stream()
            .map(
                model ->
                    new Scoring(
                        plan.shares, Objects.requireNonNull(plan.label).positiveClass(plan.shares)))
            .toList();
  }

  private Inspection merge(Inspection other) {
    drift.merge(other.drift);
    if (shifts != null && other.shifts != null) {
      shifts.merge(other.shifts);
    }
    IntStream.range(0, scorings.size()).forEach(m -> scorings.get(m).merge(other.scorings.get(m)));
    unlabelled += other.unlabelled;
    unknown += other.unknown;
    someUnknown = someUnknown.isEmpty() ? other.someUnknown : someUnknown;
    return this;
  }

  public DriftCounts drift() {
    return drift;
  }

  /** Null if the model saved no histograms. */
  public @Nullable ShiftCounts shifts() {
    return shifts;
  }

  /** One for each model. */
  public List<Scoring> scorings() {
    return scorings;
  }

  public long unlabelled() {
    return unlabelled;
  }

  /** The rows whose class training never saw. */
  public long unknown() {
    return unknown;
  }

  public String someUnknown() {
    return someUnknown;
  }
}
