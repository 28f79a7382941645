package sparkfastfood.ml;

import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.shared.HasWeightCol;
import sparkfastfood.ml.param.CheckedParams;

/** The Params that the two learners and their models add to MLlib's column Params. */
public interface LearnerParams extends KernelParams, HasWeightCol {
  default DoubleParam regParam() {
    return CheckedParams.number(
        this,
        "regParam",
        "The penalty lambda in mean loss + lambda |weights|^2 / 2. Unset, it is chosen by validation.",
        0,
        1e100);
  }

  default double getRegParam() {
    return (double) getOrDefault(regParam());
  }

  default IntParam maxIter() {
    return CheckedParams.integer(
        this,
        "maxIter",
        "The most iterations, each of about one pass over the data.",
        0,
        1_000_000);
  }

  default int getMaxIter() {
    return (int) getOrDefault(maxIter());
  }

  default DoubleParam tol() {
    return CheckedParams.number(
        this,
        "tol",
        "The fit stops when an iteration lowers the objective by less than this share of it.",
        0,
        1);
  }

  default double getTol() {
    return (double) getOrDefault(tol());
  }

  default BooleanParam fitIntercept() {
    return new BooleanParam(
        this, "fitIntercept", "Whether to fit an intercept, which is not penalised.");
  }

  default boolean getFitIntercept() {
    return (boolean) getOrDefault(fitIntercept());
  }

  @Override
  default Param<String> weightCol() {
    return CheckedParams.text(
        this, "weightCol", "The column of row weights. Unset or empty, every row weighs 1.");
  }

  /** Scala's initialiser of the field that {@link #weightCol} does without. Not for users. */
  @Override
  default void org$apache$spark$ml$param$shared$HasWeightCol$_setter_$weightCol_$eq(
      Param<String> unused) {}

  String getFeaturesCol();

  String getLabelCol();

  String getPredictionCol();
}
