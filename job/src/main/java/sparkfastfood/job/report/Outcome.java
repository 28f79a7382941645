package sparkfastfood.job.report;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import sparkfastfood.job.learn.Fit;
import sparkfastfood.job.learn.Score;
import sparkfastfood.job.prepare.LabelSpec;
import sparkfastfood.job.read.BadInputException;
import sparkfastfood.kernel.KernelError;

/**
 * All that a run of training tells the user.
 *
 * @param skippedRows those with no label, in the training and the test file
 * @param notes what was assumed, inferred and left out
 */
public record Outcome(
    String input,
    LabelSpec label,
    int inputColumns,
    long trainRows,
    long skippedRows,
    Fit fit,
    Score score,
    @Nullable KernelError kernelError,
    List<String> notes,
    double seconds) {
  private static final ObjectMapper JSON = new ObjectMapper();

  boolean isRegression() {
    return label.task() == LabelSpec.Task.REGRESSION;
  }

  /** Four significant digits, in any locale. */
  public static String number(double value) {
    return value == 0 ? "0" : String.format(Locale.ROOT, "%.4g", value);
  }

  /** The summary's lines, by heading. */
  Map<String, String> facts() {
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put(
        "Task",
        label.task()
            + " of "
            + BadInputException.quote(label.name())
            + " from "
            + inputColumns
            + " column(s)"
            + (isRegression() ? "" : ", " + label.classes().size() + " classes"));
    facts.put(
        "Rows",
        String.format(
            Locale.ROOT,
            "%,d trained on, %,d tested on, %,d skipped for having no label",
            trainRows,
            score.rows(),
            skippedRows));
    facts.put(
        "Settings",
        fit.settings().entrySet().stream()
                .map(
                    setting ->
                        setting.getKey()
                            + " "
                            + (setting.getValue() instanceof Double value
                                ? number(value)
                                : setting.getValue()))
                .collect(Collectors.joining(", "))
            + (fit.converged() ? "" : " (stopped before converging)"));
    if (score.rows() > 0) {
      facts.put(
          isRegression() ? "Test RMSE" : "Test accuracy",
          number(score.value()) + " (a linear model: " + number(score.linearValue()) + ")");
    }
    if (kernelError != null) {
      facts.put("Kernel error", kernelError.toString());
    }
    facts.put("Time", String.format(Locale.ROOT, "%.1f s", seconds));
    return facts;
  }

  public String toText() {
    return facts().entrySet().stream()
        .map(fact -> "%-14s %s".formatted(fact.getKey(), fact.getValue()))
        .collect(Collectors.joining("\n"));
  }

  public String toJson() {
    ObjectNode json =
        JSON.createObjectNode()
            .put("task", label.task().toString())
            .put("label", label.name())
            .put("trainRows", trainRows)
            .put("testRows", score.rows())
            .put("skippedRows", skippedRows);
    json.put(
        isRegression() ? "rmse" : "accuracy", score.rows() == 0 ? null : (Double) score.value());
    json.put(
        isRegression() ? "linearRmse" : "linearAccuracy",
        score.rows() == 0 ? null : (Double) score.linearValue());
    fit.settings().forEach((name, value) -> json.set(name, JSON.valueToTree(value)));
    json.put("converged", fit.converged()).put("seconds", seconds);
    if (kernelError != null) {
      json.set("kernelError", JSON.valueToTree(kernelError));
    }
    notes.forEach(json.putArray("notes")::add);
    return json.toString();
  }
}
