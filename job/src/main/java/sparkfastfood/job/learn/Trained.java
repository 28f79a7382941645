package sparkfastfood.job.learn;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.ml.Transformer;
import org.jspecify.annotations.Nullable;
import sparkfastfood.job.prepare.Labelled;
import sparkfastfood.job.prepare.TableSpec;
import sparkfastfood.kernel.KernelError;
import sparkfastfood.ml.ColumnEffect;
import sparkfastfood.ml.ColumnReading;
import sparkfastfood.ml.Evaluation;
import sparkfastfood.ml.TableSummary;

/** A model of some rows, by one estimator or by the separate stages. */
public interface Trained {
  TableSpec spec();

  /** From raw columns to the prediction. */
  List<Transformer> stages();

  List<ColumnReading> columns();

  Fit fit();

  /** Empty for the separate stages. */
  Optional<TableSummary> summary();

  /** Scores the model and a linear baseline, reading the rows as their own file writes them. */
  Evaluation evaluate(Labelled rows);

  /** By column, the largest first. */
  Map<String, Double> importances();

  List<ColumnEffect> effects(List<String> columns);

  /** Null if no kernel was fitted. */
  @Nullable KernelError kernelError();
}
