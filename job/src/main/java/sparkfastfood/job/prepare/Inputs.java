package sparkfastfood.job.prepare;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.attribute.NominalAttribute;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;
import sparkfastfood.job.read.BadInputException;
import sparkfastfood.job.read.Table;
import sparkfastfood.ml.TableEncoder;
import sparkfastfood.ml.TableEncoderModel;
import sparkfastfood.ml.TableEncoderParams;
import sparkfastfood.ml.rows.Columns;
import sparkfastfood.ml.rows.TableRows;
import sparkfastfood.table.Reading;
import sparkfastfood.table.Recogniser;
import sparkfastfood.table.TableCoder;
import sparkfastfood.table.TableRow;
import sparkfastfood.table.text.Spelling;
import sparkfastfood.table.text.Texts;

/** The columns that are offered to the encoder, and what it made of them. */
public final class Inputs {
  /** More columns with something to say than this are only counted. */
  private static final int MAX_NOTED = 8;

  private final Table table;
  private final ColumnOptions options;
  private final Preparation preparation;
  private final List<Integer> positions;

  /** The reserved columns are the label and the weight, or -1. */
  public Inputs(Table table, ColumnOptions options, Preparation preparation, int... reserved) {
    this.table = table;
    this.options = options;
    this.preparation = preparation;
    Set<Integer> excluded = ColumnOptions.resolve(table, "--exclude", options.exclude);
    // By name, so that the order of a file's columns does not change what is learned.
    Comparator<Integer> order =
        preparation == Preparation.LEARNED && table.dialect().named()
            ? Comparator.comparing(i -> Texts.identity(table.names().get(i)))
            : Comparator.naturalOrder();
    List<String> names = table.names();
    this.positions =
        IntStream.range(0, names.size())
            .filter(
                i -> !excluded.contains(i) && IntStream.of(reserved).noneMatch(other -> other == i))
            .filter(i -> !TableRows.isNested(table.schema().fields()[i].dataType()))
            .boxed()
            .sorted(order)
            .toList();
    for (int position : positions) {
      if (names.get(position).toLowerCase(Locale.ROOT).startsWith(OwnColumns.PREFIX)) {
        throw new BadInputException(
            "Column %s starts with %s, which the job keeps for its own. Rename it, or --exclude it.",
            BadInputException.quote(names.get(position)), OwnColumns.PREFIX);
      }
    }
    if (positions.isEmpty()) {
      throw nothingLeft();
    }
  }

  private BadInputException nothingLeft() {
    return new BadInputException(
        "%s has no column left to learn from, of %s. Check --delimiter and --exclude.",
        table.name(), table.someNames());
  }

  public int[] positions() {
    return positions.stream().mapToInt(Integer::intValue).toArray();
  }

  /**
   * The rows as the stages take them, with {@link OwnColumns#LABEL} and {@link OwnColumns#WEIGHT}.
   */
  public Dataset<Row> frame(SparkSession spark, JavaRDD<TableRow> rows, int classes) {
    List<StructField> fields =
        positions.stream()
            .map(i -> table.schema().fields()[i])
            .collect(Collectors.toCollection(ArrayList::new));
    fields.add(
        Columns.numbers(
            OwnColumns.LABEL,
            classes == 0
                ? Metadata.empty()
                : NominalAttribute.defaultAttr().withNumValues(classes).toMetadata()));
    fields.add(Columns.numbers(OwnColumns.WEIGHT, Metadata.empty()));
    return spark.createDataFrame(
        rows.map(
            row -> {
              Object[] cells = Arrays.copyOf(row.cells(), row.cells().length + 2);
              cells[cells.length - 2] = row.label();
              cells[cells.length - 1] = row.weight();
              return RowFactory.create(cells);
            }),
        DataTypes.createStructType(fields));
  }

  /** Fits the encoder on a {@link #frame}, and says how it read the columns. */
  public TableEncoderModel encode(Dataset<Row> frame, boolean labelled, List<String> notes) {
    TableEncoder encoder =
        new TableEncoder()
            .setWeightCol(OwnColumns.WEIGHT)
            .setDropSerialNumbers(true)
            .setScaling(preparation == Preparation.RANGE ? "range" : "robust")
            .setOutputCol(preparation == Preparation.RANGE ? OwnColumns.INPUTS : OwnColumns.ENCODED)
            .setCategoricalCols(named("--categorical", options.categorical))
            .setNumericCols(named("--numeric", options.numeric))
            .setInputCols(positions.stream().map(table.names()::get).toArray(String[]::new));

    if (labelled && preparation == Preparation.LEARNED) {
      encoder.setLabelCol(OwnColumns.LABEL);
    }
    TableEncoderModel model = respell(encoder, table).fit(frame);
    describe(model.coder(), notes);
    if (model.coder().inputs().isEmpty()) {
      throw nothingLeft();
    }
    return model;
  }

  private String[] named(String flag, List<String> values) {
    Set<Integer> numeric =
        flag.equals("--numeric")
            ? Set.of()
            : ColumnOptions.resolve(table, "--numeric", options.numeric);
    return ColumnOptions.resolve(table, flag, values).stream()
        .filter(i -> positions.contains(i) && !numeric.contains(i))
        .sorted()
        .map(table.names()::get)
        .toArray(String[]::new);
  }

  /** Tells a stage what the flags and this file's head say of its spelling. */
  public static <T extends TableEncoderParams> T respell(T stage, Table table) {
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

  private void describe(TableCoder coder, List<String> notes) {
    Map<String, List<String>> leftOut = new LinkedHashMap<>();
    BiConsumer<String, String> leave =
        (reason, name) ->
            leftOut
                .computeIfAbsent(reason, none -> new ArrayList<>())
                .add(BadInputException.quote(name));
    Stream.of(table.schema().fields())
        .filter(field -> TableRows.isNested(field.dataType()))
        .forEach(field -> leave.accept("nested", field.name()));
    List<String> read = new ArrayList<>();
    for (TableCoder.Column column : coder.columns()) {
      String name = BadInputException.quote(column.name());
      if (column.coder() == null) {
        String flag =
            column.reading().kind() == Reading.Kind.CATEGORY ? "--categorical" : "--numeric";
        leave.accept(
            column.description()
                + (column.description().equals(TableCoder.IDENTIFIER)
                    ? " (" + flag + " keeps one)"
                    : ""),
            column.name());
      } else if (column.reading().reason().equals(Recogniser.ORDER_IN_DOUBT)) {
        boolean dayFirst = Boolean.TRUE.equals(column.reading().spelling().dayFirst());
        notes.add(
            "In %s both orders of day and month fit, so the %s is taken to come first; --date-order %s overrides."
                .formatted(name, dayFirst ? "day" : "month", dayFirst ? "mdy" : "dmy"));
      } else if (column.noteworthy()) {
        // What was not read as it stands comes first.
        read.add(
            column.description().contains("unreadable") || !column.reading().reason().isEmpty()
                ? 0
                : read.size(),
            "Read " + name + " as " + column.description() + ".");
      }
    }
    notes.addAll(read.subList(0, Math.min(MAX_NOTED, read.size())));
    if (read.size() > MAX_NOTED) {
      notes.add(
          "%d more columns have missing cells, units or the like; --json and --report list them."
              .formatted(read.size() - MAX_NOTED));
    }
    leftOut.forEach(
        (reason, names) ->
            notes.add(
                "Left out as "
                    + reason
                    + ": "
                    + String.join(", ", names.subList(0, Math.min(30, names.size())))
                    + (names.size() > 30 ? ", ..." : ".")));
  }

  public TableSpec spec(TableEncoderModel encoder, @Nullable LabelSpec label) {
    List<InputSpec> inputs =
        encoder.coder().inputs().stream()
            .map(TableCoder.Column::reading)
            .map(
                reading ->
                    reading.kind() == Reading.Kind.VECTOR
                        ? new InputSpec(
                            reading.name(), InputSpec.Kind.VECTOR, reading.vectorWidth())
                        : new InputSpec(reading.name(), InputSpec.Kind.RAW, 1))
            .toList();
    return new TableSpec(table.names(), inputs, label, table.dialect().indices(), preparation);
  }
}
