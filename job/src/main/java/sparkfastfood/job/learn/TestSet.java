package sparkfastfood.job.learn;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.param.ParamMap;
import sparkfastfood.job.prepare.Drift;
import sparkfastfood.job.prepare.Inputs;
import sparkfastfood.job.prepare.LabelSpec;
import sparkfastfood.job.prepare.Labelled;
import sparkfastfood.job.prepare.RowCache;
import sparkfastfood.job.prepare.TableSpec;
import sparkfastfood.job.read.BadInputException;
import sparkfastfood.job.read.Table;
import sparkfastfood.ml.TableEncoderModel;

/**
 * The rows to score on.
 *
 * @param reader the encoder, under the spelling of these rows' file
 */
public record TestSet(Training.Rows rows, TableEncoderModel reader) {
  private static final int SHOWN_CLASSES = 10;

  /**
   * Of a file of its own, which needs only the columns in use. Its rows are weighted if it has the
   * weights.
   */
  public static TestSet of(
      Table table,
      JavaRDD<RowCache.Numbered> rows,
      TableSpec spec,
      TableEncoderModel encoder,
      String weightName) {
    LabelSpec label = Objects.requireNonNull(spec.label());
    int labelColumn = spec.locate(table, label.name());
    // A column that was left out is never looked at, so any cell serves for it.
    int[] positions =
        encoder.coder().columns().stream()
            .mapToInt(
                column -> column.coder() == null ? labelColumn : spec.locate(table, column.name()))
            .toArray();
    int weightColumn =
        weightName.isEmpty()
            ? -1
            : table.dialect().named() ? table.find(weightName) : spec.locate(table, weightName);
    return new TestSet(
        Training.Rows.of(
            Labelled.of(table, positions, label, labelColumn, weightColumn), rows, false),
        Inputs.respell(encoder.copy(ParamMap.empty()), table));
  }

  /** Refuses rows that cannot be scored on, and says what in them is unlike training's. */
  public List<String> check(String file, LabelSpec label) {
    Labelled.Counts counts = rows.counts();
    if (counts.rows() == 0) {
      throw new BadInputException(
          "%s has no row with a label to score on. Use predict for unlabelled rows.", file);
    }
    List<String> warnings = new ArrayList<>();
    if (counts.inClass(-1) > 0) {
      String spellings =
          "it has %s, where training had %s"
              .formatted(
                  BadInputException.quote(counts.someUnknown()),
                  label.classes().stream()
                          .limit(SHOWN_CLASSES)
                          .map(BadInputException::quote)
                          .collect(Collectors.joining(", "))
                      + (label.classes().size() > SHOWN_CLASSES ? ", ..." : ""));
      if (counts.inClass(-1) == counts.rows()) {
        throw new BadInputException(
            "No label in %s is a known class: %s. Spell them alike.", file, spellings);
      }
      warnings.add(
          "In %s, %d label(s) match no class, and count as wrong: %s."
              .formatted(file, counts.inClass(-1), spellings));
    }
    int[] used = RowEncoder.used(reader.coder());
    warnings.addAll(
        Drift.describe(
            file,
            rows.rows().map(row -> IntStream.of(used).mapToObj(i -> row.cells()[i]).toArray()),
            reader));
    return warnings;
  }
}
