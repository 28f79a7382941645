package sparkfastfood.ml;

import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sparkfastfood.ml.report.Chart;
import sparkfastfood.ml.report.Html;
import sparkfastfood.table.text.Figures;

/** The report's account of the columns: which matter, what each does, and how each was read. */
final class ColumnPanels {
  private static final int RANKED = 12;

  private static final Map<String, String> CYCLES =
      Map.of("hour", "Hour of the day", "weekday", "Day of the week, from Monday");

  private ColumnPanels() {}

  static String importances(Map<String, Double> importances) {
    double top = importances.values().stream().mapToDouble(Double::doubleValue).max().orElse(0);
    return importances.entrySet().stream()
        .limit(RANKED)
        .map(
            column ->
                bar(
                    column.getKey(),
                    top > 0 ? column.getValue() / top : 0,
                    Figures.percent(column.getValue())))
        .collect(Collectors.joining("\n", "<div class=\"bars\">", "</div>\n"));
  }

  private static String bar(String name, double length, String value) {
    return String.format(
        Locale.ROOT,
        "<span>%s</span><i><u style=\"width:%.1f%%\"></u></i><em>%s</em>",
        Html.name(name),
        100 * length,
        value);
  }

  static String effect(ColumnEffect effect, String output) {
    List<Double> predictions = effect.predictions();
    Chart.Axis up =
        Chart.Axis.covering(output, predictions.stream().mapToDouble(Double::doubleValue), 0);
    String heading = Html.name(effect.column());
    if (!effect.categories().isEmpty()) {
      return Html.section(
          heading,
          "The commonest categories. The bars start at " + Figures.number(up.min()) + ".",
          IntStream.range(0, predictions.size())
              .boxed()
              .sorted(Comparator.comparingDouble(i -> -predictions.get(i)))
              .map(
                  i ->
                      bar(
                          effect.categories().get(i),
                          up.share(predictions.get(i)),
                          Figures.number(predictions.get(i))))
              .collect(Collectors.joining("\n", "<div class=\"bars\">", "</div>")));
    }
    List<Double> places = effect.values();
    Chart chart =
        new Chart(
            effect.axis().equals("time")
                ? Chart.Axis.ofTime(places.get(0), places.get(places.size() - 1), ZoneOffset.UTC)
                : Chart.Axis.covering(
                    CYCLES.getOrDefault(effect.axis(), effect.unit()),
                    places.stream().mapToDouble(Double::doubleValue),
                    0),
            up);
    chart.curve(
        IntStream.range(0, places.size())
            .mapToObj(i -> new double[] {places.get(i), predictions.get(i)})
            .toList());
    IntStream.range(0, places.size()).forEach(i -> chart.point(places.get(i), predictions.get(i)));
    return Html.section(heading, "", chart.toSvg());
  }

  /** For each column, the tokens that raise the prediction and those that lower it. */
  static String tokens(List<TableSummary.Token> tokens) {
    double top = tokens.stream().mapToDouble(token -> Math.abs(token.effect())).max().orElse(0);
    Map<String, String> bars =
        tokens.stream()
            .collect(
                Collectors.groupingBy(
                    token ->
                        Html.name(token.column())
                            + (token.effect() > 0 ? ": raised by" : ": lowered by"),
                    LinkedHashMap::new,
                    Collectors.collectingAndThen(
                        Collectors.toList(),
                        some ->
                            some.stream()
                                .sorted(
                                    Comparator.comparingDouble(token -> -Math.abs(token.effect())))
                                .map(
                                    token ->
                                        bar(
                                            token.token(),
                                            Math.abs(token.effect()) / top,
                                            Figures.number(token.effect())))
                                .collect(
                                    Collectors.joining("\n", "<div class=\"bars\">", "</div>")))));
    return bars.entrySet().stream()
        .map(panel -> Html.section(panel.getKey(), "", panel.getValue()))
        .collect(Collectors.joining());
  }

  static String columnTypes(List<ColumnReading> columns) {
    Map<String, String> rows = new LinkedHashMap<>();
    columns.forEach(
        column ->
            rows.put(column.name(), (column.isUsed() ? "" : "left out: ") + column.description()));
    return Html.table(rows);
  }
}
