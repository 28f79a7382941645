package sparkfastfood.model.explain;

import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sparkfastfood.linalg.Cores;
import sparkfastfood.model.RowModel;
import sparkfastfood.table.ColumnType;
import sparkfastfood.table.ParsedRow;
import sparkfastfood.table.RowParser;
import sparkfastfood.table.Tokeniser;
import sparkfastfood.table.text.Texts;

/** Partial dependence: the mean prediction over a sample of rows, as one column is varied. */
public final class PartialDependence {
  public static final int SAMPLE_ROWS = 2000;

  private static final int ROWS = 200;
  private static final int GRID = 24;
  private static final int CATEGORIES = 10;
  private static final int DATES = 480;
  private static final int ROWS_FOR_DATES = 16;

  /**
   * The mean prediction as one column varies.
   *
   * @param axis number, time, hour, weekday or category
   * @param places the grid's positions on that axis; empty for categories
   * @param names the categories; otherwise empty
   */
  public record Effect(
      String axis, List<Double> places, List<String> names, List<Double> predictions) {}

  private final RowModel model;
  private final List<@Nullable Object[]> fields;
  private final List<ParsedRow> rows;
  private final int output;

  /** The rows must be in a random order. */
  public PartialDependence(
      RowModel model, List<@Nullable Object[]> fields, RowParser parser, int output) {
    this.model = model;
    this.fields = fields;
    this.rows = fields.stream().map(parser::parse).toList();
    this.output = output;
  }

  /** Empty for a column of vectors or prose, or one that does not vary. */
  public Optional<Effect> of(int column) {
    ColumnType columnType = model.columnTypes().get(column);
    Effect effect =
        switch (columnType.kind()) {
          case NUMBER -> ofNumber(column);
          case DATE -> ofDate(column);
          case CATEGORY ->
              columnType.tokeniser().style() == Tokeniser.Style.WORDS ? null : ofCategory(column);
          case VECTOR, UNUSED -> null;
        };
    return Optional.ofNullable(effect).filter(found -> found.predictions.size() > 1);
  }

  /** For each donor row, the mean prediction of the first rows when given the donor's value. */
  private List<Double> means(int column, List<Integer> donors, int count) {
    return Cores.map(
        donors.size(),
        d ->
            rows.stream()
                .limit(count)
                .mapToDouble(
                    row -> {
                      ParsedRow mixed = row.copy();
                      mixed.take(column, rows.get(donors.get(d)));
                      return model.predict(mixed)[output];
                    })
                .average()
                .orElseThrow());
  }

  private List<Integer> ascending(int column, int count) {
    return IntStream.range(0, rows.size())
        .filter(r -> Double.isFinite(rows.get(r).number(column)))
        .limit(count)
        .boxed()
        .sorted(Comparator.comparingDouble(r -> rows.get(r).number(column)))
        .toList();
  }

  /**
   * The grid is of quantiles and leaves out the extremes, where one outlier would fill the axis.
   */
  private Effect ofNumber(int column) {
    List<Integer> sorted = ascending(column, rows.size());
    TreeMap<Double, Integer> grid = new TreeMap<>();
    IntConsumer add = at -> grid.put(rows.get(sorted.get(at)).number(column), sorted.get(at));
    IntStream.range(0, sorted.isEmpty() ? 0 : GRID)
        .map(g -> (int) ((g + 0.5) / GRID * sorted.size()))
        .forEach(add);
    if (grid.size() == 1) {
      IntStream.of(0, sorted.size() - 1).forEach(add);
    }
    return new Effect(
        "number",
        List.copyOf(grid.keySet()),
        List.of(),
        means(column, List.copyOf(grid.values()), ROWS));
  }

  private Effect ofCategory(int column) {
    List<List<Integer>> commonest =
        IntStream.range(0, rows.size())
            .filter(r -> rows.get(r).key(column) != ParsedRow.MISSING)
            .boxed()
            .collect(
                Collectors.groupingBy(
                    r -> rows.get(r).key(column), TreeMap::new, Collectors.toList()))
            .values()
            .stream()
            .sorted(Comparator.comparingInt(same -> -same.size()))
            .limit(CATEGORIES)
            .toList();
    List<String> names =
        commonest.stream()
            .map(
                same ->
                    same.stream()
                        .collect(
                            Collectors.groupingBy(
                                r -> Texts.of(Objects.requireNonNull(fields.get(r)[column])),
                                TreeMap::new,
                                Collectors.counting())))
            .map(
                spellings ->
                    Collections.max(spellings.entrySet(), Map.Entry.comparingByValue()).getKey())
            .toList();
    return new Effect(
        "category",
        List.of(),
        names,
        means(column, commonest.stream().map(same -> same.get(0)).toList(), ROWS));
  }

  /**
   * A curve through single dates would only show where in its day and week each one fell. So many
   * dates are averaged by period, by hour and by weekday, and the view that explains the most is
   * shown.
   */
  private @Nullable Effect ofDate(int column) {
    List<Integer> dates = ascending(column, DATES);
    List<Double> means = means(column, dates, ROWS_FOR_DATES);
    double mean = means.stream().mapToDouble(Double::doubleValue).average().orElse(0);
    IntToLongFunction hours = d -> (long) Math.floor(rows.get(dates.get(d)).wall(column) / 3600);
    Map<String, IntToDoubleFunction> views = new LinkedHashMap<>();
    views.put(
        "time",
        d ->
            rows.get(dates.get((2 * (d * GRID / dates.size()) + 1) * dates.size() / (2 * GRID)))
                .wall(column));
    views.put("hour", d -> Math.floorMod(hours.applyAsLong(d), 24));
    // From Monday; 1970 began on a Thursday.
    views.put("weekday", d -> 1 + Math.floorMod(Math.floorDiv(hours.applyAsLong(d), 24) + 3, 7));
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
      double explained =
          groups.values().stream()
              .mapToDouble(
                  group -> (double) group.getCount() * Math.pow(group.getAverage() - mean, 2))
              .sum();
      if (groups.size() > 1 && explained > mostExplained) {
        mostExplained = explained;
        best =
            new Effect(
                view.getKey(),
                List.copyOf(groups.keySet()),
                List.of(),
                groups.values().stream().map(DoubleSummaryStatistics::getAverage).toList());
      }
    }
    return best;
  }
}
