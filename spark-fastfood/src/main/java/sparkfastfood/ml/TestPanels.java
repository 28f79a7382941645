package sparkfastfood.ml;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import sparkfastfood.ml.report.Chart;
import sparkfastfood.ml.report.Html;
import sparkfastfood.table.text.Texts;

/** The report's plots of how the model does on the test rows. */
final class TestPanels {
  /** The confusion matrix shows the commonest classes, and groups the rest. */
  private static final int SHOWN_CLASSES = 20;

  private TestPanels() {}

  static String render(List<String> classes, int positiveClass, Evaluation score) {
    return classes.isEmpty()
        ? scatter(score.points()) + residuals(score.points())
        : curves(classes.get(positiveClass), score) + confusion(classes, score.points());
  }

  private static String scatter(List<Evaluation.Point> points) {
    Chart.Axis actual =
        Chart.Axis.covering(
            "Actual",
            points.stream().flatMapToDouble(point -> DoubleStream.of(point.x(), point.y())),
            0);
    Chart chart = new Chart(actual, actual.titled("Predicted"));
    points.forEach(point -> chart.point(point.x(), point.y()));
    chart.line("ideal", actual.min(), actual.min(), actual.max(), actual.max());
    return Html.section(
        "Predicted against actual",
        points.size() + " test rows. A perfect model would put them all on the dashed line.",
        chart.toSvg());
  }

  private static String residuals(List<Evaluation.Point> points) {
    Chart.Axis predicted =
        Chart.Axis.covering("Predicted", points.stream().mapToDouble(Evaluation.Point::y), 0);
    Chart chart =
        new Chart(
            predicted,
            Chart.Axis.covering(
                "Actual less predicted",
                points.stream().flatMapToDouble(point -> DoubleStream.of(0, point.x() - point.y())),
                0));
    points.forEach(point -> chart.point(point.y(), point.x() - point.y()));
    chart.line("ideal", predicted.min(), 0, predicted.max(), 0);
    return Html.section(
        "Residuals",
        "A curve means that the model misses something; a fan, that some rows are harder than others.",
        chart.toSvg());
  }

  private static String curves(String positiveClass, Evaluation score) {
    String named = "For " + Html.escape(Texts.quote(positiveClass)) + " against the rest. ";
    return curve(
            "ROC",
            named + "Chance follows the dashed line.",
            "False positive rate",
            "True positive rate",
            score.roc(),
            true)
        + curve(
            "Precision and recall",
            named + "Higher is better.",
            "Recall",
            "Precision",
            score.precision(),
            false)
        + curve(
            "Calibration",
            named + "Well-calibrated probabilities lie on the dashed line.",
            "Predicted probability",
            "Share that were",
            score.calibration(),
            true);
  }

  private static String curve(
      String heading,
      String explanation,
      String across,
      String up,
      List<Evaluation.Point> points,
      boolean diagonal) {
    if (points.isEmpty()) {
      return "";
    }
    Chart chart = new Chart(Chart.Axis.ofShares(across), Chart.Axis.ofShares(up));
    if (diagonal) {
      chart.line("ideal", 0, 0, 1, 1);
    }
    chart.curve(points.stream().map(point -> new double[] {point.x(), point.y()}).toList());
    if (points.size() <= 10) {
      points.forEach(point -> chart.point(point.x(), point.y()));
    }
    return Html.section(heading, explanation, chart.toSvg());
  }

  private static String confusion(List<String> classes, List<Evaluation.Point> entries) {

    long[] support = new long[classes.size()];
    entries.stream()
        .filter(entry -> entry.x() >= 0)
        .forEach(entry -> support[(int) entry.x()] += (long) entry.count());
    List<Integer> shown =
        IntStream.range(0, classes.size())
            .boxed()
            .sorted(Comparator.comparingLong(k -> -support[k]))
            .limit(SHOWN_CLASSES)
            .sorted()
            .toList();
    List<String> names =
        shown.stream()
            .map(k -> Html.escape(classes.get(k)))
            .collect(Collectors.toCollection(ArrayList::new));
    int others = shown.size();
    long[][] counts = new long[others + 1][others + 1];
    IntUnaryOperator place = k -> shown.contains(k) ? shown.indexOf(k) : others;
    entries.forEach(
        entry ->
            counts[place.applyAsInt((int) entry.x())][place.applyAsInt((int) entry.y())] +=
                (long) entry.count());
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
    return Html.section(
        "Confusion matrix",
        "Test rows by actual class (down) and predicted class (across).",
        table + "</table>");
  }
}
