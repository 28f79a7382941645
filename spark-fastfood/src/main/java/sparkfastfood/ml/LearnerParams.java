package sparkfastfood.ml;

import java.util.List;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.shared.HasWeightCol;
import sparkfastfood.learn.wide.Basis;
import sparkfastfood.learn.wide.Standardization;
import sparkfastfood.ml.param.CheckedParams;
import sparkfastfood.ml.param.SharedParams;

/** The Params that the two learners and their models add to MLlib's column Params. */
public interface LearnerParams extends KernelParams, SolverParams, HasWeightCol {
  default BooleanParam fitIntercept() {
    return CheckedParams.byDefault(
        true,
        CheckedParams.flag(
            this, "fitIntercept", "Whether to fit an intercept, which is not penalised."));
  }

  default boolean getFitIntercept() {
    return (boolean) getOrDefault(fitIntercept());
  }

  default Param<String> standardization() {
    return CheckedParams.byDefault(
        Standardization.AUTO,
        CheckedParams.choice(
            this,
            "standardization",
            "Whether each input is divided by its standard deviation. With auto, validation decides, unless sigma or gamma is set.",
            List.of(Standardization.values())));
  }

  default String getStandardization() {
    return getOrDefault(standardization());
  }

  default Param<String> basis() {
    return CheckedParams.byDefault(
        Basis.AUTO,
        CheckedParams.choice(
            this,
            "basis",
            "Random features, or the kernel at training rows, which the model then holds. With auto, rows of over 64 values get what suits their size, unless numComponents or projection is set.",
            List.of(Basis.values())));
  }

  default String getBasis() {
    return getOrDefault(basis());
  }

  @Override
  default Param<String> weightCol() {
    return SharedParams.weightCol(this);
  }

  /** Scala's initialiser of the field that {@link #weightCol} does without. Not for users. */
  @Override
  default void org$apache$spark$ml$param$shared$HasWeightCol$_setter_$weightCol_$eq(
      Param<String> unused) {}

  String getFeaturesCol();

  String getLabelCol();

  String getPredictionCol();
}
