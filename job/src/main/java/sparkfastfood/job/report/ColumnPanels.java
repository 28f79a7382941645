package sparkfastfood.job.report;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sparkfastfood.job.learn.Explanation;
import sparkfastfood.job.learn.Score;
import sparkfastfood.table.Reading;
import sparkfastfood.table.TableCoder;

/** The report's account of the columns: which matter, what each does, and how each was read. */
final class ColumnPanels {
  private static final int RANKED = 12;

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
                    Outcome.percent(column.getValue())))
        .collect(Collectors.joining("\n", "<div class=\"bars\">", "</div>\n"));
  }

  private static String bar(String name, double length, String value) {
    return String.format(
        Locale.ROOT,
        "<span>%s</span><i><u style=\"width:%.1f%%\"></u></i><em>%s</em>",
        HtmlReport.name(name),
        100 * length,
        value);
  }

  static String effect(Explanation.Effect effect, String output) {
    List<Double> predictions = effect.predictions();
    Chart.Axis up =
        Chart.Axis.covering(output, predictions.stream().mapToDouble(Double::doubleValue), 0);
    String heading = HtmlReport.name(effect.column().name());
    if (!effect.names().isEmpty()) {
      return HtmlReport.section(
          heading,
          "The commonest categories. The bars start at " + Outcome.number(up.min()) + ".",
          IntStream.range(0, predictions.size())
              .boxed()
              .sorted(Comparator.comparingDouble(i -> -predictions.get(i)))
              .map(
                  i ->
                      bar(
                          effect.names().get(i),
                          up.share(predictions.get(i)),
                          Outcome.number(predictions.get(i))))
              .collect(Collectors.joining("\n", "<div class=\"bars\">", "</div>")));
    }
    List<Double> places = effect.places();
    Chart chart =
        new Chart(
            effect.column().kind() == Reading.Kind.DATE && effect.cycle().isEmpty()
                ? Chart.Axis.ofTime(
                    places.get(0), places.get(places.size() - 1), effect.column().zone())
                : Chart.Axis.covering(
                    effect.column().unit() + effect.cycle(),
                    places.stream().mapToDouble(Double::doubleValue),
                    0),
            up);
    chart.curve(
        IntStream.range(0, places.size())
            .mapToObj(i -> new Score.Point(places.get(i), predictions.get(i), 1))
            .toList());
    IntStream.range(0, places.size()).forEach(i -> chart.point(places.get(i), predictions.get(i)));
    return HtmlReport.section(heading, "", chart.toSvg());
  }

  static String readings(List<TableCoder.Column> columns) {
    Map<String, String> rows = new LinkedHashMap<>();
    columns.forEach(column -> rows.put(column.name(), Outcome.describe(column)));
    return HtmlReport.table(rows);
  }
}
