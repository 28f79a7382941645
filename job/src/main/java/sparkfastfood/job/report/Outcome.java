package sparkfastfood.job.report;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import sparkfastfood.job.learn.Explanation;
import sparkfastfood.job.learn.Fit;
import sparkfastfood.job.learn.Score;
import sparkfastfood.job.prepare.LabelSpec;
import sparkfastfood.job.prepare.TableSpec;
import sparkfastfood.job.read.BadInputException;
import sparkfastfood.kernel.KernelError;
import sparkfastfood.table.TableCoder;

/**
 * All that a run of training tells the user.
 *
 * @param positiveClass the one that the curves are for
 * @param columns every column that was offered, and how it was read
 * @param notes what was assumed, inferred and left out
 */
public record Outcome(
    String input,
    TableSpec spec,
    RowCounts rows,
    Fit fit,
    Score score,
    Score linear,
    int positiveClass,
    Map<String, Double> importances,
    List<Explanation.Effect> effects,
    List<TableCoder.Column> columns,
    @Nullable KernelError kernelError,
    List<String> notes,
    double seconds) {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int NAMED_COLUMNS = 5;
  private static final Map<String, String> METRICS =
      Map.of(
          "rmse",
          "RMSE",
          "mae",
          "MAE",
          "r2",
          "R²",
          "accuracy",
          "accuracy",
          "auc",
          "AUC",
          "logLoss",
          "log loss",
          "averagePrecision",
          "average precision");

  /** The skipped rows are those with no label, in the training and the test file. */
  public record RowCounts(long trained, long tested, long skipped) {}

  LabelSpec label() {
    return Objects.requireNonNull(spec.label());
  }

  boolean isRegression() {
    return label().task() == LabelSpec.Task.REGRESSION;
  }

  /** Four significant digits, in any locale. */
  public static String number(double value) {
    if (!Double.isFinite(value)) {
      return "none";
    }
    return value == 0
        ? "0"
        : String.format(
            Locale.ROOT, Math.abs(value) >= 1000 && Math.abs(value) < 1e9 ? "%.0f" : "%.4g", value);
  }

  static String percent(double share) {
    return String.format(Locale.ROOT, share >= 0.0995 ? "%.0f%%" : "%.1f%%", 100 * share);
  }

  static String metricName(String key) {
    return METRICS.getOrDefault(key, key);
  }

  double linearValue(String key) {
    return linear.values().getOrDefault(key, Double.NaN);
  }

  String task() {
    return label().task()
        + " of "
        + BadInputException.quote(label().name())
        + " from "
        + spec.inputs().size()
        + " column(s)"
        + (isRegression() ? "" : ", " + label().classes().size() + " classes");
  }

  String rowCounts() {
    return String.format(
        Locale.ROOT,
        "%,d trained on, %,d tested on, %,d skipped for having no label",
        rows.trained,
        rows.tested,
        rows.skipped);
  }

  /** The preparation comes just before the σ that is measured in its units. */
  Map<String, Object> settings() {
    Map<String, Object> settings = new LinkedHashMap<>();
    fit.settings()
        .forEach(
            (name, value) -> {
              if (name.equals("sigma") || name.equals("regParam")) {
                settings.putIfAbsent("preparation", String.valueOf(spec.preparation()));
              }
              settings.put(name, value);
            });
    return settings;
  }

  static String shown(Object setting) {
    return setting instanceof Double value ? number(value) : setting.toString();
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
            + (fit.converged() ? "" : " (stopped before converging)"));
    if (kernelError != null) {
      facts.put("Kernel error", kernelError.toString());
    }
    facts.put("Time", String.format(Locale.ROOT, "%.1f s", seconds));
    score
        .values()
        .forEach(
            (key, value) -> {
              if (Double.isFinite(value) && !key.equals("averagePrecision")) {
                facts.put(
                    "Test " + metricName(key),
                    number(value) + " (a linear model: " + number(linearValue(key)) + ")");
              }
            });
    String top =
        importances.entrySet().stream()
            .filter(column -> column.getValue() >= 0.01)
            .limit(NAMED_COLUMNS)
            .map(
                column ->
                    BadInputException.quote(column.getKey()) + " " + percent(column.getValue()))
            .collect(Collectors.joining(", "));
    if (!top.isEmpty()) {
      facts.put("Top columns", top);
    }
    return facts.entrySet().stream()
        .map(fact -> "%-14s %s".formatted(fact.getKey(), fact.getValue()))
        .collect(Collectors.joining("\n"));
  }

  public String toJson() {
    ObjectNode json =
        JSON.createObjectNode()
            .put("task", label().task().toString())
            .put("label", label().name())
            .put("trainRows", rows.trained)
            .put("testRows", rows.tested)
            .put("skippedRows", rows.skipped);
    List<String> keys =
        isRegression()
            ? List.of("rmse", "mae", "r2")
            : List.of("accuracy", "auc", "logLoss", "averagePrecision")
                .subList(0, label().classes().size() == 2 ? 4 : 3);
    for (String key : keys) {
      json.put(key, finite(score.values().getOrDefault(key, Double.NaN)))
          .put("linear" + StringUtils.capitalize(key), finite(linearValue(key)));
    }
    if (label().classes().size() == 2) {
      json.put("positiveClass", label().classes().get(positiveClass));
    }
    settings().forEach((name, value) -> json.set(name, JSON.valueToTree(value)));
    json.put("converged", fit.converged()).put("seconds", seconds);
    if (kernelError != null) {
      json.set("kernelError", JSON.valueToTree(kernelError));
    }
    importances.forEach(json.putObject("importances")::put);
    ObjectNode read = json.putObject("columns");
    columns.forEach(column -> read.put(column.name(), describe(column)));
    notes.forEach(json.putArray("notes")::add);
    return json.toString();
  }

  static String describe(TableCoder.Column column) {
    return (column.coder() == null ? "left out: " : "") + column.description();
  }

  private static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? (Double) value : null;
  }
}
