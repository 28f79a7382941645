package sparkfastfood.ml;

import org.apache.commons.lang3.SerializationUtils;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.ml.store.FittedState;

/** Makes models with no SparkSession, which would take longer to start than a benchmark to run. */
public final class BenchmarkModels {
  private BenchmarkModels() {}

  public static FastfoodModel of(FeatureMap<?> map) {
    return new FastfoodModel("benchmark", new FittedState(map));
  }

  public static int broadcastBytes(FeatureMap<?> map) {
    return SerializationUtils.serialize(new FittedState(map)).length;
  }
}
