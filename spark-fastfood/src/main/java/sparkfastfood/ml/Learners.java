package sparkfastfood.ml;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.learn.Trainer;
import sparkfastfood.learn.cells.CellSettings;
import sparkfastfood.learn.holdout.Heap;
import sparkfastfood.learn.kernel.KernelTrainer;
import sparkfastfood.ml.param.CheckedParams;
import sparkfastfood.ml.rows.CachedRows;
import sparkfastfood.ml.rows.Columns;
import sparkfastfood.ml.rows.ExampleBlocks;
import sparkfastfood.ml.rows.ExampleReader;
import sparkfastfood.ml.rows.Merging;
import sparkfastfood.ml.rows.VectorMetadata;
import sparkfastfood.ml.store.Facts;
import sparkfastfood.model.KernelMachine;
import sparkfastfood.model.Task;
import sparkfastfood.solver.problem.DataSummary;
import sparkfastfood.table.InvalidRowException;

/** What the regressors and the classifiers do alike. */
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
  static KernelMachine fit(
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
          int firstFine =
              VectorMetadata.firstFine(
                  Columns.field(data.schema(), "featuresCol", stage.getFeaturesCol()));
          Trainer trainer =
              new Trainer(
                  kernel(stage, KernelSettings.of(stage, source.reader().width())),
                  varianceWidth,
                  cells(stage, stage.getCellSize(), stage.getNumPartitionings()).from(firstFine));
          try (CachedRows rows =
              new CachedRows(
                  source.examples(stage.getSeed()),
                  new ExampleBlocks(source.reader().width(), 0, false),
                  new Merging(stage.getAggregationDepth()))) {
            DataSummary summary = rows.summarise(labelsAreClasses);
            if (summary.rows() == 0) {
              throw source.reader().noRows();
            }
            Task checked = task.apply(summary);
            trainer.requireRoom(summary.rows(), checked);
            return trainer.fit(rows.withSample(summary, stage.getNumComponents()), checked, rows);
          }
        });
  }

  static KernelTrainer kernel(SolverParams stage, MapSettings map) {
    return new KernelTrainer(
        map,
        stage.isDefined(stage.regParam())
            ? OptionalDouble.of(stage.getRegParam())
            : OptionalDouble.empty(),
        stage.getMaxIter(),
        stage.getTol());
  }

  static CellSettings cells(SolverParams stage, int cellSize, int partitionings) {
    // A cap that the user did not set must not make a fit fail which would work without cells.
    long cap =
        stage.isSet(stage.maxModelBytes())
            ? stage.getMaxModelBytes()
            : Math.min(stage.getMaxModelBytes(), Heap.roomForModel());
    return new CellSettings(
        CellSettings.Use.named(stage.getCells()), cellSize, partitionings, cap, 0);
  }
}
