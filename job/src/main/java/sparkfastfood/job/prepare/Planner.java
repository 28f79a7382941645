package sparkfastfood.job.prepare;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.BinaryType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import sparkfastfood.job.read.BadInputException;
import sparkfastfood.job.read.CellParser;
import sparkfastfood.job.read.Table;

/** Decides, from the training rows alone, what becomes of each column. */
public final class Planner {
  private static final Pattern IDENTIFIER_NAME =
      Pattern.compile("(?i)(.*[_ .-])?(id|index|key|no|nr|number)|unnamed.*|(?-i:.*[a-z]I[dD])");

  /** With fewer rows, all being different says nothing. */
  private static final int ROWS_TO_TELL_IDENTIFIERS = 20;

  /**
   * The result.
   *
   * @param rows the training rows
   * @param notes what was inferred and left out
   */
  public record Plan(TableSpec spec, Encoding encoding, long rows, List<String> notes) {}

  private final Table table;
  private final JavaRDD<Row> rows;
  private final CellParser parser;
  private final Set<Integer> excluded;
  private final Set<Integer> categorical;
  private final Set<Integer> numeric;
  private final Encoding encoding = new Encoding();
  private final List<String> notes = new ArrayList<>();
  private final Map<String, List<String>> leftOut = new LinkedHashMap<>();

  public Planner(Table table, JavaRDD<Row> trainingRows, ColumnOptions options) {
    this.table = table;
    this.rows = trainingRows;
    this.parser = table.dialect().parser();
    this.excluded = ColumnOptions.resolve(table, "--exclude", options.exclude);
    this.categorical = ColumnOptions.resolve(table, "--categorical", options.categorical);
    this.numeric = ColumnOptions.resolve(table, "--numeric", options.numeric);
  }

  /** Plans the inputs for learning the label in the given column. */
  public Plan plan(int label, LabelSpec.@Nullable Task task) {
    String name = table.names().get(label);
    DataType type = table.schema().fields()[label].dataType();
    if (VectorCells.holdsVectors(type) || isNested(type)) {
      throw new BadInputException(
          "The label %s holds %s, not numbers or text. Give another --label.",
          BadInputException.quote(name), type.simpleString());
    }
    TableProfile profile = profile(label, true);
    return planInputs(
        profile, label, LabelSpec.infer(name, profile.column(label), parser, task, notes));
  }

  /** Plans the inputs alone: every column but the given one, which may be -1. */
  public Plan planInputs(int skipped) {
    return planInputs(profile(skipped, false), skipped, null);
  }

  private TableProfile profile(int label, boolean withLabel) {
    List<Integer> wanted =
        IntStream.range(0, table.schema().size())
            .filter(
                i ->
                    i == label
                        ? withLabel
                        : !excluded.contains(i) && !isNested(table.schema().fields()[i].dataType()))
            .boxed()
            .toList();
    TableProfile profile = TableProfile.of(table, rows, wanted);
    if (profile.rows < 2) {
      throw new BadInputException(
          "%s has %d usable row(s)%s. Give it more.",
          table.name(), profile.rows, withLabel ? " with a label to train on" : "");
    }
    return profile;
  }

  private static boolean isNested(DataType type) {
    return !VectorCells.holdsVectors(type)
        && (type instanceof ArrayType
            || type instanceof MapType
            || type instanceof StructType
            || type instanceof BinaryType);
  }

  private Plan planInputs(TableProfile profile, int label, @Nullable LabelSpec labelSpec) {
    boolean onlyInput =
        profile.columns.size() + profile.vectors.size() == (labelSpec == null ? 1 : 2);
    for (int i = 0; i < table.schema().size(); i++) {
      String name = table.names().get(i);
      if (profile.vectors.containsKey(i)) {
        encoding.addVector(name, profile.vector(i));
      } else if (i != label && !excluded.contains(i)) {
        String reason =
            profile.columns.containsKey(i) ? add(i, profile.column(i), onlyInput) : "nested";
        if (reason != null) {
          leftOut
              .computeIfAbsent(reason, none -> new ArrayList<>())
              .add(BadInputException.quote(name));
        }
      }
    }
    leftOut.forEach(
        (reason, names) ->
            notes.add("Left out as " + reason + ": " + String.join(", ", names) + "."));
    if (encoding.inputs().isEmpty()) {
      throw new BadInputException(
          "%s has no column left to learn from, of %s. Check --delimiter and --exclude.",
          table.name(), table.someNames());
    }
    return new Plan(
        new TableSpec(table.names(), encoding.inputs(), labelSpec, table.dialect().indices()),
        encoding,
        profile.rows,
        notes);
  }

  /** Adds the column to the encoding, or returns why it is left out. */
  private @Nullable String add(int index, ColumnProfile column, boolean onlyInput) {
    String name = table.names().get(index);
    if (column.present() == 0) {
      return "empty";
    }
    if (numeric.contains(index)
        || (!categorical.contains(index) && column.isMeantAsNumbers(parser))) {
      if (column.words > 0) {
        throw column.strayWord(name, "--categorical or --exclude " + BadInputException.quote(name));
      }
      if (column.min == column.max) {
        return "constant";
      }
      if (!numeric.contains(index) && !onlyInput && isSerialNumber(index, column)) {
        return "identifier-like (--numeric keeps one)";
      }
      encoding.addNumber(name, column);
      return null;
    }
    if (column.counts.size() == 1 && column.missing == 0) {
      return "constant";
    }
    if (!categorical.contains(index)
        && column.present() >= ROWS_TO_TELL_IDENTIFIERS
        && 2 * distinct(index, column) > column.present()) {
      return "identifier-like (--categorical keeps one)";
    }
    if (column.hasTooManyValues()) {
      throw new BadInputException(
          "Column %s is over the limit of %d categories. Group them, or --exclude it.",
          BadInputException.quote(name), ColumnProfile.MAX_CATEGORIES);
    }
    encoding.addCategory(name, column);
    return null;
  }

  /** Whole numbers that never repeat, and either count the rows or are named as an identifier. */
  private boolean isSerialNumber(int index, ColumnProfile column) {
    double span = column.max - column.min + 1;
    return column.wholeNumbers
        && column.numbers >= ROWS_TO_TELL_IDENTIFIERS
        && span >= column.numbers
        && column.counts.values().stream().allMatch(count -> count == 1)
        && (span <= 2.0 * column.numbers
            || IDENTIFIER_NAME.matcher(table.names().get(index)).matches())
        && distinct(index, column) >= 0.95 * column.numbers;
  }

  /** Exact up to the limit on categories; beyond it an estimate, from one more pass. */
  private long distinct(int index, ColumnProfile column) {
    return column.hasTooManyValues()
        ? rows.map(row -> String.valueOf(row.get(index))).countApproxDistinct(0.01)
        : column.counts.size();
  }
}
