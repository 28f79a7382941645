package sparkfastfood.ml;

import java.util.OptionalDouble;
import java.util.function.Function;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;
import sparkfastfood.learn.Trainer;
import sparkfastfood.ml.rows.CachedRows;
import sparkfastfood.ml.rows.Columns;
import sparkfastfood.ml.rows.ExampleReader;
import sparkfastfood.ml.rows.InputColumn;
import sparkfastfood.ml.rows.InvalidRowException;
import sparkfastfood.ml.store.FittedState;
import sparkfastfood.numeric.Precision;
import sparkfastfood.solver.DataSummary;
import sparkfastfood.solver.Task;

/** What the regressor and the classifier do alike. */
final class Learners {
  private Learners() {}

  static void setDefaults(LearnerParams stage) {
    KernelSettings.setDefaults(stage, Precision.FLOAT);
    stage.setDefault(stage.maxIter(), 100);
    stage.setDefault(stage.tol(), 1e-4);
    stage.setDefault(stage.fitIntercept(), true);
  }

  /** Checks all that can be checked before any row is read. */
  static void checkTraining(LearnerSetters<?> stage, StructType schema) {
    KernelSettings.check(stage);
    KernelSettings.input(stage).checkType(schema);
    Columns.requireNumbers(schema, "labelCol", stage.getLabelCol());
    if (!weightCol(stage).isEmpty()) {
      Columns.requireNumbers(schema, "weightCol", weightCol(stage));
    }
  }

  private static String weightCol(LearnerParams stage) {
    return stage.isDefined(stage.weightCol()) ? stage.getWeightCol() : "";
  }

  /**
   * @param task what to fit, given the labels that were found
   */
  static FittedState fit(
      LearnerSetters<?> stage,
      Dataset<?> data,
      boolean labelsAreClasses,
      boolean withVariance,
      Function<DataSummary, Task> task) {
    return InvalidRowException.unwrapping(
        () -> {
          InputColumn features = KernelSettings.input(stage);
          int width = features.width(data);
          OptionalDouble ridge =
              stage.isDefined(stage.regParam())
                  ? OptionalDouble.of(stage.getRegParam())
                  : OptionalDouble.empty();
          Trainer trainer =
              new Trainer(
                  KernelSettings.of(stage, width),
                  ridge,
                  stage.getMaxIter(),
                  stage.getTol(),
                  withVariance);
          ExampleReader reader =
              new ExampleReader(
                  features, width, stage.getLabelCol(), weightCol(stage), labelsAreClasses);
          try (CachedRows rows = new CachedRows(data, reader)) {
            DataSummary summary = rows.summarise();
            if (summary.rows() == 0) {
              throw weightCol(stage).isEmpty()
                  ? features.noRows()
                  : new IllegalArgumentException(
                      "The data set is empty, or every weight in column '%s' is zero. Give some rows a positive weight."
                          .formatted(weightCol(stage)));
            }
            Task checked = task.apply(summary);
            return new FittedState(
                trainer
                    .fit(
                        rows.withSample(summary, stage.getNumComponents(), stage.getSeed()),
                        checked)
                    .arrays());
          }
        });
  }
}
