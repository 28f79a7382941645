package sparkfastfood.job.learn;

import java.util.Objects;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import sparkfastfood.job.prepare.Cleaner;
import sparkfastfood.job.prepare.Encoding;
import sparkfastfood.job.prepare.LabelSpec;
import sparkfastfood.job.prepare.Planner;

/** The linear model whose score shows what the kernel added. */
public final class LinearBaseline {
  /** Up to this width the normal equations are quick, even with no system BLAS. */
  private static final int NARROW = 256;

  private static final int MAX_ITERATIONS = 50;

  private LinearBaseline() {}

  public static Transformer fit(Dataset<Row> training, Planner.Plan plan, String predictionColumn) {
    if (Objects.requireNonNull(plan.spec().label()).task() == LabelSpec.Task.REGRESSION) {
      return new LinearRegression()
          .setSolver(plan.encoding().width() <= NARROW ? "normal" : "l-bfgs")
          .setRegParam(1e-6)
          .setMaxIter(MAX_ITERATIONS)
          .setFeaturesCol(Encoding.OUTPUT)
          .setLabelCol(Cleaner.LABEL)
          .setPredictionCol(predictionColumn)
          .fit(training);
    }
    return new LogisticRegression()
        .setRegParam(0.1 / plan.rows())
        .setMaxIter(MAX_ITERATIONS)
        .setTol(1e-4)
        .setFeaturesCol(Encoding.OUTPUT)
        .setLabelCol(Cleaner.LABEL)
        .setPredictionCol(predictionColumn)
        .fit(training)
        .setRawPredictionCol("")
        .setProbabilityCol("");
  }
}
