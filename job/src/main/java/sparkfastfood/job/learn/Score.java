package sparkfastfood.job.learn;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.DenseVector;
import org.apache.spark.mllib.evaluation.BinaryClassificationMetrics;
import org.apache.spark.mllib.evaluation.MulticlassMetrics;
import org.apache.spark.mllib.evaluation.RegressionMetrics;
import scala.Tuple2;
import scala.Tuple3;
import scala.Tuple4;
import sparkfastfood.solver.problem.Pass;

/**
 * How a model does on the test rows, by the metrics behind MLlib's evaluators.
 *
 * @param values by their names in the JSON
 * @param roc and the other curves are for one class against the rest
 * @param points for regression a sample of the rows, and for classes each cell of the confusion
 *     matrix
 */
public record Score(
    Map<String, Double> values,
    List<Point> points,
    List<Point> roc,
    List<Point> precision,
    List<Point> calibration) {
  static final Score NONE = new Score(Map.of(), List.of(), List.of(), List.of(), List.of());

  private static final int SAMPLE = 1000;
  private static final int CALIBRATION_BINS = 10;

  /** As MLlib's evaluators have them. */
  private static final int CURVE_BINS = 1000;

  private static final double LEAST_PROBABILITY = 1e-15;

  /**
   * A point of a plot, and the weight of the rows behind it. For rows, x is the label and y the
   * prediction.
   */
  public record Point(double x, double y, double count) {}

  /** Each row holds its label, its weight and the prediction. */
  static Score ofRegression(JavaRDD<double[]> rows, long count, boolean plotted) {
    RegressionMetrics metrics =
        new RegressionMetrics(rows.map(row -> new Tuple3<>(row[2], row[0], row[1])).rdd());
    Map<String, Double> values = new LinkedHashMap<>();
    values.put("rmse", metrics.rootMeanSquaredError());
    values.put("mae", metrics.meanAbsoluteError());
    values.put("r2", metrics.r2());
    List<double[]> sample =
        plotted
            ? rows.sample(false, Math.min(1, (double) SAMPLE / (double) count), 1).collect()
            : List.of();
    return new Score(
        values,
        sample.stream().map(row -> new Point(row[0], row[2], 1)).toList(),
        List.of(),
        List.of(),
        List.of());
  }

  /**
   * Each row holds its label, its weight and a number for each class. One whose label is no known
   * class counts as wrong in the accuracy, and is left out of the log loss.
   *
   * @param ranked the classes whose areas under the curve are averaged; the first one's curves are
   *     drawn
   */
  static Score ofClasses(
      JavaRDD<double[]> rows, int classes, int[] ranked, boolean probabilities, boolean plotted) {
    Map<String, Double> values = new LinkedHashMap<>();
    values.put("accuracy", metrics(rows).accuracy());
    Map<Integer, BinaryClassificationMetrics> curves = new LinkedHashMap<>();
    for (int k : ranked) {
      curves.put(
          k,
          new BinaryClassificationMetrics(
              rows.map(row -> new Tuple3<>(row[2 + k], row[0] == k ? 1.0 : 0.0, row[1])).rdd(),
              CURVE_BINS));
    }
    values.put(
        "auc",
        curves.values().stream()
            .mapToDouble(BinaryClassificationMetrics::areaUnderROC)
            .average()
            .orElse(Double.NaN));
    values.put(
        "logLoss",
        probabilities
            ? metrics(rows.filter(row -> row[0] >= 0)).logLoss(LEAST_PROBABILITY)
            : Double.NaN);
    BinaryClassificationMetrics first = ranked.length == 0 ? null : curves.get(ranked[0]);
    if (classes == 2) {
      values.put("averagePrecision", first == null ? Double.NaN : first.areaUnderPR());
    }
    Score score =
        !plotted || first == null
            ? new Score(
                values,
                plotted ? confusion(rows, classes) : List.of(),
                List.of(),
                List.of(),
                List.of())
            : new Score(
                values,
                confusion(rows, classes),
                points(first.roc()),
                points(first.pr()),
                probabilities ? calibration(rows, ranked[0]) : List.of());
    curves.values().forEach(BinaryClassificationMetrics::unpersist);
    return score;
  }

  private static int predicted(double[] row) {
    return new DenseVector(Arrays.copyOfRange(row, 2, row.length)).argmax();
  }

  private static MulticlassMetrics metrics(JavaRDD<double[]> rows) {
    return new MulticlassMetrics(
        rows.map(
                row ->
                    new Tuple4<>(
                        (double) predicted(row),
                        row[0],
                        row[1],
                        Arrays.copyOfRange(row, 2, row.length)))
            .rdd());
  }

  private static List<Point> points(org.apache.spark.rdd.RDD<Tuple2<Object, Object>> curve) {
    return curve
        .toJavaRDD()
        .map(point -> new double[] {(double) point._1(), (double) point._2()})
        .collect()
        .stream()
        .map(point -> new Point(point[0], point[1], 1))
        .toList();
  }

  private static List<Point> confusion(JavaRDD<double[]> rows, int classes) {
    return rows
        .mapToPair(row -> new Tuple2<>(((int) row[0]) * classes + predicted(row), 1L))
        .reduceByKey(Long::sum, 1)
        .collect()
        .stream()
        .map(
            cell ->
                new Point(
                    Math.floorDiv(cell._1(), classes),
                    Math.floorMod(cell._1(), classes),
                    cell._2().doubleValue()))
        .toList();
  }

  private static List<Point> calibration(JavaRDD<double[]> rows, int k) {
    return rows
        .mapToPair(
            row ->
                new Tuple2<>(
                    Math.min(CALIBRATION_BINS - 1, (int) (row[2 + k] * CALIBRATION_BINS)),
                    new double[] {row[1] * row[2 + k], row[0] == k ? row[1] : 0, row[1]}))
        .reduceByKey(Pass::add, 1)
        .values()
        .collect()
        .stream()
        .filter(sums -> sums[2] > 0)
        .map(sums -> new Point(sums[0] / sums[2], sums[1] / sums[2], sums[2]))
        .sorted(Comparator.comparingDouble(Point::x))
        .toList();
  }
}
