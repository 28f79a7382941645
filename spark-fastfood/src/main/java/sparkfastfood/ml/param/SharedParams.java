package sparkfastfood.ml.param;

import java.util.List;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;

/** The Params that unrelated stages have in common. */
public final class SharedParams {
  private SharedParams() {}

  public static Param<String> handleInvalid(Params owner) {
    return CheckedParams.byDefault(
        "error",
        CheckedParams.choice(
            owner,
            "handleInvalid",
            "What becomes of a null, NaN, infinite, overlarge or wrong-sized row: an error, skipped, or kept with null outputs.",
            List.of("error", "skip", "keep")));
  }

  public static LongParam seed(Params owner) {
    return CheckedParams.byDefault(
        20130616L,
        CheckedParams.whole(
            owner,
            "seed",
            "The same seed and settings give the same random directions on any partitioning, JDK and CPU.",
            Long.MIN_VALUE));
  }

  public static Param<String> weightCol(Params owner) {
    return CheckedParams.text(
        owner, "weightCol", "The column of row weights. Unset or empty, every row weighs 1.");
  }

  public static IntParam aggregationDepth(Params owner) {
    return CheckedParams.byDefault(
        2,
        CheckedParams.integer(
            owner,
            "aggregationDepth",
            "The levels of the tree in which executors add up their results. Raise it for very many partitions.",
            2,
            64));
  }
}
