package sparkfastfood.ml;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.apache.spark.sql.Dataset;
import sparkfastfood.kernel.KernelError;
import sparkfastfood.ml.report.Chart;
import sparkfastfood.ml.report.Html;
import sparkfastfood.ml.rows.Columns;
import sparkfastfood.table.text.Figures;
import sparkfastfood.table.text.Texts;

/**
 * A model's report: one HTML page with no script, which loads nothing. For a table model, {@code
 * ModelReport.of(model, testRows).toHtml()} is all of it. The setters fill or replace one part
 * each, and a part that is not set is left out.
 */
public final class ModelReport {
  private static final int SHOWN_EFFECTS = 6;
  private static final double LEAST_SHOWN_IMPORTANCE = 0.005;

  private final String label;
  private final List<String> classes;
  private final int positiveClass;
  private List<String> leading = List.of();
  private List<TableSummary.Token> tokens = List.of();

  // The parts of the page, as HTML.
  private String subtitle = "";
  private String scores = "<p>No rows were held out, so there is no score.</p>\n";
  private String importances = "";
  private String effects = "";
  private String columns = "";
  private String notes = "";
  private String test = "";
  private String settings = "";
  private String convergence = "";
  private String kernelError = "";

  /**
   * An empty report, for a model that is made of separate stages.
   *
   * @param classes empty for a regression
   * @param positiveClass the position of the class that the curves and effects are for
   */
  public ModelReport(String label, List<String> classes, int positiveClass) {
    this.label = label;
    this.classes = List.copyOf(classes);
    this.positiveClass = positiveClass;
  }

  /** What the model knows of itself, with the scores of its own validation. It reads no rows. */
  public static ModelReport of(FittedTable<?> model) {
    TableSummary summary = model.summary();
    TableSummary.Validation validation = summary.validations().get(0);
    ModelReport report =
        new ModelReport(model.getLabelCol(), summary.classes(), summary.positiveClass())
            .setSubtitle(
                String.format(
                    Locale.ROOT,
                    "Trained on %,d rows, and validated on %s.",
                    summary.rows(),
                    validation.use()))
            .setImportances(model.columnImportances())
            .setColumns(summary.columns())
            .setNotes(summary.notes().stream().map(TableNote::toString).toList());
    report.tokens = summary.tokens();
    report.scores = scores("Validation", validation.scores(), validation.linearScores());
    Map<String, String> chosen = new LinkedHashMap<>();
    chosen.put("family", summary.family());
    summary
        .kernel()
        .ifPresent(
            kernel -> {
              chosen.put("projection", kernel.projection());
              chosen.put("numComponents", String.valueOf(kernel.numComponents()));
              chosen.put("sigma", Figures.number(kernel.sigma()));
              chosen.put("regParam", Figures.number(kernel.regParam()));
              chosen.put("local models", String.valueOf(kernel.numCells()));
              report
                  .setConvergence(
                      kernel.training().objectiveHistory(), kernel.training().converged())
                  .setKernelError(kernel.error());
            });
    return report.setSettings(chosen);
  }

  /**
   * Also draws the leading columns' effects over these rows. If they have the label, the model is
   * scored on them, so give rows that it was not trained on. Takes two passes.
   */
  public static ModelReport of(FittedTable<?> model, Dataset<?> data) {
    ModelReport report = of(model);
    report.setEffects(model.inspector().effects(data, report.leadingColumns()), true);
    return Columns.exists(data.schema(), model.getLabelCol())
        ? report.setEvaluation(model.evaluate(data), "the rows that were given")
        : report;
  }

  public ModelReport setSubtitle(String text) {
    subtitle = "<p>" + Html.escape(text) + "</p>\n";
    return this;
  }

  /** Each column's share of how much the predictions vary, the largest first. */
  public ModelReport setImportances(Map<String, Double> shares) {
    leading =
        shares.entrySet().stream()
            .filter(column -> column.getValue() >= LEAST_SHOWN_IMPORTANCE)
            .limit(SHOWN_EFFECTS)
            .map(Map.Entry::getKey)
            .toList();
    importances =
        Html.heading(
                "Which columns matter", "Each column's share of how much the predictions vary.")
            + ColumnPanels.importances(shares);
    return this;
  }

  /** The columns that are important enough for their effects to be drawn. */
  public List<String> leadingColumns() {
    return leading;
  }

  /**
   * Draws each column's effect.
   *
   * @param probabilities whether a classifier's outputs are probabilities, and not only scores
   */
  public ModelReport setEffects(List<ColumnEffect> found, boolean probabilities) {
    String output = classes.isEmpty() ? "Prediction" : probabilities ? "Probability" : "Score";
    String of =
        classes.isEmpty() ? "" : " of " + Html.escape(Texts.quote(classes.get(positiveClass)));
    effects =
        part(
            "What they do",
            "The mean "
                + output.toLowerCase(Locale.ROOT)
                + of
                + " as one column changes and the others stay as they are.",
            found.stream()
                .map(effect -> ColumnPanels.effect(effect, output))
                .collect(Collectors.joining()));
    return this;
  }

  public ModelReport setColumns(List<ColumnReading> read) {
    columns = Html.heading("How each column was read", "") + ColumnPanels.columnTypes(read);
    return this;
  }

  public ModelReport setNotes(List<String> texts) {
    notes =
        texts.stream()
            .map(note -> "<li>" + Html.escape(note) + "</li>")
            .collect(Collectors.joining("\n", "<ul>", "</ul>\n"));
    return this;
  }

  /**
   * Shows the scores, and plots the predictions.
   *
   * @param rows which rows were scored, in words
   */
  public ModelReport setEvaluation(Evaluation evaluation, String rows) {
    scores = scores("Test", evaluation.scores(), evaluation.linearScores());
    test =
        part(
            "On the test rows",
            "Those are " + Html.escape(rows) + ".",
            evaluation.points().isEmpty()
                ? ""
                : TestPanels.render(classes, positiveClass, evaluation));
    return this;
  }

  public ModelReport setSettings(Map<String, String> byName) {
    settings = Html.section("Settings", "", Html.table(byName));
    return this;
  }

  /** Plots the objective at each iteration. */
  public ModelReport setConvergence(double[] history, boolean converged) {
    if (history.length == 0) {
      convergence = "";
      return this;
    }
    Chart chart =
        new Chart(
            Chart.Axis.covering("Iteration", DoubleStream.of(0, history.length - 1), 1),
            Chart.Axis.covering(
                "Training objective",
                DoubleStream.concat(DoubleStream.of(0), Arrays.stream(history)),
                0));
    for (int i = 0; i < history.length; i++) {
      chart.line("curve", Math.max(0, i - 1), history[Math.max(0, i - 1)], i, history[i]);
      chart.point(i, history[i]);
    }
    convergence =
        Html.section(
            "Convergence",
            converged
                ? "The fit converged."
                : "The fit stopped before it converged. Allow it more iterations.",
            chart.toSvg());
    return this;
  }

  public ModelReport setKernelError(KernelError error) {
    Map<String, String> rows = new LinkedHashMap<>();
    rows.put("RMS error", Figures.number(error.rmse()));
    rows.put("Largest error", Figures.number(error.maxError()));
    rows.put("Mean error", Figures.number(error.bias()));
    rows.put("RMS of the exact values", Figures.number(error.kernelRms()));
    kernelError =
        Html.section(
            "Kernel approximation error",
            "The features against the exact kernel, on "
                + error.pairs()
                + " pairs of training rows. Four times as many components halve the error.",
            Html.table(rows));
    return this;
  }

  public String toHtml() {
    String words =
        part(
            "Words, items and codes",
            "What each adds in a row that has it: to the prediction, its logarithm or the log odds.",
            ColumnPanels.tokens(
                tokens.stream().filter(token -> leading.contains(token.column())).toList()));
    return Html.page(
        "Predicting " + Html.name(label),
        String.join(
            "",
            subtitle,
            scores,
            importances,
            effects,
            words,
            columns,
            notes,
            test,
            part("The solver", "", settings + convergence + kernelError)));
  }

  private static String part(String heading, String explanation, String panels) {
    return panels.isEmpty() ? "" : Html.heading(heading, explanation) + Html.panels(panels);
  }

  private static String scores(String kind, Map<String, Double> own, Map<String, Double> linear) {
    return own.entrySet().stream()
        .filter(score -> Double.isFinite(score.getValue()))
        .map(
            score ->
                "<div>%s %s<strong>%s</strong>a linear model: %s</div>"
                    .formatted(
                        kind,
                        Figures.scoreName(score.getKey()),
                        Figures.number(score.getValue()),
                        Figures.number(linear.getOrDefault(score.getKey(), Double.NaN))))
        .collect(Collectors.joining("\n", "<div class=\"scores\">", "</div>\n"));
  }
}
