package sparkfastfood.ml;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.ml.param.StringArrayParam;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import sparkfastfood.ml.rows.Columns;
import sparkfastfood.ml.rows.SparkTypes;
import sparkfastfood.ml.rows.VectorMetadata;
import sparkfastfood.table.ColumnSpec;
import sparkfastfood.table.ColumnStats;
import sparkfastfood.table.ColumnType;
import sparkfastfood.table.FeatureEncoder;
import sparkfastfood.table.Note;
import sparkfastfood.table.SchemaInference;
import sparkfastfood.table.text.Spelling;
import sparkfastfood.table.text.Texts;

/** Derives a fit's input columns, and the spelling of their values, from a stage's Params. */
final class ColumnSpecs {
  private static final int MAX_LISTED = 30;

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

  /**
   * Returns the columns of inputCols, or else all but those that have another role. A struct stands
   * for its fields.
   */
  static List<String> names(
      ReadingParams stage, StructType schema, String label, List<String> otherRoles) {
    boolean given = stage.isDefined(stage.inputCols());
    List<List<StructField>> roles =
        paths(schema, Stream.concat(Stream.of(label), otherRoles.stream()));
    List<List<StructField>> excluded =
        paths(
            schema,
            stage instanceof TableParams table
                ? Stream.of(table.getExcludeCols())
                : Stream.empty());
    Set<String> names = new LinkedHashSet<>();
    for (String name : given ? stage.getInputCols() : schema.fieldNames()) {
      Columns.field(schema, "inputCols", name);
      List<StructField> column = Columns.path(schema, name);
      leaves(column)
          .filter(
              leaf ->
                  (given && leaf.equals(column))
                      || roles.stream().noneMatch(role -> isWithin(leaf, role)))
          .filter(
              leaf ->
                  excluded.stream()
                      .noneMatch(struct -> leaf.size() > struct.size() && isWithin(leaf, struct)))
          .forEach(leaf -> names.add(Columns.nameOf(schema, leaf)));
    }
    if (names.isEmpty()) {
      throw new IllegalArgumentException(
          "There is no column to encode. Set inputCols to some of "
              + List.of(schema.fieldNames())
              + ".");
    }
    return List.copyOf(names);
  }

  private static List<List<StructField>> paths(StructType schema, Stream<String> names) {
    return names
        .filter(name -> !name.isEmpty())
        .map(name -> Columns.path(schema, name))
        .filter(path -> !path.isEmpty())
        .toList();
  }

  private static Stream<List<StructField>> leaves(List<StructField> path) {
    return path.get(path.size() - 1).dataType() instanceof StructType struct
            && struct.fields().length > 0
        ? Stream.of(struct.fields())
            .flatMap(field -> leaves(Stream.concat(path.stream(), Stream.of(field)).toList()))
        : Stream.of(path);
  }

  private static boolean isWithin(List<StructField> path, List<StructField> outer) {
    return !outer.isEmpty()
        && path.size() >= outer.size()
        && path.subList(0, outer.size()).equals(outer);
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
   * Returns a spec for each name, and after those one for each column that is left out because an
   * earlier one has its name.
   *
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
            List<String> meant =
                names.contains(given)
                    ? List.of(given)
                    : names.stream()
                        .filter(
                            own -> isWithin(Columns.path(schema, own), Columns.path(schema, given)))
                        .toList();
            if (meant.isEmpty()
                || meant.stream().anyMatch(name -> hints.getOrDefault(name, hint) != hint)) {
              throw new IllegalArgumentException(
                  "Column '%s' in %s must be one of the inputs %s, and not be given two ways of reading."
                      .formatted(given, param.name(), names));
            }
            meant.forEach(name -> hints.put(name, hint));
          }
        });
    List<ColumnSpec> specs = new ArrayList<>();
    names.forEach(
        name ->
            specs.add(
                spec(
                    stage,
                    schema,
                    name,
                    hints.getOrDefault(name, ColumnSpec.Hint.NONE),
                    takesLists)));
    Map<String, Integer> seen = new HashMap<>();
    for (String name : schema.fieldNames()) {
      int copy = seen.merge(name, 1, Integer::sum);
      if (copy > 1 && names.contains(name)) {
        specs.add(
            ColumnSpec.leftOut(name + " (" + copy + ")", "having the name of an earlier column"));
      }
    }
    return specs;
  }

  private static ColumnSpec spec(
      ReadingParams stage,
      StructType schema,
      String name,
      ColumnSpec.Hint hint,
      boolean takesLists) {
    StructField field = Columns.field(schema, "inputCols", name);
    DataType type = field.dataType();
    if (SparkTypes.isVector(type)) {
      SchemaInference.requireWidth(name, Columns.declaredWidth(field));
      return new ColumnSpec(
          name,
          VectorMetadata.countsFromZero(field)
              ? ColumnSpec.Hint.VECTOR_FROM_ZERO
              : ColumnSpec.Hint.VECTOR,
          "",
          VectorMetadata.elementNames(field));
    }
    if (SparkTypes.isReadable(type) && (takesLists || !SparkTypes.holdsLists(type))) {
      return new ColumnSpec(name, hint);
    }
    if (stage.isDefined(stage.inputCols())
        && Stream.of(stage.getInputCols())
            .anyMatch(given -> Columns.areSame(schema, name, given))) {
      throw new IllegalArgumentException(
          "Column '%s' has type %s, but inputCols takes numbers, text, booleans, dates, vectors, %sflat maps and structs. Select its parts instead."
              .formatted(name, type.simpleString(), takesLists ? "lists, " : ""));
    }
    return ColumnSpec.leftOut(
        name,
        SparkTypes.holdsLists(type)
            ? SchemaInference.LISTS
            : "of the type " + type.simpleString() + ", which cannot be read");
  }

  /** The names to select: empty for a column that is left out. */
  static List<String> selected(List<ColumnSpec> specs) {
    return specs.stream()
        .map(spec -> spec.hint() == ColumnSpec.Hint.LEFT_OUT ? "" : spec.name())
        .toList();
  }

  /** Returns the notes on how a table model reads its columns. */
  static List<Note> doubts(FeatureEncoder encoder) {
    return notes(encoder, encoder.columns().stream().map(ColumnStats::columnType).toList());
  }

  /**
   * Warns of dates that could be read either way, and names the columns that are unused under these
   * types, with the reason.
   */
  static List<Note> notes(FeatureEncoder encoder, List<ColumnType> columnTypes) {
    Map<String, List<String>> leftOut = new LinkedHashMap<>();
    for (int c = 0; c < columnTypes.size(); c++) {
      if (columnTypes.get(c).kind() == ColumnType.Kind.UNUSED) {
        leftOut
            .computeIfAbsent(encoder.description(c), none -> new ArrayList<>())
            .add(columnTypes.get(c).name());
      }
    }
    List<Note> notes = new ArrayList<>(ambiguousDates(encoder));
    leftOut.forEach(
        (reason, names) ->
            notes.add(
                Note.of(
                    "Left out as %s: %s%s."
                        .formatted(
                            reason,
                            names.stream()
                                .limit(MAX_LISTED)
                                .map(Texts::quote)
                                .collect(Collectors.joining(", ")),
                            names.size() > MAX_LISTED
                                ? " and " + (names.size() - MAX_LISTED) + " more"
                                : ""))));
    return notes;
  }

  private static List<Note> ambiguousDates(FeatureEncoder encoder) {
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
