package sparkfastfood.job.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.text.StringEscapeUtils;
import sparkfastfood.job.learn.Fit;
import sparkfastfood.job.read.BadInputException;
import sparkfastfood.kernel.KernelError;
import sparkfastfood.ml.TableSummary;

/** The report: one page with no script, which loads nothing. */
public final class HtmlReport {
  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang="en">
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
      <style>
      body { font: 15px/1.5 system-ui, sans-serif; color: #1c2430; background: #fff; max-width: 66rem; margin: 1.5rem auto; padding: 0 1rem; overflow-wrap: anywhere; }
      h1 { font-size: 1.5rem; margin: 0; } h2 { font-size: 1.2rem; margin: 2rem 0 0; } h3 { font-size: 1rem; margin: 1rem 0 0; }
      p { color: #55606e; margin: .2rem 0 .6rem; } ul { padding-left: 1.2rem; }
      table { border-collapse: collapse; } th, td { padding: .25rem .6rem .25rem 0; text-align: left; vertical-align: top; }
      .facts { width: 100%; table-layout: fixed; } .facts th { width: 32%; font-weight: 600; } section .facts th { width: 55%; } .facts tr { border-top: 1px solid #e3e7ec; }
      .scores { display: grid; grid-template-columns: repeat(auto-fit, minmax(9.5rem, 1fr)); gap: .7rem; margin-top: 1rem; }
      .scores div { background: #eef4fa; border-radius: .5rem; padding: .6rem .9rem; color: #55606e; } .scores strong { display: block; font-size: 1.6rem; color: #14507f; }
      .panels { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(19rem, 100%), 1fr)); gap: 0 1.5rem; } section { min-width: 0; overflow-x: auto; }
      .bars { display: grid; grid-template-columns: fit-content(45%) 1fr auto; gap: .25rem .6rem; align-items: center; max-width: 44rem; }
      .bars u { display: block; height: .9rem; min-width: 1px; background: #1f6fb5; border-radius: 2px; } .bars em { font-style: normal; text-align: right; white-space: nowrap; }
      .matrix td, .matrix th { text-align: right; border: 1px solid #dde2e8; padding: .25rem .5rem; min-width: 2.2rem; } .matrix td { white-space: nowrap; }
      svg { width: 100%; max-width: 30rem; font-size: 13px; } circle { fill: #1f6fb5; fill-opacity: .45; }
      .grid { stroke: #e3e7ec; } .ideal { stroke: #c2410c; stroke-dasharray: 5 4; } .curve { stroke: #1f6fb5; stroke-width: 2; fill: none; }
      </style>
      """;

  private static final int LONGEST_NAME = 120;

  private HtmlReport() {}

  static String escape(String text) {
    return StringEscapeUtils.escapeHtml4(
        text.replaceAll("[\\p{Cc}\\u202A-\\u202E\\u2066-\\u2069]", " "));
  }

  /** A user's name for something, cut to a length that leaves the page readable. */
  static String name(String text) {
    return escape(StringUtils.abbreviate(text, LONGEST_NAME));
  }

  public static String render(Outcome outcome) {
    String title = "Predicting " + name(outcome.label().name());
    StringBuilder page =
        new StringBuilder(HEAD)
            .append("<title>%s</title>\n<h1>%s</h1>\n".formatted(title, title))
            .append(
                "<p>%s: %s. Rows: %s.</p>\n"
                    .formatted(
                        escape(outcome.input()), escape(outcome.task()), outcome.rowCounts()))
            .append(scores(outcome))
            .append(
                heading(
                    "Which columns matter",
                    "Each column's share of how much the predictions vary."))
            .append(ColumnPanels.importances(outcome.importances()));
    if (!outcome.effects().isEmpty()) {
      String shown =
          outcome.isRegression()
              ? "prediction"
              : "score of "
                  + escape(
                      BadInputException.quote(
                          outcome.label().classes().get(outcome.positiveClass())));
      boolean probability = !outcome.isRegression() && outcome.settings().containsKey("loss");
      page.append(
              heading(
                  "What they do",
                  "The mean "
                      + (probability ? shown.replaceFirst("score", "probability") : shown)
                      + " as one column changes and the others stay as they are."))
          .append(
              panels(
                  outcome.effects().stream()
                      .map(
                          effect ->
                              ColumnPanels.effect(
                                  effect,
                                  outcome.isRegression()
                                      ? "Prediction"
                                      : probability ? "Probability" : "Score"))
                      .collect(Collectors.joining())));
    }
    List<TableSummary.Token> tokens =
        outcome.model().summary().map(TableSummary::tokens).orElse(List.of()).stream()
            .filter(token -> Outcome.worthShowing(outcome.importances()).contains(token.column()))
            .toList();
    if (!tokens.isEmpty()) {
      page.append(
              heading(
                  "Words, items and codes",
                  "What each adds in a row that has it: to the prediction, its logarithm or the log odds."))
          .append(panels(ColumnPanels.tokens(tokens)));
    }
    page.append(heading("How each column was read", ""))
        .append(ColumnPanels.columnTypes(outcome.model().columns()))
        .append(
            outcome.notes().withoutColumnDescriptions().stream()
                .map(note -> "<li>" + escape(note) + "</li>")
                .collect(Collectors.joining("\n", "<ul>", "</ul>\n")));
    if (outcome.score() != null) {
      page.append(heading("On the test rows", "Those are " + outcome.scoredOn() + "."))
          .append(panels(TestPanels.render(outcome, outcome.score())));
    }
    return page.append(heading("The solver", ""))
        .append(panels(solver(outcome)))
        .append("</html>\n")
        .toString();
  }

  private static String scores(Outcome outcome) {
    return outcome.score() == null
        ? "<p>No rows were held out, so there is no score.</p>\n"
        : outcome.scores().entrySet().stream()
            .filter(score -> Double.isFinite(score.getValue()))
            .map(
                score ->
                    "<div>Test %s<strong>%s</strong>a linear model: %s</div>"
                        .formatted(
                            Outcome.metricName(score.getKey()),
                            Outcome.number(score.getValue()),
                            Outcome.number(outcome.linearValue(score.getKey()))))
            .collect(Collectors.joining("\n", "<div class=\"scores\">", "</div>\n"));
  }

  private static String solver(Outcome outcome) {
    Map<String, String> settings = new LinkedHashMap<>();
    outcome.settings().forEach((name, value) -> settings.put(name, Outcome.shown(value)));
    outcome.parts().ifPresent(parts -> settings.put("parts", parts));
    if (!outcome.validations().isEmpty()) {
      settings.put("validation", String.join("; ", outcome.validations()));
    }
    settings.put("seconds", Outcome.number(outcome.seconds()));
    KernelError error = outcome.kernelError();
    return section("Settings", "", table(settings))
        + convergence(outcome.model().fit())
        + (error == null ? "" : kernelError(error));
  }

  private static String heading(String text, String explanation) {
    return "<h2>%s</h2><p>%s</p>\n".formatted(text, explanation);
  }

  private static String panels(String sections) {
    return "<div class=\"panels\">\n" + sections + "</div>\n";
  }

  static String table(Map<String, String> rows) {
    return rows.entrySet().stream()
        .map(
            row ->
                "<tr><th>%s</th><td>%s</td></tr>"
                    .formatted(name(row.getKey()), escape(row.getValue())))
        .collect(Collectors.joining("\n", "<table class=\"facts\">", "</table>\n"));
  }

  static String section(String heading, String explanation, String body) {
    return "<section><h3>%s</h3><p>%s</p>%s</section>\n".formatted(heading, explanation, body);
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
