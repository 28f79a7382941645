package sparkfastfood.learn;

import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sparkfastfood.kernel.KernelType;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.learn.holdout.Holdout;
import sparkfastfood.learn.holdout.TableInstance;
import sparkfastfood.learn.kernel.KernelTrainer;
import sparkfastfood.learn.local.LocalModelSettings;
import sparkfastfood.model.Loss;
import sparkfastfood.model.TableModel;
import sparkfastfood.model.Task;
import sparkfastfood.numeric.HashSample;
import sparkfastfood.numeric.Precision;
import sparkfastfood.projection.ProjectionType;
import sparkfastfood.table.ColumnSpec;
import sparkfastfood.table.ColumnStats;
import sparkfastfood.table.ColumnType;
import sparkfastfood.table.EncoderTrainer;
import sparkfastfood.table.FeatureEncoder;
import sparkfastfood.table.Label;
import sparkfastfood.table.LabelCensus;
import sparkfastfood.table.ParsedRow;
import sparkfastfood.table.RowParser;
import sparkfastfood.table.SchemaInference;
import sparkfastfood.table.TablePlan;
import sparkfastfood.table.TableRow;
import sparkfastfood.table.text.Spelling;

/** Builds parsed tables for tests, as a fit would, with no Spark. */
public final class TableFixture {
  public final List<ColumnSpec> specs;
  public final List<TableRow> raw;
  public final InstanceParser parser;
  public final InstanceParser.Whole whole;

  /** Each row is its fields, and then its label. Columns are named c0, c1 and so on. */
  public TableFixture(int count, long seed, boolean classes, Function<Random, Object[]> row) {
    Random random = new Random(seed);
    this.raw =
        Stream.generate(() -> row.apply(random))
            .limit(count)
            .map(
                all ->
                    new TableRow(
                        Arrays.copyOf(all, all.length - 1), all[all.length - 1], 1, null, false))
            .toList();
    this.specs =
        IntStream.range(0, raw.get(0).fields().length)
            .mapToObj(c -> new ColumnSpec("c" + c, ColumnSpec.Hint.NONE))
            .toList();
    LabelCensus census = new LabelCensus();
    raw.forEach(one -> census.add(one.label()));
    Label label =
        census
            .read(
                "label",
                Spelling.UNSAID,
                classes ? LabelCensus.Goal.CLASSES : LabelCensus.Goal.NUMBERS,
                false)
            .label();
    List<HashSample.Held<TableRow>> some =
        raw.stream()
            .limit(2000)
            .map(one -> new HashSample.Held<>(one.hash(), one, 1, one.size()))
            .toList();
    List<ColumnType> types =
        new SchemaInference(
                Spelling.UNSAID, ZoneOffset.UTC, SchemaInference.Counters.DROP_NAMED, true)
            .read(specs, some, (double) some.size() / count);
    this.parser = new InstanceParser(types, label, -1, -1, false, 1);
    this.whole = parser.readAll(raw);
  }

  /** A category's name, in letters so that it is taken for neither a number nor an identifier. */
  public static String name(int category) {
    return Integer.toString(category + 1000)
        .chars()
        .mapToObj(digit -> Character.toString('a' + digit - '0'))
        .collect(Collectors.joining("", "q", ""));
  }

  public List<TableInstance> rows() {
    return whole.trainingSet().sample();
  }

  public Task task(Loss loss) {
    return Families.task(parser.label(), loss, rows());
  }

  public List<ColumnStats> columns() {
    double[] copies = new double[rows().size()];
    Arrays.fill(copies, 1);
    return new EncoderTrainer(specs, parser.columnTypes(), TableInstance.fields(rows()), copies)
        .fit(TablePlan.withoutTargetEncoding(parser.columnTypes()), whole.tallies());
  }

  public ParsedRow parse(Object... fields) {
    return new RowParser(parser.columnTypes()).parse(fields);
  }

  /** The table as a large one, of which the driver has only so many rows. */
  public TrainingSet sampled(int sampleRows) {
    return new LocalTable(rows(), rows().subList(0, sampleRows), whole.trainingSet().totals());
  }

  public TableModel fit(TableSettings.Structure structure) {
    return fit(structure, whole.trainingSet());
  }

  public TableModel fit(TableSettings.Structure structure, TrainingSet rows) {
    return learner(
            TableLearner.fitEncoder(specs, parser, new InstanceParser.Whole(rows, whole.tallies())),
            structure,
            rows)
        .fit("double", raw);
  }

  /** The earlier model must be of a table with the same columns. */
  public TableModel refit(TableModel earlier, TrainingSet rows) {
    return learner(earlier.function().encoder(), TableSettings.Structure.FULL, rows)
        .refit(earlier, raw);
  }

  private TableLearner learner(
      FeatureEncoder encoder, TableSettings.Structure structure, TrainingSet rows) {
    MapSettings map =
        new MapSettings(
            KernelType.RBF, Map.of(), ProjectionType.FASTFOOD, Precision.FLOAT, 1, 128, 1, null);
    TableSettings settings =
        new TableSettings(
            new KernelTrainer(map, OptionalDouble.empty(), 100, 1e-4),
            true,
            true,
            new LocalModelSettings(LocalModelSettings.Mode.NEVER, 1, 1, 1L << 28, 0),
            Effort.named("quick"),
            structure,
            null,
            Holdout.Use.ROWS,
            false,
            -1,
            -1);
    return new TableLearner(encoder, parser.label(), rows, settings, List.of());
  }

  /** The root mean squared error of a model on another table's rows. */
  public double rmse(TableModel model, TableFixture test) {
    return Math.sqrt(
        test.raw.stream()
            .mapToDouble(
                row ->
                    Math.pow(
                        model.function().predict(parse(row.fields()))[0] - (Double) row.label(), 2))
            .average()
            .orElseThrow());
  }
}
