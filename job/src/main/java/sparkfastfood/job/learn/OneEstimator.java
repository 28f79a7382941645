package sparkfastfood.job.learn;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import sparkfastfood.job.prepare.Inputs;
import sparkfastfood.job.prepare.Labelled;
import sparkfastfood.job.prepare.Notes;
import sparkfastfood.job.prepare.OwnColumns;
import sparkfastfood.job.prepare.Preparation;
import sparkfastfood.job.prepare.TableSpec;
import sparkfastfood.kernel.KernelError;
import sparkfastfood.ml.ColumnEffect;
import sparkfastfood.ml.ColumnReading;
import sparkfastfood.ml.Evaluation;
import sparkfastfood.ml.FittedTable;
import sparkfastfood.ml.TableClassifier;
import sparkfastfood.ml.TableRegressor;
import sparkfastfood.ml.TableSetters;
import sparkfastfood.ml.TableSummary;

/** The job's default: a TableRegressor or a TableClassifier. */
record OneEstimator(FittedTable<?> model, TableSpec spec, Dataset<Row> frame) implements Trained {
  static OneEstimator fit(Inputs inputs, Labelled rows, Settings settings, Notes notes) {
    Dataset<Row> frame = rows.frame();
    FittedTable<?> model = fit(inputs, rows, frame, settings, settings::configure);
    TableSpec spec = inputs.spec(model.summary().columns(), rows.label(), notes);
    model.summary().notes().forEach(notes::add);
    model.setPredictionCol(spec.predictionColumn());
    return new OneEstimator(model, spec, frame);
  }

  static FittedTable<?> fit(
      Inputs inputs,
      Labelled rows,
      Dataset<Row> frame,
      Settings settings,
      Consumer<TableSetters<?>> configure) {
    if (Objects.requireNonNull(rows.label()).classes().isEmpty()) {
      TableRegressor regressor =
          inputs.assign(new TableRegressor()).setPredictionCol(OwnColumns.PREDICTION);
      configure.accept(regressor);
      return regressor.fit(frame);
    }
    TableClassifier classifier =
        inputs
            .assign(new TableClassifier())
            .setPredictionCol(OwnColumns.PREDICTION)
            .setRawPredictionCol(OwnColumns.SCORES)
            .setProbabilityCol(OwnColumns.PROBABILITIES)
            .setExactLabels(settings.roles().exactLabels);
    configure.accept(classifier);
    return classifier.fit(frame);
  }

  /** Keeps a model's choices, inputs and classes, and solves its weights on these rows. */
  static OneEstimator refit(
      FittedTable<?> earlier, TableSpec spec, Labelled rows, Settings settings, Notes notes) {
    FittedTable<?> own = Inputs.respell(earlier.copy(ParamMap.empty()), rows.table());
    Dataset<Row> frame = rows.frame();
    FittedTable<?> model = own.refit(frame, settings.listener());
    model.summary().notes().forEach(notes::add);
    return new OneEstimator(model, spec, frame);
  }

  static Evaluation evaluate(FittedTable<?> model, Labelled rows) {
    return Inputs.respell(model.copy(ParamMap.empty()), rows.table()).evaluate(rows.frame());
  }

  @Override
  public List<Transformer> stages() {
    return List.of(model);
  }

  @Override
  public List<ColumnReading> columns() {
    return model.summary().columns();
  }

  @Override
  public Fit fit() {
    TableSummary summary = model.summary();
    String loss = summary.classes().isEmpty() ? null : "logistic";
    Fit fit =
        summary
            .kernel()
            .map(
                kernel ->
                    Fit.ofFused(
                        Fit.describe(
                            "fused",
                            model.getKernel(),
                            kernel.projection(),
                            kernel.numComponents(),
                            Preparation.LEARNED,
                            kernel.sigma(),
                            kernel.regParam()),
                        kernel.training(),
                        kernel.numCells(),
                        loss))
            .orElseGet(() -> Fit.withoutKernel(loss));
    fit.settings().put("family", summary.family());
    fit.settings().put("effort", model.getEffort());
    return fit;
  }

  @Override
  public Optional<TableSummary> summary() {
    return Optional.of(model.summary());
  }

  @Override
  public Evaluation evaluate(Labelled rows) {
    return evaluate(model, rows);
  }

  @Override
  public Map<String, Double> importances() {
    return model.columnImportances();
  }

  @Override
  public List<ColumnEffect> effects(List<String> columns) {
    return model.inspector().effects(frame, columns);
  }

  @Override
  public @Nullable KernelError kernelError() {
    return model.summary().kernel().map(TableSummary.Kernel::error).orElse(null);
  }
}
