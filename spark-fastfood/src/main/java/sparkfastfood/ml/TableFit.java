package sparkfastfood.ml;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkfastfood.kernel.KernelType;
import sparkfastfood.learn.Effort;
import sparkfastfood.learn.InstanceParser;
import sparkfastfood.learn.TableLearner;
import sparkfastfood.learn.TableSettings;
import sparkfastfood.learn.holdout.Holdout;
import sparkfastfood.ml.param.CheckedParams;
import sparkfastfood.ml.rows.CachedTable;
import sparkfastfood.ml.rows.Columns;
import sparkfastfood.ml.rows.TableRows;
import sparkfastfood.ml.rows.TableSampler;
import sparkfastfood.ml.rows.TreeAggregator;
import sparkfastfood.model.Loss;
import sparkfastfood.model.TableModel;
import sparkfastfood.numeric.HashSample;
import sparkfastfood.numeric.ParamException;
import sparkfastfood.solver.problem.TrainingData;
import sparkfastfood.table.ColumnSpec;
import sparkfastfood.table.ColumnType;
import sparkfastfood.table.InvalidRowException;
import sparkfastfood.table.Label;
import sparkfastfood.table.LabelCensus;
import sparkfastfood.table.SchemaInference;
import sparkfastfood.table.TableRow;
import sparkfastfood.table.text.Spelling;
import sparkfastfood.table.text.Texts;

/** The fit of a table estimator: from its Params and a DataFrame to a {@link TableModel}. */
final class TableFit {
  private static final Logger LOG = LoggerFactory.getLogger(TableFit.class);

  /**
   * For tests: a session setting that lowers the most rows in the driver's sample, so that a small
   * table takes the distributed path.
   */
  private static final String SAMPLE_ROWS_KEY = "spark.fastfood.internal.sampleRows";

  /** The driver keeps a score for each sampled row and class, so many classes get fewer rows. */
  private static final int MAX_SAMPLE_SCORES = 1 << 23;

  private final TableParams stage;
  private final String exposure;
  private final String time;
  private final TableRows.Roles roles;

  TableFit(TableParams stage) {
    this.stage = stage;
    this.exposure =
        stage instanceof TableRegressorParams own
            ? CheckedParams.column(stage, own.exposureCol())
            : "";
    this.time = CheckedParams.column(stage, stage.timeCol());
    this.roles =
        new TableRows.Roles(
            stage.getLabelCol(),
            CheckedParams.column(stage, stage.weightCol()),
            CheckedParams.column(stage, stage.groupCol()),
            CheckedParams.column(stage, stage.validationIndicatorCol()));
  }

  /** Checks all that can be checked before any row is read. */
  void check(StructType schema) {
    KernelType kernel = KernelType.named(stage.getKernel());
    if (!kernel.isRadial() || kernel == KernelType.CUSTOM) {
      throw new IllegalArgumentException(
          "Kernel %s does not go with a learned metric. Set kernel to rbf, matern, rationalQuadratic or bessel, or use the separate stages."
              .formatted(kernel));
    }
    KernelSettings.checkUse(stage);
    checkRoles(schema);
    specs(schema);
  }

  private void checkRoles(StructType schema) {
    Columns.requireScalars(schema, "labelCol", roles.label());
    Map.of("timeCol", time, "groupCol", roles.group(), "exposureCol", exposure)
        .forEach(
            (param, name) -> {
              if (!name.isEmpty()) {
                Columns.requireScalars(schema, param, name);
                ColumnSpecs.refuseLabel(schema, List.of(name), roles.label());
              }
            });
    if (!roles.weight().isEmpty()) {
      Columns.requireNumbers(schema, "weightCol", roles.weight());
    }
    if (!roles.marker().isEmpty()
        && !Columns.field(schema, "validationIndicatorCol", roles.marker())
            .dataType()
            .equals(DataTypes.BooleanType)) {
      throw new IllegalArgumentException(
          "Column '%s' is not boolean, which validationIndicatorCol takes. Cast it."
              .formatted(roles.marker()));
    }
  }

  /** By name, so that the order of the columns does not change what is learned. */
  private List<ColumnSpec> specs(StructType schema) {
    Stream.of(stage.getExcludeCols()).forEach(name -> Columns.field(schema, "excludeCols", name));
    List<String> names =
        new ArrayList<>(
            ColumnSpecs.names(
                stage,
                schema,
                roles.label(),
                List.of(roles.weight(), roles.group(), roles.marker())));
    if (stage.isDefined(stage.inputCols())) {
      ColumnSpecs.refuseLabel(schema, names, roles.label());
    }
    Stream.of(stage.getExcludeCols())
        .forEach(excluded -> names.removeIf(name -> Columns.areSame(schema, name, excluded)));
    Stream.of(time, exposure)
        .filter(role -> !role.isEmpty() && position(schema, names, role) < 0)
        .forEach(names::add);
    if (names.isEmpty()) {
      throw new ParamException(
          "There is no column left to learn from. Check excludeCols.", "excludeCols");
    }
    names.sort(Comparator.comparing(Texts::identity).thenComparing(Comparator.naturalOrder()));
    List<ColumnSpec> specs =
        new ArrayList<>(
            ColumnSpecs.of(
                stage,
                schema,
                names,
                Map.of(
                    ColumnSpec.Hint.CATEGORY,
                    stage.categoricalCols(),
                    ColumnSpec.Hint.NUMBER,
                    stage.numericCols(),
                    ColumnSpec.Hint.TEXT,
                    stage.textCols(),
                    ColumnSpec.Hint.LIST,
                    stage.listCols()),
                true));
    Map.of(ColumnSpec.Hint.TIME, time, ColumnSpec.Hint.NUMBER, exposure)
        .forEach(
            (hint, role) -> {
              int at = position(schema, names, role);
              if (at >= 0 && specs.get(at).hint() != ColumnSpec.Hint.NUMBER) {
                specs.set(at, new ColumnSpec(names.get(at), hint));
              }
            });
    return specs;
  }

  private static int position(StructType schema, List<String> names, String role) {
    return role.isEmpty()
        ? -1
        : IntStream.range(0, names.size())
            .filter(i -> Columns.areSame(schema, names.get(i), role))
            .findFirst()
            .orElse(-1);
  }

  TableModel run(Dataset<?> data) {
    return reporting(() -> fit(data));
  }

  private static TableModel reporting(Supplier<TableModel> fit) {
    TableModel model = InvalidRowException.unwrapping(fit);
    new TableSummary(model)
        .notes().stream().filter(TableNote::warning).forEach(note -> LOG.warn("{}", note));
    return model;
  }

  private TableModel fit(Dataset<?> data) {
    StructType schema = data.schema();
    List<ColumnSpec> specs = specs(schema);
    List<String> names = specs.stream().map(ColumnSpec::name).toList();
    JavaRDD<TableRow> rows =
        TableRows.of(data, ColumnSpecs.selected(specs), roles).filter(row -> row.weight() > 0);
    TableSampler sampler = new TableSampler(rows, new TreeAggregator(stage.getAggregationDepth()));
    Spelling spelling = ColumnSpecs.spelling(stage);
    LabelCensus.InferredLabel label =
        stage instanceof TableClassifierParams own
            ? sampler
                .labels()
                .read(roles.label(), spelling, LabelCensus.Goal.CLASSES, own.getExactLabels())
            : sampler.labels().read(roles.label(), spelling, LabelCensus.Goal.NUMBERS, false);
    ToDoubleFunction<@Nullable Object> labels = label.label().encoder();
    List<HashSample.Held<TableRow>> some =
        sampler.some(row -> !Double.isNaN(labels.applyAsDouble(row.label())));
    double coverage = some.stream().mapToDouble(HashSample.Held::weight).sum() / sampler.rows();
    List<ColumnType> columnTypes =
        new SchemaInference(
                spelling,
                TableRows.zone(data),
                label.label().holdsClasses()
                    ? SchemaInference.Counters.DROP_NAMED_OR_FROM_ONE
                    : SchemaInference.Counters.DROP_NAMED,
                true)
            .read(specs, some, coverage);
    TableSettings settings =
        settings(position(schema, names, time), position(schema, names, exposure));
    InstanceParser parser = parser(columnTypes, label.label(), settings);
    return learn(
        data,
        rows,
        sampler,
        parser,
        table ->
            new TableLearner(
                    TableLearner.fitEncoder(specs, parser, table),
                    label.label(),
                    table.trainingSet(),
                    settings,
                    label.notes())
                .fit(
                    Columns.field(schema, "labelCol", roles.label()).dataType().json(),
                    some.stream().map(HashSample.Held::item).toList()));
  }

  /** Reads the rows as the earlier model does, and solves its weights on them. */
  TableModel refit(TableModel earlier, Dataset<?> data) {
    if (earlier.function().stacked().choices() == null) {
      throw new IllegalArgumentException(
          "This model cannot be refitted: it was fitted by an earlier release, which did not save its penalties. Fit a new one, which can be.");
    }
    checkRoles(data.schema());
    TableRows.requireInputs(data.schema(), earlier.function().columnTypes());
    return reporting(() -> solveAgain(earlier, data));
  }

  private TableModel solveAgain(TableModel earlier, Dataset<?> data) {
    List<ColumnType> columnTypes = earlier.function().columnTypes();
    JavaRDD<TableRow> rows =
        TableRows.of(data, TableRows.names(columnTypes), roles).filter(row -> row.weight() > 0);
    TableSampler sampler = new TableSampler(rows, new TreeAggregator(stage.getAggregationDepth()));
    sampler.labels().requireKnown(earlier.label());
    TableSettings settings =
        settings(
            time.isEmpty()
                ? -1
                : Objects.requireNonNull(earlier.function().stacked().choices()).time(),
            earlier.function().exposure());
    List<TableRow> written = sampler.some(row -> true).stream().map(HashSample.Held::item).toList();
    return learn(
        data,
        rows,
        sampler,
        parser(columnTypes, earlier.label(), settings),
        table ->
            new TableLearner(
                    earlier.function().encoder(),
                    earlier.label(),
                    table.trainingSet(),
                    settings,
                    List.of())
                .refit(earlier, written));
  }

  private InstanceParser parser(List<ColumnType> columnTypes, Label label, TableSettings settings) {
    return new InstanceParser(
        columnTypes,
        label,
        settings.time(),
        settings.exposure(),
        !stage.getHandleInvalid().equals("error"),
        stage.getSeed());
  }

  /** Parses the rows, on the driver if the sample holds them all, and gives them to the learner. */
  private TableModel learn(
      Dataset<?> data,
      JavaRDD<TableRow> rows,
      TableSampler sampler,
      InstanceParser parser,
      Function<InstanceParser.Whole, TableModel> learner) {
    int sampleRows =
        Math.min(
            Integer.parseInt(
                data.sparkSession()
                    .conf()
                    .get(SAMPLE_ROWS_KEY, String.valueOf(TrainingData.SAMPLE_ROWS))),
            MAX_SAMPLE_SCORES / Math.max(1, parser.label().classes().size()));
    List<TableRow> whole = sampler.whole();
    if (whole != null && whole.size() <= sampleRows) {
      return learner.apply(requireRows(parser.readAll(whole)));
    }
    try (CachedTable table =
        new CachedTable(
            rows, parser, sampler.repeats(), new TreeAggregator(stage.getAggregationDepth()))) {
      return learner.apply(requireRows(table.read(sampleRows)));
    }
  }

  private static InstanceParser.Whole requireRows(InstanceParser.Whole table) {
    if (table.trainingSet().sample().size() < 2) {
      throw new IllegalArgumentException(
          "The data set is empty, or nearly: it has %d usable row(s). Give it more."
              .formatted(table.trainingSet().sample().size()));
    }
    return table;
  }

  private TableSettings settings(int timeColumn, int exposureColumn) {
    Effort effort = Effort.named(stage.getEffort());
    String family = stage instanceof TableRegressorParams own ? own.getFamily() : "auto";
    return new TableSettings(
        Learners.kernel(
            stage,
            KernelSettings.of(stage, 1, given(stage.numComponents(), effort.components()), null)),
        !stage.isSet(stage.projection()),
        !stage.isSet(stage.numComponents()),
        Learners.localModels(
            stage,
            given(stage.cellSize(), effort.leafSize()),
            given(stage.numPartitionings(), effort.partitionings())),
        effort,
        TableSettings.Structure.valueOf(stage.getStructure().toUpperCase(Locale.ROOT)),
        family.equals("auto")
            ? null
            : family.equals("gaussian") ? Loss.SQUARED : Loss.named(family),
        !roles.marker().isEmpty()
            ? Holdout.Use.MARKED
            : timeColumn >= 0
                ? Holdout.Use.LATER
                : roles.group().isEmpty() ? Holdout.Use.ROWS : Holdout.Use.GROUPS,
        !roles.group().isEmpty(),
        timeColumn,
        exposureColumn);
  }

  private int given(IntParam param, int otherwise) {
    return stage.isDefined(param) ? (int) stage.getOrDefault(param) : otherwise;
  }
}
