package sparkfastfood.job.learn;

import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import sparkfastfood.linalg.Cores;
import sparkfastfood.ml.rows.Merging;
import sparkfastfood.ml.rows.TableRows;
import sparkfastfood.numeric.HashSample;
import sparkfastfood.table.Reading;
import sparkfastfood.table.TableCoder;
import sparkfastfood.table.TableRow;
import sparkfastfood.table.text.Texts;

/**
 * Shows what a model does with each column, by changing that column in a sample of the training
 * rows.
 */
public final class Explanation {
  private static final int ROWS = 200;
  private static final int GRID = 24;
  private static final int CATEGORIES = 10;
  private static final int DATES = 480;
  private static final int ROWS_FOR_DATES = 16;

  /** The predictions that may be spent on ranking the columns. */
  private static final int BUDGET = 10_000;

  /**
   * The mean prediction as one column varies.
   *
   * @param places the column's values; empty for categories
   * @param names the categories; empty for numbers and dates
   * @param cycle the name of the axis, if the places are hours or weekdays; otherwise empty
   */
  public record Effect(
      Reading column,
      List<Double> places,
      List<String> names,
      List<Double> predictions,
      String cycle) {}

  private final Function<@Nullable Object[], double[]> predict;
  private final TableCoder coder;
  private final List<TableCoder.Column> columns;
  private final List<@Nullable Object[]> sample;

  Explanation(Predictor predictor, JavaRDD<TableRow> rows) {
    this.predict = predictor.open();
    this.coder = predictor.encoder().coder();
    this.columns = coder.columns();
    // Vectors are hashed by their values, which needs them in the encoder's form.
    this.sample =
        new Merging(2)
                .sample(
                    rows,
                    new HashSample<TableRow>(10 * ROWS, 1 << 19),
                    (part, row) ->
                        new TableRow(
                                Stream.of(row.cells()).map(TableRows::cell).toArray(),
                                row.label(),
                                row.weight())
                            .addTo(part))
                .items()
                .stream()
                .map(held -> held.item().cells())
                .toList();
  }

  private double[] predictWith(int row, int column, @Nullable Object cell) {
    Object[] cells = sample.get(row).clone();
    cells[column] = cell;
    return predict.apply(cells);
  }

  /**
   * Each column's share of how much the predictions change when rows take its cell from another
   * row.
   */
  Map<String, Double> importances() {
    int[] used = RowEncoder.used(coder);
    int rows = Math.min(sample.size(), Math.max(8, Math.min(ROWS, BUDGET / used.length)));
    List<double[]> before = sample.subList(0, rows).stream().map(predict).toList();
    List<Double> changes =
        Cores.map(
            used.length,
            c ->
                IntStream.range(0, rows)
                    .mapToDouble(
                        r ->
                            Math.pow(
                                MathArrays.distance(
                                    before.get(r),
                                    predictWith(
                                        r, used[c], sample.get((r + 1) % sample.size())[used[c]])),
                                2))
                    .sum());
    double total = changes.stream().mapToDouble(Double::doubleValue).sum();
    Map<String, Double> shares = new LinkedHashMap<>();
    IntStream.range(0, used.length)
        .boxed()
        .sorted(Comparator.comparingDouble(c -> -changes.get(c)))
        .forEachOrdered(
            c -> shares.put(columns.get(used[c]).name(), total > 0 ? changes.get(c) / total : 0));
    return shares;
  }

  /** The given output's curve over a column, unless that holds vectors. */
  Optional<Effect> effect(String name, int output) {
    int column = columns.stream().map(TableCoder.Column::name).toList().indexOf(name);
    Reading reading = columns.get(column).reading();
    List<Object> cells =
        sample.stream()
            .map(row -> row[column])
            .filter(cell -> reading.spelling().text(cell) != null)
            .toList();
    if (reading.kind() == Reading.Kind.DATE) {
      return effectOfDate(column, reading, cells, output);
    }
    boolean categories = reading.kind() == Reading.Kind.CATEGORY;
    List<Object> grid =
        categories
            ? commonest(cells, reading)
            : reading.kind() == Reading.Kind.VECTOR ? List.of() : quantiles(cells, reading);
    List<Double> means =
        Cores.map(
            grid.size(),
            g ->
                IntStream.range(0, Math.min(ROWS, sample.size()))
                    .mapToDouble(r -> predictWith(r, column, grid.get(g))[output])
                    .average()
                    .orElseThrow());
    return grid.size() < 2
        ? Optional.empty()
        : Optional.of(
            new Effect(
                reading,
                categories ? List.of() : grid.stream().map(reading::place).toList(),
                categories ? grid.stream().map(Texts::of).toList() : List.of(),
                means,
                ""));
  }

  /**
   * A curve through single dates would only show where in its day and week each one fell. So many
   * dates are averaged by period, by hour and by weekday, and the view that explains the most is
   * shown.
   */
  private Optional<Effect> effectOfDate(
      int column, Reading reading, List<Object> cells, int output) {
    List<Object> dates =
        cells.stream()
            .filter(cell -> reading.moment(cell) != null)
            .limit(DATES)
            .sorted(Comparator.comparingDouble(reading::place))
            .toList();
    List<Double> means =
        Cores.map(
            dates.size(),
            d ->
                IntStream.range(0, Math.min(ROWS_FOR_DATES, sample.size()))
                    .mapToDouble(r -> predictWith(r, column, dates.get(d))[output])
                    .average()
                    .orElseThrow());
    IntFunction<Long> hours =
        d -> (long) Math.floor(Objects.requireNonNull(reading.moment(dates.get(d))).wall() / 3600);
    Map<String, IntToDoubleFunction> views = new LinkedHashMap<>();
    views.put(
        "",
        d ->
            reading.place(
                dates.get((2 * (d * GRID / dates.size()) + 1) * dates.size() / (2 * GRID))));
    views.put("Hour of the day", d -> Math.floorMod(hours.apply(d), 24));
    // 1970 began on a Thursday.
    views.put(
        "Day of the week, from Monday",
        d -> 1 + Math.floorMod(Math.floorDiv(hours.apply(d), 24) + 3, 7));
    Effect best = null;
    double mostExplained = 0;
    for (Map.Entry<String, IntToDoubleFunction> view : views.entrySet()) {
      Map<Double, DoubleSummaryStatistics> groups =
          IntStream.range(0, dates.size())
              .boxed()
              .collect(
                  Collectors.groupingBy(
                      view.getValue()::applyAsDouble,
                      TreeMap::new,
                      Collectors.summarizingDouble(means::get)));
      double mean = means.stream().mapToDouble(Double::doubleValue).average().orElse(0);
      double explained =
          groups.values().stream()
              .mapToDouble(
                  group -> (double) group.getCount() * Math.pow(group.getAverage() - mean, 2))
              .sum();
      if (groups.size() > 1 && explained > mostExplained) {
        mostExplained = explained;
        best =
            new Effect(
                reading,
                List.copyOf(groups.keySet()),
                List.of(),
                groups.values().stream().map(DoubleSummaryStatistics::getAverage).toList(),
                view.getKey());
      }
    }
    return Optional.ofNullable(best);
  }

  private static Object commonestSpelling(List<Object> cells) {
    return cells.stream()
        .distinct()
        .max(Comparator.comparingInt(cell -> Collections.frequency(cells, cell)))
        .orElseThrow();
  }

  private static List<Object> commonest(List<Object> cells, Reading reading) {
    return cells.stream()
        .collect(Collectors.groupingBy(reading::category, TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .sorted(Comparator.comparingInt(same -> -same.size()))
        .limit(CATEGORIES)
        .map(Explanation::commonestSpelling)
        .toList();
  }

  /** Short of the ends, where one wild cell would take the whole axis. */
  private static List<Object> quantiles(List<Object> cells, Reading reading) {
    List<Object> sorted =
        cells.stream()
            .filter(cell -> Double.isFinite(reading.place(cell)))
            .sorted(Comparator.comparingDouble(reading::place))
            .toList();
    TreeMap<Double, Object> grid = new TreeMap<>();
    IntStream.range(0, sorted.isEmpty() ? 0 : GRID)
        .mapToObj(g -> sorted.get((int) ((g + 0.5) / GRID * sorted.size())))
        .forEach(cell -> grid.put(reading.place(cell), cell));
    if (grid.size() == 1) {
      Stream.of(sorted.get(0), sorted.get(sorted.size() - 1))
          .forEach(cell -> grid.put(reading.place(cell), cell));
    }
    return List.copyOf(grid.values());
  }
}
