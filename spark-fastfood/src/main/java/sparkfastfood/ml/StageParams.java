package sparkfastfood.ml;

import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import sparkfastfood.ml.param.SharedParams;

/**
 * The Params that every stage shares. Spark compares Params by their owner's uid and their name, so
 * each is made on demand and no stage needs a field for it.
 */
public interface StageParams extends Params {
  default Param<String> handleInvalid() {
    return SharedParams.handleInvalid(this);
  }

  default String getHandleInvalid() {
    return getOrDefault(handleInvalid());
  }

  default IntParam aggregationDepth() {
    return SharedParams.aggregationDepth(this);
  }

  default int getAggregationDepth() {
    return (int) getOrDefault(aggregationDepth());
  }
}
