package sparkfastfood.job.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.text.StringEscapeUtils;
import sparkfastfood.job.learn.Fit;
import sparkfastfood.job.learn.Score;
import sparkfastfood.kernel.KernelError;

/** The report: one page with no script, which loads nothing. */
public final class HtmlReport {
  /** The confusion matrix shows the commonest classes, and groups the rest. */
  private static final int SHOWN_CLASSES = 20;

  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang="en">
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
      <style>
      body { font: 15px/1.5 system-ui, sans-serif; color: #1c2430; max-width: 62rem; margin: 2rem auto; padding: 0 1rem; }
      h1 { font-size: 1.5rem; overflow-wrap: anywhere; } h2 { font-size: 1.1rem; margin-bottom: 0; }
      table { border-collapse: collapse; } th, td { padding: .25rem .6rem; text-align: left; vertical-align: top; }
      .panels { display: flex; flex-wrap: wrap; gap: 0 2rem; } section { flex: 1 1 26rem; overflow-x: auto; }
      section p { color: #55606e; margin-top: .2rem; }
      .matrix td, .matrix th { text-align: right; border: 1px solid #dde2e8; }
      svg { width: 100%; max-width: 30rem; font-size: 12px; } circle { fill: #1f6fb5; fill-opacity: .45; }
      .grid { stroke: #e3e7ec; } .ideal { stroke: #c2410c; stroke-dasharray: 5 4; } .curve { stroke: #1f6fb5; stroke-width: 2; }
      </style>
      """;

  private HtmlReport() {}

  static String escape(String text) {
    return StringEscapeUtils.escapeHtml4(text);
  }

  public static String render(Outcome outcome) {
    String title = escape("Fastfood: " + outcome.label().name() + " in " + outcome.input());
    StringBuilder page =
        new StringBuilder(HEAD)
            .append("<title>%s</title>\n<h1>%s</h1>\n".formatted(title, title))
            .append(table(outcome.facts()));
    page.append(
        outcome.notes().stream()
            .map(note -> "<li>" + escape(note) + "</li>")
            .collect(Collectors.joining("\n", "<ul>", "</ul>\n")));
    page.append("<div class=\"panels\">\n");
    if (outcome.score().rows() > 0) {
      page.append(outcome.isRegression() ? scatter(outcome) : confusion(outcome));
    }
    page.append(convergence(outcome.fit()));
    KernelError error = outcome.kernelError();
    if (error != null) {
      page.append(kernelError(error));
    }
    return page.append("</div>\n</html>\n").toString();
  }

  private static String table(Map<String, String> rows) {
    return rows.entrySet().stream()
        .map(
            row ->
                "<tr><th>%s</th><td>%s</td></tr>"
                    .formatted(escape(row.getKey()), escape(row.getValue())))
        .collect(Collectors.joining("\n", "<table>", "</table>\n"));
  }

  private static String section(String heading, String explanation, String body) {
    return "<section><h2>%s</h2><p>%s</p>%s</section>\n".formatted(heading, explanation, body);
  }

  private static String scatter(Outcome outcome) {
    List<Score.Point> points = outcome.score().points();
    Chart.Axis actual =
        Chart.Axis.covering(
            "Actual",
            points.stream()
                .flatMapToDouble(point -> DoubleStream.of(point.actual(), point.predicted())),
            0);
    Chart chart =
        new Chart(actual, new Chart.Axis("Predicted", actual.min(), actual.max(), actual.step()));
    points.forEach(point -> chart.point(point.actual(), point.predicted()));
    chart.line("ideal", actual.min(), actual.min(), actual.max(), actual.max());
    return section(
        "Predicted against actual",
        points.size() + " test rows. A perfect model would put them all on the dashed line.",
        chart.toSvg());
  }

  private static String confusion(Outcome outcome) {
    List<Score.Point> cells = outcome.score().points();
    List<String> classes = outcome.label().classes();
    long[] support = new long[classes.size()];
    cells.stream()
        .filter(cell -> cell.actual() >= 0)
        .forEach(cell -> support[(int) cell.actual()] += cell.count());
    List<Integer> shown =
        IntStream.range(0, classes.size())
            .boxed()
            .sorted(Comparator.comparingLong(k -> -support[k]))
            .limit(SHOWN_CLASSES)
            .sorted()
            .toList();
    List<String> names =
        shown.stream()
            .map(k -> escape(classes.get(k)))
            .collect(Collectors.toCollection(ArrayList::new));
    int others = shown.size();
    long[][] counts = new long[others + 1][others + 1];
    IntUnaryOperator place = k -> shown.contains(k) ? shown.indexOf(k) : others;
    cells.forEach(
        cell ->
            counts[place.applyAsInt((int) cell.actual())][
                    place.applyAsInt((int) cell.predicted())] +=
                cell.count());
    if (classes.size() > others || Arrays.stream(counts[others]).sum() > 0) {
      names.add("<i>others</i>");
    }
    StringBuilder table =
        new StringBuilder(
            "<table class=\"matrix\"><tr><th></th><th>"
                + String.join("</th><th>", names)
                + "</th></tr>");
    for (int i = 0; i < names.size(); i++) {
      double total = Math.max(1.0, (double) Arrays.stream(counts[i]).sum());
      table.append("<tr><th>").append(names.get(i)).append("</th>");
      for (int j = 0; j < names.size(); j++) {
        table.append(
            String.format(
                Locale.ROOT,
                "<td style=\"background:rgba(31,111,181,%.2f)\">%d</td>",
                0.55 * counts[i][j] / total,
                counts[i][j]));
      }
      table.append("</tr>");
    }
    return section(
        "Confusion matrix",
        "Test rows by actual class (down) and predicted class (across).",
        table + "</table>");
  }

  private static String convergence(Fit fit) {
    List<Double> history = fit.objectiveHistory();
    Chart chart =
        new Chart(
            Chart.Axis.covering("Iteration", DoubleStream.of(0, history.size() - 1), 1),
            Chart.Axis.covering(
                "Training objective",
                DoubleStream.concat(
                    DoubleStream.of(0), history.stream().mapToDouble(Double::doubleValue)),
                0));
    for (int i = 0; i < history.size(); i++) {
      chart.line("curve", Math.max(0, i - 1), history.get(Math.max(0, i - 1)), i, history.get(i));
      chart.point(i, history.get(i));
    }
    return section(
        "Convergence",
        fit.converged()
            ? "The fit converged."
            : "The fit stopped before it converged; --max-iter allows more.",
        chart.toSvg());
  }

  private static String kernelError(KernelError error) {
    Map<String, String> rows = new LinkedHashMap<>();
    rows.put("RMS error", Outcome.number(error.rmse()));
    rows.put("Largest error", Outcome.number(error.maxError()));
    rows.put("Mean error", Outcome.number(error.bias()));
    rows.put("RMS of the exact values", Outcome.number(error.kernelRms()));
    return section(
        "Kernel approximation error",
        "The features against the exact kernel, on "
            + error.pairs()
            + " pairs of training rows. Four times the --num-components halves the error.",
        table(rows));
  }
}
