package sparkfastfood.benchmarks.baseline;

import java.util.List;
import org.apache.spark.sql.Row;

/** Kernel ridge regression by another method than random features. */
public interface Baseline {
  /** Does all the work that does not depend on the penalty. Rows hold features and a label. */
  Prepared prepare(List<Row> training, List<Row> test, double sigma);

  /** One training and test set, under any penalty. */
  @FunctionalInterface
  interface Prepared {
    /**
     * The test RMSE; infinite if the penalty is too small to solve with.
     *
     * @param penalty λ times the training rows
     */
    double rmse(double penalty);
  }
}
