package sparkfastfood.job.prepare;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.UserDefinedType;
import org.jspecify.annotations.Nullable;
import sparkfastfood.job.read.BadInputException;
import sparkfastfood.job.read.Table;
import sparkfastfood.ml.ColumnReading;
import sparkfastfood.ml.LabelSurvey;
import sparkfastfood.ml.ReadingParams;
import sparkfastfood.ml.SparkValues;
import sparkfastfood.ml.TableEncoder;
import sparkfastfood.ml.TableRegressor;
import sparkfastfood.ml.TableSetters;
import sparkfastfood.table.text.Spelling;
import sparkfastfood.table.text.Texts;

/** Picks the columns that a fit gets as inputs, and reports how it read them. */
public final class Inputs {
  /** At most this many columns get a note each; the rest are only counted. */
  private static final int MAX_NOTED = 8;

  private static final int MAX_LISTED = 30;

  private final Table table;
  private final ColumnOptions options;
  private final Preparation preparation;
  private final RoleColumns roles;
  private final List<Integer> positions;
  private final boolean oneEstimator;

  /** By reason, the columns that are left out for their type. */
  private final Map<String, List<String>> unreadable = new LinkedHashMap<>();

  /**
   * @param oneEstimator whether a table estimator gets them, and not the separate stages
   */
  public Inputs(
      Table table,
      ColumnOptions options,
      Preparation preparation,
      RoleColumns roles,
      boolean oneEstimator) {
    this.oneEstimator = oneEstimator;
    this.table = table;
    this.options = options;
    this.preparation = preparation;
    this.roles = roles;
    Set<Integer> excluded = ColumnOptions.resolve(table, "--exclude", options.exclude);
    List<String> names = table.names();
    this.positions = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      boolean hasRole = i == roles.label() || i == roles.weight() || i == roles.group();
      if (i != roles.exposure() && (hasRole || excluded.contains(i))) {
        continue;
      }
      String reason = whyUnreadable(table.schema().fields()[i].dataType());
      if (reason == null) {
        positions.add(i);
      } else {
        unreadable.computeIfAbsent(reason, none -> new ArrayList<>()).add(names.get(i));
      }
    }
    // By name, so that the order of a file's columns does not change what is learned.
    if (preparation == Preparation.LEARNED && table.dialect().named()) {
      positions.sort(Comparator.comparing(i -> Texts.identity(names.get(i))));
    }
    for (String name : names()) {
      if (name.toLowerCase(Locale.ROOT).startsWith(OwnColumns.PREFIX)) {
        throw new BadInputException(
            "Column %s starts with %s, which the job keeps for its own. Rename it, or --exclude it.",
            BadInputException.quote(name), OwnColumns.PREFIX);
      }
    }
    if (positions.isEmpty()) {
      throw nothingLeft(
          unreadable.isEmpty()
              ? "Check --delimiter and --exclude."
              : "One was left out as " + unreadable.keySet().iterator().next() + ".");
    }
  }

  /** Null for a type that the fit takes. A struct is left only if it could not become columns. */
  private @Nullable String whyUnreadable(DataType type) {
    if (type instanceof StructType) {
      return "a struct with too many fields, or with names that other columns have";
    }
    if (!SparkValues.isReadable(type)) {
      return "of the type " + type.simpleString() + ", which cannot be read";
    }
    boolean list =
        type instanceof ArrayType array
            && !(array.elementType() instanceof NumericType || isCollection(array.elementType()));
    return list && !oneEstimator ? "a list, which only the default model reads" : null;
  }

  static boolean isCollection(DataType type) {
    return type instanceof ArrayType
        || type instanceof MapType
        || type instanceof UserDefinedType<?>;
  }

  /** The separate stages stop at a vector of the wrong size, so the job checks those itself. */
  private boolean checksSize(ColumnReading column) {
    if (oneEstimator) {
      return false;
    }
    DataType type = table.schema().apply(column.name()).dataType();
    return column.kind().equals("vector")
        && (type.equals(SQLDataTypes.VectorType())
            || (type instanceof ArrayType array && array.elementType() instanceof NumericType));
  }

  private BadInputException nothingLeft(String remedy) {
    return new BadInputException(
        "%s has no column left to learn from, of %s. %s", table.name(), table.someNames(), remedy);
  }

  private String[] names() {
    return positions.stream().map(table.names()::get).toArray(String[]::new);
  }

  /** All the rows, with the inputs and the columns that have a role. */
  public Labelled rows(RowCache cache, @Nullable LabelSurvey label) {
    Map<String, Integer> columns = new LinkedHashMap<>();
    Stream.concat(positions.stream(), Stream.of(label == null ? -1 : roles.label(), roles.group()))
        .filter(i -> i >= 0)
        .forEach(i -> columns.put(table.names().get(i), i));
    return new Labelled(table, cache, columns, roles, label, TestSplit.NONE, false);
  }

  /** For an {@linkplain Labelled#indexedFrame indexed frame}. */
  public TableEncoder encoder(boolean labelled) {
    TableEncoder encoder =
        configure(new TableEncoder())
            .setDropSerialNumbers(true)
            .setScaling(preparation == Preparation.RANGE ? "range" : "robust")
            .setOutputCol(
                preparation == Preparation.RANGE ? OwnColumns.INPUTS : OwnColumns.ENCODED);
    return labelled && preparation == Preparation.LEARNED
        ? encoder.setLabelCol(OwnColumns.LABEL)
        : encoder;
  }

  /**
   * Tells a table's estimator its columns and their roles. A time that is excluded only splits the
   * rows.
   */
  public <T extends TableSetters<T>> T assign(T stage) {
    configure(stage)
        .setLabelCol(table.names().get(roles.label()))
        .setTextCols(named("--text", options.text))
        .setListCols(named("--list", options.list));
    if (positions.contains(roles.time())) {
      stage.setTimeCol(table.names().get(roles.time()));
    }
    if (roles.exposure() >= 0 && stage instanceof TableRegressor regressor) {
      regressor.setExposureCol(table.names().get(roles.exposure()));
    }
    return roles.group() < 0 ? stage : stage.setGroupCol(table.names().get(roles.group()));
  }

  private <T extends ReadingParams> T configure(T stage) {
    stage.set(stage.inputCols(), names());
    stage.set(stage.weightCol(), OwnColumns.WEIGHT);
    String[] numeric = named("--numeric", options.numeric);
    stage.set(stage.numericCols(), numeric);
    stage.set(
        stage.categoricalCols(),
        ArrayUtils.removeElements(named("--categorical", options.categorical), numeric));
    return respell(stage, table);
  }

  private String[] named(String flag, List<String> values) {
    return ColumnOptions.resolve(table, flag, values).stream()
        .filter(positions::contains)
        .sorted()
        .map(table.names()::get)
        .toArray(String[]::new);
  }

  /** Sets a stage's missing values, decimal mark and date order to those of this table. */
  public static <T extends ReadingParams> T respell(T stage, Table table) {
    Spelling spelling = table.dialect().parser().spelling();
    stage.set(stage.missingValues(), spelling.missing().toArray(String[]::new));
    stage.set(stage.notMissingValues(), spelling.notMissing().toArray(String[]::new));
    // Parquet and JSON say nothing of a decimal mark, and then the model's stands.
    if (spelling.decimalComma() != null) {
      stage.set(stage.decimalMark(), spelling.decimalComma() ? "comma" : "point");
    }
    if (spelling.dayFirst() != null) {
      stage.set(stage.dateOrder(), spelling.dayFirst() ? "dayFirst" : "monthFirst");
    }
    return stage;
  }

  /** Says how the columns were read, and gives what the model expects of a table. */
  public TableSpec spec(List<ColumnReading> columns, @Nullable LabelSurvey label, Notes notes) {
    describe(columns, notes);
    List<InputSpec> inputs =
        columns.stream()
            .filter(ColumnReading::isUsed)
            .map(
                column ->
                    checksSize(column)
                        ? new InputSpec(column.name(), InputSpec.InputKind.VECTOR, column.width())
                        : new InputSpec(column.name(), InputSpec.InputKind.RAW, 1))
            .toList();
    if (inputs.isEmpty()) {
      throw nothingLeft(
          "Each was left out, the first as %s. Check --delimiter and --exclude, or give it more rows or columns."
              .formatted(columns.get(0).description()));
    }
    return new TableSpec(
        table.names(),
        inputs,
        label == null ? null : LabelSpec.of(table.schema().fields()[roles.label()], label),
        table.dialect().indices(),
        preparation,
        TableSpec.VERSION);
  }

  private void describe(List<ColumnReading> columns, Notes notes) {
    // What was not read as it stands comes first.
    List<ColumnReading> read =
        Stream.of(ColumnReading.Remark.IRREGULAR, ColumnReading.Remark.NOTEWORTHY)
            .flatMap(
                remark ->
                    columns.stream().filter(column -> column.isUsed() && column.remark() == remark))
            .toList();
    read.stream()
        .limit(MAX_NOTED)
        .forEach(
            column ->
                notes.addColumnDescription(
                    "Read "
                        + BadInputException.quote(column.name())
                        + " as "
                        + column.description()
                        + "."));
    if (read.size() > MAX_NOTED) {
      notes.add(
          "%d more columns have missing values, units or the like; --json and --report list them."
              .formatted(read.size() - MAX_NOTED));
    }
    Map<String, List<String>> leftOut = new LinkedHashMap<>(unreadable);
    for (ColumnReading column : columns) {
      String remedy =
          column.remark() == ColumnReading.Remark.IDENTIFIER
              ? " (--categorical keeps one)"
              : column.remark() == ColumnReading.Remark.COUNTER ? " (--numeric keeps one)" : "";
      if (!column.isUsed()) {
        leftOut
            .computeIfAbsent(column.description() + remedy, none -> new ArrayList<>())
            .add(column.name());
      }
    }
    leftOut.forEach(
        (reason, names) ->
            notes.add(
                "Left out as "
                    + reason
                    + ": "
                    + names.stream()
                        .limit(MAX_LISTED)
                        .map(BadInputException::quote)
                        .collect(Collectors.joining(", "))
                    + (names.size() > MAX_LISTED ? ", ..." : ".")));
  }
}
