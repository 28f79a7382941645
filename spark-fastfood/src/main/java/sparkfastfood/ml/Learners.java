package sparkfastfood.ml;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;
import sparkfastfood.kernel.KernelType;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.learn.holdout.DriverMemory;
import sparkfastfood.learn.kernel.KernelTrainer;
import sparkfastfood.learn.local.LocalModelSettings;
import sparkfastfood.ml.param.CheckedParams;
import sparkfastfood.ml.rows.Columns;
import sparkfastfood.ml.rows.VectorMetadata;
import sparkfastfood.ml.store.Facts;
import sparkfastfood.ml.store.FittedState;
import sparkfastfood.model.KernelMachine;
import sparkfastfood.model.PredictiveVariance;
import sparkfastfood.model.Task;
import sparkfastfood.solver.problem.DataSummary;
import sparkfastfood.table.InvalidRowException;

/** What the regressors and the classifiers do alike. */
final class Learners {
  private Learners() {}

  /** Checks all that can be checked before any row is read. */
  static void checkTraining(LearnerSetters<?> stage, StructType schema) {
    KernelSettings.check(stage);
    VectorFit.check(stage);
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
              .put("basis", model.summary().basis())
              .put("numComponents", model.summary().numComponents())
              .put("standardized", model.summary().standardized())
              .put("linearTerm", model.summary().linearTerm())
              .put("passes", model.summary().passes())
              .put("converged", model.summary().converged());
          model.summary().skipped().forEach(facts.putArray("skipped")::add);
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
        () -> new VectorFit(stage, data, labelsAreClasses, varianceWidth).run(task));
  }

  /** New weights for a model, which the given estimator solves with the model's Params. */
  static FittedState refit(
      FittedLearner model, LearnerSetters<?> estimator, Dataset<?> data, FitListener listener) {
    KernelMachine earlier = model.state().machine();
    if (earlier.map().settings().kernel() == KernelType.CUSTOM) {
      throw new IllegalArgumentException(
          "A model with a custom kernel cannot be refitted, since it does not hold the spectrum. Fit a new one, with sigma and regParam set.");
    }
    LearnerSetters<?> stage = FitWatch.forRefit(model, estimator, listener);
    checkTraining(stage, data.schema());
    VectorMetadata.requireInputOrder(stage, data.schema(), model.state().elementNames());
    PredictiveVariance variance = earlier.variance();
    return FitWatch.state(
            stage,
            data,
            () ->
                InvalidRowException.unwrapping(
                    () ->
                        new VectorFit(
                                stage,
                                data,
                                earlier.numClasses() > 0,
                                variance == null ? 0 : variance.map().width())
                            .refit(earlier)))
        .withElementNames(model.state().elementNames());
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

  static LocalModelSettings localModels(SolverParams stage, int leafSize, int partitionings) {
    // A cap that the user did not set must not make a fit fail which would work without local
    // models.
    long cap =
        stage.isSet(stage.maxModelBytes())
            ? stage.getMaxModelBytes()
            : Math.min(stage.getMaxModelBytes(), DriverMemory.roomForModel());
    return new LocalModelSettings(
        LocalModelSettings.Mode.named(stage.getCells()), leafSize, partitionings, cap, 0);
  }
}
