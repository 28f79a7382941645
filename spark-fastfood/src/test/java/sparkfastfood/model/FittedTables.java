package sparkfastfood.model;

import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import sparkfastfood.kernel.KernelType;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.learn.Effort;
import sparkfastfood.learn.InstanceParser;
import sparkfastfood.learn.TableLearner;
import sparkfastfood.learn.TableSettings;
import sparkfastfood.learn.holdout.Holdout;
import sparkfastfood.learn.kernel.KernelTrainer;
import sparkfastfood.learn.local.LocalModelSettings;
import sparkfastfood.numeric.Precision;
import sparkfastfood.projection.ProjectionType;
import sparkfastfood.table.ColumnSpec;
import sparkfastfood.table.ColumnType;
import sparkfastfood.table.Label;
import sparkfastfood.table.ParsedRow;
import sparkfastfood.table.RowParser;
import sparkfastfood.table.TableRow;
import sparkfastfood.table.Tokeniser;
import sparkfastfood.table.text.Spelling;

/** Small table models of a known function, fitted once and without Spark. */
public final class FittedTables {
  public static final double NOISE = 0.1;
  public static final List<String> TOWNS = List.of("Leeds", "York", "Hull");
  public static final List<ColumnType> COLUMNS =
      List.of(
          column("a", ColumnType.Kind.NUMBER),
          column("b", ColumnType.Kind.NUMBER),
          column("town", ColumnType.Kind.CATEGORY));

  private static final Map<Integer, TableModel> FITTED = new HashMap<>();

  private FittedTables() {}

  public static ColumnType column(String name, ColumnType.Kind kind) {
    return new ColumnType(
        name,
        kind,
        ColumnType.Form.PLAIN,
        Spelling.UNSAID,
        "",
        ZoneOffset.UTC,
        0,
        Tokeniser.NONE,
        "");
  }

  /** The product needs the kernel, since no additive model has it. */
  public static double truth(Object[] row) {
    return 3 * (double) row[0] * (double) row[1] + (double) row[0] + TOWNS.indexOf(row[2]);
  }

  /** With a and b uniform on [-1, 1]. */
  public static List<Object[]> rows(int count, long seed) {
    Random random = new Random(seed);
    return Stream.generate(
            () ->
                new Object[] {
                  random.nextDouble(-1, 1), random.nextDouble(-1, 1), TOWNS.get(random.nextInt(3))
                })
        .limit(count)
        .toList();
  }

  public static Map<String, Object> asMap(Object[] row) {
    return Map.of("a", row[0], "b", row[1], "town", row[2]);
  }

  public static ParsedRow parse(Object... row) {
    return new RowParser(COLUMNS).parse(row);
  }

  public static synchronized TableModel regression() {
    return FITTED.computeIfAbsent(
        0, key -> fit(List.of(), value -> value, TableSettings.Structure.FULL));
  }

  /** "yes" where the function is over 1. */
  public static synchronized TableModel twoClasses() {
    return FITTED.computeIfAbsent(
        2,
        key ->
            fit(
                List.of("no", "yes"),
                value -> value > 1 ? "yes" : "no",
                TableSettings.Structure.ADDITIVE));
  }

  public static synchronized TableModel threeClasses() {
    return FITTED.computeIfAbsent(
        3,
        key ->
            fit(
                List.of("low", "middle", "high"),
                value -> value < 0.4 ? "low" : value < 1.6 ? "middle" : "high",
                TableSettings.Structure.ADDITIVE));
  }

  private static TableModel fit(
      List<String> classes, Function<Double, Object> labels, TableSettings.Structure structure) {
    Random noise = new Random(2);
    List<TableRow> rows =
        rows(600, 1).stream()
            .map(
                row ->
                    new TableRow(
                        row,
                        labels.apply(truth(row) + NOISE * noise.nextGaussian()),
                        1,
                        null,
                        false))
            .toList();
    ColumnType.Kind kind = classes.isEmpty() ? ColumnType.Kind.NUMBER : ColumnType.Kind.CATEGORY;
    InstanceParser parser =
        new InstanceParser(
            COLUMNS, new Label(column("y", kind), classes, false, ""), -1, -1, false, 1);
    MapSettings map =
        new MapSettings(
            KernelType.RBF, Map.of(), ProjectionType.FASTFOOD, Precision.FLOAT, 1, 64, 1, null);
    TableSettings settings =
        new TableSettings(
            new KernelTrainer(map, OptionalDouble.empty(), 50, 1e-4),
            true,
            true,
            LocalModelSettings.NONE,
            Effort.named("quick"),
            structure,
            null,
            Holdout.Use.ROWS,
            false,
            -1,
            -1);
    List<ColumnSpec> specs =
        COLUMNS.stream().map(type -> new ColumnSpec(type.name(), ColumnSpec.Hint.NONE)).toList();
    InstanceParser.Whole table = parser.readAll(rows);
    return new TableLearner(
            TableLearner.fitEncoder(specs, parser, table),
            parser.label(),
            table.trainingSet(),
            settings,
            List.of())
        .fit(classes.isEmpty() ? "\"double\"" : "\"string\"", rows);
  }
}
