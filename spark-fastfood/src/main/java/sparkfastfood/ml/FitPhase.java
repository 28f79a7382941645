package sparkfastfood.ml;

import java.util.EnumMap;
import java.util.Map;
import sparkfastfood.learn.holdout.Phase;

/**
 * The phases of a fit, in their usual order. A fit may skip some and come back to others, and a
 * later release may add more.
 */
public enum FitPhase {
  /** Reading, sampling and caching the rows. */
  READING,
  /** Choosing how each column of a table becomes numbers. */
  ENCODING,
  /** Fitting a table's additive model. */
  ADDITIVE,
  /** Learning which inputs matter. */
  METRIC,
  /** Choosing σ and λ. */
  TUNING,
  /** Solving for the kernel model's weights. */
  FITTING,
  /** Tuning and fitting local models. */
  LOCAL_MODELS,
  /** Computing importances and notes. */
  SUMMARY,
  /** The last event of a fit that succeeds. */
  DONE;

  /** In words, such as "tuning the kernel". Spark's UI shows the same. */
  public String description() {
    return Phase.valueOf(name()).description();
  }

  static Map<FitPhase, Double> byPhase(Map<String, Double> byName) {
    Map<FitPhase, Double> values = new EnumMap<>(FitPhase.class);
    byName.forEach((name, value) -> values.put(valueOf(name), value));
    return values;
  }
}
