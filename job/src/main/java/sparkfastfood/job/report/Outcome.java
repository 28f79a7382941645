package sparkfastfood.job.report;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import sparkfastfood.job.learn.Trained;
import sparkfastfood.job.prepare.LabelSpec;
import sparkfastfood.job.prepare.Notes;
import sparkfastfood.job.read.BadInputException;
import sparkfastfood.kernel.KernelError;
import sparkfastfood.ml.ColumnReading;
import sparkfastfood.ml.Evaluation;
import sparkfastfood.ml.FittedTable;
import sparkfastfood.ml.ModelReport;
import sparkfastfood.ml.TableSummary;
import sparkfastfood.table.text.Figures;

/**
 * All that a run of training tells the user.
 *
 * @param skippedRows those with no label, in the training and the test file
 * @param score null if no rows were held out
 * @param scoredOn those rows, in words
 * @param positiveClass the one that the curves are for
 */
public record Outcome(
    String input,
    Trained model,
    long trainedRows,
    long skippedRows,
    @Nullable Evaluation score,
    String scoredOn,
    int positiveClass,
    Map<String, Double> importances,
    @Nullable KernelError kernelError,
    Notes notes,
    double seconds) {

  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int NAMED_COLUMNS = 5;

  /** The words for the summary's keys. */
  private static final Map<String, String> PARTS =
      Map.of("base", "additive model", "cells", "local models");

  /** For a score on a random share of the rows. */
  public static Optional<String> suggestSplit(
      Map<String, Double> importances, List<ColumnReading> columns) {
    return importances.entrySet().stream()
        .limit(3)
        .filter(
            found ->
                found.getValue() >= 0.05
                    && columns.stream()
                        .anyMatch(
                            column ->
                                column.name().equals(found.getKey())
                                    && column.kind().equals("date")))
        .map(found -> BadInputException.quote(found.getKey()))
        .findFirst()
        .map(
            name ->
                "The date %s matters, and a random split flatters a model of a time series. To score it on the latest rows, pass --split-by %s."
                    .formatted(name, name));
  }

  private LabelSpec label() {
    return Objects.requireNonNull(model.spec().label());
  }

  private Map<String, Double> scores() {
    return score == null ? Map.of() : score.scores();
  }

  /** The estimator's own scores, each with the use that it describes. */
  private List<String> validations() {
    String key = isRegression() ? "rmse" : "logLoss";
    return model.summary().stream()
        .flatMap(summary -> summary.validations().stream())
        .map(
            own ->
                "%s %s on %s"
                    .formatted(
                        Figures.scoreName(key),
                        Figures.number(own.scores().getOrDefault(key, Double.NaN)),
                        own.use()))
        .toList();
  }

  private Optional<String> parts() {
    return model
        .summary()
        .map(
            summary ->
                summary.parts().entrySet().stream()
                    .map(
                        part ->
                            PARTS.getOrDefault(part.getKey(), part.getKey())
                                + " "
                                + (part.getValue() == 0
                                    ? "dropped"
                                    : part.getValue() >= 0.995
                                        ? "kept"
                                        : "shrunk to " + Figures.percent(part.getValue())))
                    .collect(Collectors.joining(", ")));
  }

  private boolean isRegression() {
    return label().task() == LabelSpec.LabelTask.REGRESSION;
  }

  private double linearValue(String key) {
    return score == null ? Double.NaN : score.linearScores().getOrDefault(key, Double.NaN);
  }

  private String task() {
    return label().task()
        + " of "
        + BadInputException.quote(label().name())
        + " from "
        + model.spec().inputs().size()
        + " column(s)"
        + (isRegression() ? "" : ", " + label().classes().size() + " classes");
  }

  private String rowCounts() {
    return String.format(
        Locale.ROOT,
        "%,d trained on, %,d tested on, %,d skipped for having no label",
        trainedRows,
        testedRows(),
        skippedRows);
  }

  private long testedRows() {
    return score == null ? 0 : score.rows();
  }

  private Map<String, Object> settings() {
    return model.fit().settings();
  }

  private static String shown(Object setting) {
    return setting instanceof Double value ? Figures.number(value) : setting.toString();
  }

  /** The result comes last, where a terminal leaves it in view. */
  public String toText() {
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("Task", task());
    facts.put("Rows", rowCounts());
    facts.put(
        "Settings",
        settings().entrySet().stream()
                .map(setting -> setting.getKey() + " " + shown(setting.getValue()))
                .collect(Collectors.joining(", "))
            + (model.fit().converged() ? "" : " (stopped before converging)"));
    parts().ifPresent(parts -> facts.put("Parts", parts));
    if (kernelError != null) {
      facts.put("Kernel error", kernelError.toString());
    }
    facts.put("Time", String.format(Locale.ROOT, "%.1f s", seconds));
    if (!validations().isEmpty()) {
      facts.put("Validation", String.join("; ", validations()));
    }
    if (score != null) {
      facts.put("Scored on", scoredOn);
    }
    scores()
        .forEach(
            (key, value) -> {
              if (Double.isFinite(value) && !key.equals("averagePrecision")) {
                facts.put(
                    "Test " + Figures.scoreName(key),
                    Figures.number(value)
                        + " (a linear model: "
                        + Figures.number(linearValue(key))
                        + ")");
              }
            });
    String top =
        importances.entrySet().stream()
            .filter(column -> column.getValue() >= 0.01)
            .limit(NAMED_COLUMNS)
            .map(
                column ->
                    BadInputException.quote(column.getKey())
                        + " "
                        + Figures.percent(column.getValue()))
            .collect(Collectors.joining(", "));
    if (!top.isEmpty()) {
      facts.put("Top columns", top);
    }
    return facts.entrySet().stream()
        .map(fact -> "%-14s %s".formatted(fact.getKey(), fact.getValue()))
        .collect(Collectors.joining("\n"));
  }

  /** Takes a pass over the training rows, for the columns' effects. */
  public String toHtml() {
    Map<String, String> shown = new LinkedHashMap<>();
    settings().forEach((name, value) -> shown.put(name, shown(value)));
    parts().ifPresent(parts -> shown.put("parts", parts));
    if (!validations().isEmpty()) {
      shown.put("validation", String.join("; ", validations()));
    }
    shown.put("seconds", Figures.number(seconds));
    ModelReport report =
        model.stages().get(0) instanceof FittedTable<?> table
            ? ModelReport.of(table)
            : new ModelReport(label().name(), label().classes(), positiveClass);
    report
        .setSubtitle("%s: %s. Rows: %s.".formatted(input, task(), rowCounts()))
        .setImportances(importances)
        .setEffects(model.effects(report.leadingColumns()), settings().containsKey("loss"))
        .setColumns(model.columns())
        .setNotes(notes.withoutColumnDescriptions())
        .setSettings(shown)
        .setConvergence(
            model.fit().objectiveHistory().stream().mapToDouble(Double::doubleValue).toArray(),
            model.fit().converged());
    if (kernelError != null) {
      report.setKernelError(kernelError);
    }
    return (score == null ? report : report.setEvaluation(score, scoredOn)).toHtml();
  }

  public String toJson() {
    ObjectNode json =
        JSON.createObjectNode()
            .put("task", label().task().toString())
            .put("label", label().name())
            .put("trainRows", trainedRows)
            .put("testRows", testedRows())
            .put("skippedRows", skippedRows)
            .put("scoredOn", score == null ? null : scoredOn);
    List<String> keys =
        isRegression()
            ? List.of("rmse", "mae", "r2")
            : List.of("accuracy", "auc", "logLoss", "averagePrecision")
                .subList(0, label().classes().size() == 2 ? 4 : 3);
    for (String key : keys) {
      json.put(key, finite(scores().getOrDefault(key, Double.NaN)))
          .put("linear" + StringUtils.capitalize(key), finite(linearValue(key)));
    }
    if (label().classes().size() == 2) {
      json.put("positiveClass", label().classes().get(positiveClass));
    }
    settings().forEach((name, value) -> json.set(name, JSON.valueToTree(value)));
    json.put("converged", model.fit().converged()).put("seconds", seconds);
    model
        .summary()
        .ifPresent(
            summary -> {
              summary.parts().forEach(json.putObject("parts")::put);
              com.fasterxml.jackson.databind.node.ArrayNode validations =
                  json.putArray("validations");
              for (TableSummary.Validation own : summary.validations()) {
                ObjectNode scores =
                    validations.addObject().put("use", own.use()).put("rows", own.rows());
                own.scores().forEach((key, value) -> scores.put(key, finite(value)));
              }
              json.put("bestThreshold", finite(summary.bestThreshold()))
                  .set("tokens", JSON.valueToTree(summary.tokens()));
            });
    if (kernelError != null) {
      json.set("kernelError", JSON.valueToTree(kernelError));
    }
    importances.forEach(json.putObject("importances")::put);
    ObjectNode read = json.putObject("columns");
    model.columns().forEach(column -> read.put(column.name(), describe(column)));
    notes.all().forEach(json.putArray("notes")::add);
    return json.toString();
  }

  private static String describe(ColumnReading column) {
    return (column.isUsed() ? "" : "left out: ") + column.description();
  }

  private static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? (Double) value : null;
  }
}
