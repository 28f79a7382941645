package sparkfastfood.benchmarks.baseline;

import java.util.List;
import org.apache.commons.math3.util.MathArrays;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Row;

/** What the baselines do alike. Both fit the labels less their mean. */
final class Ridge {
  private Ridge() {}

  /** One column for each row. */
  static Matrix inputs(List<Row> rows) {
    return Matrix.ofColumns(rows.stream().map(row -> row.<Vector>getAs(0).toArray()).toList());
  }

  static double meanLabel(List<Row> rows) {
    return rows.stream().mapToDouble(row -> row.getDouble(1)).average().orElseThrow();
  }

  static double[] labels(List<Row> rows, double mean) {
    return rows.stream().mapToDouble(row -> row.getDouble(1) - mean).toArray();
  }

  /** Solves (gram + penalty I) w = targets, and scores w times each test column. */
  static Baseline.Prepared prepared(
      Matrix gram, double[] targets, Matrix test, double[] testLabels) {
    return penalty ->
        gram.cholesky(penalty)
            .map(
                factor ->
                    factor.solveTransposed(
                        factor.solve(Matrix.of(targets.length, targets.clone()))))
            .map(weights -> rmse(test.transposeTimes(weights).values(), testLabels))
            .orElse(Double.POSITIVE_INFINITY);
  }

  private static double rmse(double[] predictions, double[] labels) {
    return MathArrays.distance(predictions, labels) / Math.sqrt(labels.length);
  }
}
