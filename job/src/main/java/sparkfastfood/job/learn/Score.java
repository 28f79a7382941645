package sparkfastfood.job.learn;

import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import sparkfastfood.job.prepare.LabelSpec;

/**
 * How a model and the linear baseline do on the test rows.
 *
 * @param value the RMSE, or for classes the accuracy
 * @param points for regression a sample of the rows, and for classes each cell of the confusion
 *     matrix
 */
public record Score(long rows, double value, double linearValue, List<Point> points) {
  /** With no test rows. */
  static final Score NONE = new Score(0, Double.NaN, Double.NaN, List.of());

  private static final int SAMPLE = 1000;

  /** Rows with this label and this prediction. */
  public record Point(double actual, double predicted, long count) {}

  /** From a data set of the label, the prediction and the baseline's prediction. */
  public static Score of(Dataset<Row> predictions, LabelSpec.Task task) {
    Dataset<Row> named = predictions.toDF("actual", "predicted", "linear").persist();
    try {
      boolean classes = task == LabelSpec.Task.CLASSIFICATION;
      Row totals =
          named
              .agg(functions.count("*"), metric("predicted", classes), metric("linear", classes))
              .first();
      long rows = totals.getLong(0);

      Dataset<Row> points =
          classes
              ? named.groupBy("actual", "predicted").count()
              : named
                  .sample(Math.min(1, (double) SAMPLE / rows), 1)
                  .select(functions.col("actual"), functions.col("predicted"), functions.lit(1L));
      return new Score(
          rows,
          totals.getDouble(1),
          totals.getDouble(2),
          points.collectAsList().stream()
              .map(row -> new Point(row.getDouble(0), row.getDouble(1), row.getLong(2)))
              .toList());
    } finally {
      named.unpersist();
    }
  }

  private static Column metric(String column, boolean classes) {
    Column error = functions.col(column).minus(functions.col("actual"));
    return classes
        ? functions.avg(error.equalTo(0).cast("double"))
        : functions.sqrt(functions.avg(error.multiply(error)));
  }
}
