package sparkfastfood.ml;

import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.shared.HasWeightCol;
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
