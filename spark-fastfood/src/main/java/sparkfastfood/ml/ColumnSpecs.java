package sparkfastfood.ml;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.ml.param.StringArrayParam;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import sparkfastfood.ml.rows.Columns;
import sparkfastfood.ml.rows.TableRows;
import sparkfastfood.table.ColumnSpec;
import sparkfastfood.table.ColumnStats;
import sparkfastfood.table.ColumnType;
import sparkfastfood.table.FeatureEncoder;
import sparkfastfood.table.Note;
import sparkfastfood.table.text.Spelling;
import sparkfastfood.table.text.Texts;

/** Derives a fit's input columns, and the spelling of their values, from a stage's Params. */
final class ColumnSpecs {
  private ColumnSpecs() {}

  static Spelling spelling(ReadingParams stage) {
    return new Spelling(
        List.of(stage.getMissingValues()),
        List.of(stage.getNotMissingValues()),
        stage.getDecimalMark().equals("auto")
            ? null
            : (Boolean) stage.getDecimalMark().equals("comma"),
        stage.getDateOrder().equals("auto")
            ? null
            : (Boolean) stage.getDateOrder().equals("dayFirst"));
  }

  /** Those of inputCols, or else all but the ones that have another role. */
  static List<String> names(
      ReadingParams stage, StructType schema, String label, List<String> otherRoles) {
    boolean given = stage.isDefined(stage.inputCols());
    Set<String> taken =
        Stream.concat(Stream.of(label), otherRoles.stream())
            .flatMap(role -> Columns.wholeColumn(schema, role).stream())
            .collect(Collectors.toSet());
    List<String> names =
        given
            ? Stream.of(stage.getInputCols()).distinct().toList()
            : Stream.of(schema.fieldNames())
                .filter(name -> !taken.contains(name))
                .distinct()
                .toList();
    if (names.isEmpty()) {
      throw new IllegalArgumentException(
          "There is no column to encode. Set inputCols to some of "
              + List.of(schema.fieldNames())
              + ".");
    }
    return names;
  }

  static void refuseLabel(StructType schema, List<String> names, String label) {
    if (names.stream().anyMatch(name -> Columns.areSame(schema, name, label))) {
      throw new IllegalArgumentException(
          "Column '"
              + label
              + "' is both the label and in inputCols, which would give the label away. Remove it from inputCols.");
    }
  }

  /**
   * @param hinted the Params that say how columns are read
   * @param takesLists whether an array of texts is an input
   */
  static List<ColumnSpec> of(
      ReadingParams stage,
      StructType schema,
      List<String> names,
      Map<ColumnSpec.Hint, StringArrayParam> hinted,
      boolean takesLists) {
    Map<String, ColumnSpec.Hint> hints = new HashMap<>();
    hinted.forEach(
        (hint, param) -> {
          for (String given : stage.getOrDefault(param)) {
            String name =
                names.contains(given)
                    ? given
                    : names.stream()
                        .filter(own -> Columns.areSame(schema, own, given))
                        .findFirst()
                        .orElse(null);
            if (name == null || Objects.requireNonNullElse(hints.put(name, hint), hint) != hint) {
              throw new IllegalArgumentException(
                  "Column '%s' in %s must be one of the inputs %s, and not be given two ways of reading."
                      .formatted(given, param.name(), names));
            }
          }
        });
    return names.stream()
        .map(
            name -> {
              DataType type = Columns.field(schema, "inputCols", name).dataType();
              boolean nested =
                  TableRows.isNested(type) && !(takesLists && TableRows.holdsTexts(type));
              if (nested && stage.isDefined(stage.inputCols())) {
                throw new IllegalArgumentException(
                    "Column '%s' has type %s, but inputCols takes numbers, text, booleans, dates and vectors. Select its parts instead."
                        .formatted(name, type.simpleString()));
              }
              return new ColumnSpec(
                  name,
                  nested ? ColumnSpec.Hint.NESTED : hints.getOrDefault(name, ColumnSpec.Hint.NONE));
            })
        .toList();
  }

  /** The names to select: empty for a column that is nested. */
  static List<String> selected(List<ColumnSpec> specs) {
    return specs.stream()
        .map(spec -> spec.hint() == ColumnSpec.Hint.NESTED ? "" : spec.name())
        .toList();
  }

  /** A column whose day and month could be either way round. */
  static List<Note> doubts(FeatureEncoder encoder) {
    return encoder.columns().stream()
        .map(ColumnStats::columnType)
        .filter(columnType -> columnType.form() == ColumnType.Form.EITHER_ORDER)
        .map(
            columnType -> {
              boolean dayFirst = Boolean.TRUE.equals(columnType.spelling().dayFirst());
              return Note.warning(
                      "In %s both orders of day and month fit, so the %s is taken to come first."
                          .formatted(Texts.quote(columnType.name()), dayFirst ? "day" : "month"))
                  .to("read it the other way", "dateOrder", dayFirst ? "monthFirst" : "dayFirst");
            })
        .toList();
  }
}
