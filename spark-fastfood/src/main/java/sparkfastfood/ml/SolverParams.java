package sparkfastfood.ml;

import java.util.List;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import sparkfastfood.learn.local.LocalModelSettings;
import sparkfastfood.ml.param.CheckedParams;

/** The Params of the kernel's weights and of its local models. */
public interface SolverParams extends MapParams {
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
    return CheckedParams.byDefault(
        100,
        CheckedParams.integer(
            this,
            "maxIter",
            "The most iterations, each of about one pass over the data.",
            0,
            1_000_000));
  }

  default int getMaxIter() {
    return (int) getOrDefault(maxIter());
  }

  default DoubleParam maxSeconds() {
    return CheckedParams.number(
        this,
        "maxSeconds",
        "The time after which a fit returns the best model that it has. Reading the rows and a first model are never cut. Unset, nothing depends on the clock.",
        1e-3,
        1e9);
  }

  default double getMaxSeconds() {
    return (double) getOrDefault(maxSeconds());
  }

  default DoubleParam tol() {
    return CheckedParams.byDefault(
        1e-4,
        CheckedParams.number(
            this,
            "tol",
            "The fit stops when an iteration lowers the objective by less than this share of it.",
            0,
            1));
  }

  default double getTol() {
    return (double) getOrDefault(tol());
  }

  default Param<String> cells() {
    return CheckedParams.byDefault(
        LocalModelSettings.Mode.AUTO,
        CheckedParams.choice(
            this,
            "cells",
            "Whether small local models are fitted to the global model's residuals: auto tries them if sigma is unset, and keeps them where validation shows a gain.",
            List.of(LocalModelSettings.Mode.values())));
  }

  default String getCells() {
    return getOrDefault(cells());
  }

  default IntParam cellSize() {
    return CheckedParams.byDefault(
        this instanceof TableParams ? null : 1000,
        CheckedParams.integer(
            this,
            "cellSize",
            "The rows for each local model, until the model reaches maxModelBytes.",
            16,
            1 << 30));
  }

  default int getCellSize() {
    return (int) getOrDefault(cellSize());
  }

  default IntParam numPartitionings() {
    return CheckedParams.byDefault(
        this instanceof TableParams ? null : 4,
        CheckedParams.integer(
            this,
            "numPartitionings",
            "The number of trees of local models, whose results are averaged. Time, shuffle and model size grow with it.",
            1,
            64));
  }

  default int getNumPartitionings() {
    return (int) getOrDefault(numPartitionings());
  }

  default LongParam maxModelBytes() {
    return CheckedParams.byDefault(
        256L << 20,
        CheckedParams.whole(
            this,
            "maxModelBytes",
            "The most bytes that a model with local models may take. At this cap, each local model takes more rows.",
            1));
  }

  default long getMaxModelBytes() {
    return (long) getOrDefault(maxModelBytes());
  }
}
