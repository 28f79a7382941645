package sparkfastfood.ml;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;
import sparkfastfood.learn.CellSettings;
import sparkfastfood.learn.Heap;
import sparkfastfood.learn.Trainer;
import sparkfastfood.ml.param.CheckedParams;
import sparkfastfood.ml.rows.CachedRows;
import sparkfastfood.ml.rows.Columns;
import sparkfastfood.ml.rows.ExampleReader;
import sparkfastfood.ml.rows.VectorMetadata;
import sparkfastfood.ml.store.Facts;
import sparkfastfood.ml.store.FittedState;
import sparkfastfood.solver.problem.DataSummary;
import sparkfastfood.solver.problem.Task;
import sparkfastfood.table.InvalidRowException;

/** What the regressor and the classifier do alike. */
final class Learners {
  private Learners() {}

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
    return CheckedParams.column(stage, stage.weightCol());
  }

  static String describe(FittedLearner model) {
    return Facts.of(
        model,
        model.state(),
        facts -> {
          facts
              .put("sigma", model.fittedSigma())
              .put("regParam", model.fittedRegParam())
              .put("numCells", model.numCells())
              .put("passes", model.summary().passes())
              .put("converged", model.summary().converged());
          Arrays.stream(model.summary().objectiveHistory())
              .forEach(facts.putArray("objectiveHistory")::add);
        });
  }

  /**
   * @param varianceWidth 0 for no variance
   * @param task what to fit, given the labels that were found
   */
  static FittedState fit(
      LearnerSetters<?> stage,
      Dataset<?> data,
      boolean labelsAreClasses,
      int varianceWidth,
      Function<DataSummary, Task> task) {
    return InvalidRowException.unwrapping(
        () -> {
          ExampleReader.Source source =
              ExampleReader.open(
                  data,
                  KernelSettings.input(stage),
                  stage.getLabelCol(),
                  weightCol(stage),
                  labelsAreClasses);
          OptionalDouble ridge =
              stage.isDefined(stage.regParam())
                  ? OptionalDouble.of(stage.getRegParam())
                  : OptionalDouble.empty();
          Trainer trainer =
              new Trainer(
                  KernelSettings.of(stage, source.reader().width()),
                  ridge,
                  stage.getMaxIter(),
                  stage.getTol(),
                  varianceWidth,
                  cells(stage, data.schema()));
          try (CachedRows rows = new CachedRows(source)) {
            DataSummary summary = rows.summarise();
            if (summary.rows() == 0) {
              throw source.reader().noRows();
            }
            Task checked = task.apply(summary);
            Heap.require(trainer.bytesNeeded(summary.rows(), checked), "numComponents");
            return new FittedState(
                trainer.fit(
                    rows.withSample(summary, stage.getNumComponents(), stage.getSeed()),
                    checked,
                    rows));
          }
        });
  }

  private static CellSettings cells(LearnerParams stage, StructType schema) {
    // A cap that the user did not set must not make a fit fail which would work without cells.
    long cap =
        stage.isSet(stage.maxModelBytes())
            ? stage.getMaxModelBytes()
            : Math.min(stage.getMaxModelBytes(), Heap.roomForModel());
    return new CellSettings(
        CellSettings.Use.named(stage.getCells()),
        stage.getCellSize(),
        stage.getNumPartitionings(),
        cap,
        VectorMetadata.firstFine(Columns.field(schema, "featuresCol", stage.getFeaturesCol())));
  }
}
